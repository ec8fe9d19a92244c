# Sourced with a hook's arguments, once intact_hook, intact_hooks and intact_node are set.
# Both clients exit with 65 to block. Any other failure is ours, and never blocks.

intact_status=69
case $intact_hook in
  pre-commit | pre-merge-commit)
    # Only Node's client prints a trace.
    if [ -z "${INTACT_NO_DAEMON-}${INTACT_DEBUG-}" ] && command -v perl >/dev/null 2>&1 && cd -P .; then
      # Perl complains at length about a locale that it does not have.
      PERL_BADLANG=0 perl "$intact_hooks/client.pl" "$PWD"
      intact_status=$?
    fi
    ;;
esac

if [ "$intact_status" != 0 ] && [ "$intact_status" != 65 ]; then
  [ -x "$intact_node" ] || intact_node=$(command -v node)
  if [ -z "$intact_node" ]; then
    echo 'intact: not checked: node is not on PATH; run `intact init`, which remembers where it is' >&2
    exit 0
  fi
  "$intact_node" "$intact_hooks/../client/main.js" hook -- "$intact_hook" "$@" >&2
  intact_status=$?
fi

case $intact_status in
  0) ;;
  65) exit 1 ;;
  *) echo "intact: not checked: intact ended with status $intact_status" >&2 ;;
esac
exit 0
