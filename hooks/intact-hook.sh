#!/bin/sh
# The bin `intact-hook`, for hook managers: it starts no Node while a daemon answers.

case ${1-} in
  pre-commit | pre-merge-commit | commit-msg | pre-push) ;;
  *)
    usage='Usage: intact-hook pre-commit|pre-merge-commit|commit-msg|pre-push [arguments of the hook]

Runs the check of a git hook. Exits with 1 to block, and otherwise with 0.

Example:
  intact-hook commit-msg "$1"'
    case ${1-} in -h | --help) echo "$usage" && exit 0 ;; esac
    echo "$usage" >&2
    exit 2
    ;;
esac
intact_hook=$1
shift

# Package managers link to this file, and macOS long had no `readlink -f`.
self=$0
case $self in */*) ;; *) self=./$self ;; esac
while [ -L "$self" ]; do
  target=$(readlink "$self")
  case $target in /*) self=$target ;; *) self=${self%/*}/$target ;; esac
done
intact_hooks=${self%/*}
intact_node=
if [ -r "$intact_hooks/run.sh" ]; then . "$intact_hooks/run.sh"; fi
echo 'intact: not checked: its files are incomplete; install git-intact again' >&2
