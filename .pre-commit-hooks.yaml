# `verbose` shows warnings and "not checked" lines, which pre-commit hides when a hook passes.
- id: intact
  name: intact
  description: Stops a commit that needs something that was left unstaged.
  entry: intact-hook pre-commit
  language: node
  stages: [pre-commit, pre-merge-commit]
  pass_filenames: false
  always_run: true
  verbose: true
  minimum_pre_commit_version: 3.2.0

- id: intact-commit-msg
  name: intact-commit-msg
  description: Checks a commit message's form, type and scope.
  entry: intact-hook commit-msg
  language: node
  stages: [commit-msg]
  always_run: true
  verbose: true
  minimum_pre_commit_version: 3.2.0

- id: intact-pre-push
  name: intact-pre-push
  description: Stops a push of commits that do not build.
  entry: intact-hook pre-push
  language: node
  stages: [pre-push]
  pass_filenames: false
  always_run: true
  verbose: true
  minimum_pre_commit_version: 3.2.0
