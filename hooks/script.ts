// The scripts under .git. They belong to one clone, so they may say where intact and Node are.
import { join } from 'node:path';
import { builtFile } from '../common/build.ts';
import type { RepoLocation } from '../common/git/run.ts';
import { shellQuote } from '../common/terminal-text.ts';
import { isLink, readText, realPath } from './files.ts';
import { LEGACY_RUNNER, PRE_COMMIT_CONFIGS } from './legacy.ts';
import { isCommitHook, type HookName } from './names.ts';

const MARKER = '# Installed by intact.';
const EARLY_VERDICT = '$(git rev-parse --git-dir)/intact-verdict';
export const STORED_PATH = /^intact_(?:hooks|node)=.*/gm;

// lefthook overwrites a hook that contains the word LEFTHOOK. Without the word, it would keep ours as NAME.old.
export const HEADER = `#!/bin/sh
${MARKER} \`intact uninstall\` removes it. LEFTHOOK may replace it.
`;

export function isOurs(file: string): boolean {
  return !isLink(file) && readText(file)?.includes(MARKER) === true;
}

/** A hook. `findEarlier` is shell code that sets `earlier` to a hook that runs first. */
export function hookScript(repo: RepoLocation, hook: HookName, findEarlier?: string): string {
  // A subshell, so that lines which somebody adds below still run.
  const check = `(\n${runIntact(repo)})`;
  return `${HEADER}${findEarlier ? findEarlier + runEarlier(hook) : ''}
${asLegacyHook(hook)}
intact_hook=${hook}
${blocking(hook, check)}
`;
}

/** This clone's `intact-hook`, which the lines in tracked files try first. */
export function launcherScript(repo: RepoLocation): string {
  return `${HEADER}intact_hook=$1
shift
# The pre-commit.com process that runs this may have had the verdict from pre-commit.legacy.
if [ -n "\${PRE_COMMIT-}" ] && [ "$intact_hook" = pre-commit ] && verdict=${EARLY_VERDICT} && [ -r "$verdict" ]; then
  read -r pid status <"$verdict"
  rm -f "$verdict"
  if kill -0 "$pid" 2>/dev/null; then exit "$status"; fi
fi
# If git's config started prek, git runs our own scripts next, when the unstaged edits are back.
if [ -n "\${PRE_COMMIT-}" ] && [ -n "\${GIT_INDEX_FILE-}" ] && [ "$intact_hook" = pre-commit ]; then
  hooks=$(git rev-parse --git-path hooks)
  checks() { [ -x "$hooks/$1" ] && grep -qs "^intact_hook=$1\\$" "$hooks/$1"; }
  if checks pre-commit && checks pre-merge-commit; then echo 'intact: checks after these hooks' && exit 0; fi
fi
${runIntact(repo)}`;
}

/** Where a script expects intact's hooks folder and Node. */
export function storedPaths(script: string): { hooks?: string; node?: string } {
  const valueOf = (name: string): string | undefined =>
    new RegExp(`^intact_${name}='?(.*?)'?$`, 'm').exec(script)?.[1]?.replaceAll(`'\\''`, "'");
  return { hooks: valueOf('hooks'), node: valueOf('node') };
}

export const OWN_FOLDER: string = builtFile('hooks');

/** Shell lines after which stdin holds git's ref lines again, for whatever reads them next. */
export function sharingRefs(reader: string): string[] {
  return [
    'intact_refs=$(cat)',
    `{ [ -z "$intact_refs" ] || printf '%s\\n' "$intact_refs"; } | ${reader} || exit`,
    '[ -z "$intact_refs" ] || exec <<INTACT_REFS',
    '$intact_refs',
    'INTACT_REFS',
  ];
}

/** pre-commit.com runs NAME.legacy before its own list, and before it hides the unstaged edits that hold the cure. */
function asLegacyHook(hook: HookName): string {
  const code = isCommitHook(hook)
    ? `case ,\${SKIP-},\${PREK_SKIP-}, in *,intact,*) exit 0 ;; esac\n  trap 'echo "$PPID $?" >"${EARLY_VERDICT}"' EXIT`
    : `grep -qs 'intact-hook ${hook}' ${PRE_COMMIT_CONFIGS.join(' ')} && exit 0`;
  return `# Under this name it is run by pre-commit.com or prek, whose list may have intact too.\ncase $0 in *.legacy)\n  ${code}\nesac`;
}

function blocking(hook: HookName, command: string): string {
  return hook === 'pre-push' ? sharingRefs(command).join('\n') : `${command} || exit`;
}

function runEarlier(hook: HookName): string {
  return `# Under this name we are run by a manager's script, so an older copy of that script must not run again.
case $0 in *.legacy) grep -Eqs '${LEGACY_RUNNER}' "$earlier" && earlier= ;; esac
if [ -x "$earlier" ] && ! [ "$earlier" -ef "$0" ]; then
${blocking(hook, '"$earlier" "$@"')}
# Another hook may be a link to this one.
[ "\${earlier##*/}" = ${hook} ] || exit 0
fi
`;
}

/** The script stores only where intact and Node are. The logic is in run.sh, so an upgrade needs no new `init`. */
function runIntact({ root }: RepoLocation): string {
  // pnpm's real folder has the version in its name, so the link to it outlives an upgrade.
  const linked = join(root, 'node_modules/git-intact/dist/hooks');
  return `intact_hooks=${shellQuote(realPath(linked) === OWN_FOLDER ? linked : OWN_FOLDER)}
intact_node=${shellQuote(process.execPath)}
if [ -r "$intact_hooks/run.sh" ]; then
  . "$intact_hooks/run.sh"
elif command -v intact >/dev/null 2>&1; then
  intact hook -- "$intact_hook" "$@" >&2
  case $? in
    0) ;;
    65) exit 1 ;;
    *) echo 'intact: not checked: the intact on PATH failed' >&2 ;;
  esac
else
  echo 'intact: not checked: intact has moved or is gone; install it and run \`intact init\`' >&2
fi
`;
}
