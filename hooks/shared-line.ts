import type { HookName } from './names.ts';

const OWN_BIN = '$(git rev-parse --git-common-dir)/intact/bin';

/**
 * The command for a tracked file, which runs on every team mate's machine. It tries what `intact init` remembered in
 * that clone, then the dev dependency of the package in `packageFolder`, then PATH.
 */
export function sharedLine(hook: HookName, { messageFile = '"$1"', packageFolder = '' } = {}): string {
  const modules = `${packageFolder.replace(/["$`\\]/g, '\\$&')}${packageFolder && '/'}node_modules/.bin`;
  return (
    `PATH="${OWN_BIN}:${modules}:$PATH"; ` +
    `if command -v intact-hook >/dev/null; then ${callOf(hook, messageFile)}; else echo "intact: not checked: git-intact is not installed" >&2; fi`
  );
}

/**
 * The same without a double quote, for lefthook, which on Windows wraps a command in them and escapes none.
 * `intact-hook` blocks only with status 1. Any other failure is the shell's, which says why it could not run it.
 */
export function unquotedLine(hook: HookName, messageFile: string): string {
  // lefthook pastes the path in as it is. Single quotes would end at an apostrophe in it, and a here-document does not.
  const readPath = hook === 'commit-msg' ? `IFS=; set -f; read -r file <<'END'\n${messageFile}\nEND\n` : '';
  return `${readPath}PATH=${OWN_BIN}:node_modules/.bin:$PATH; ${callOf(hook, '$file')} || { [ $? != 1 ] && echo intact: not checked >&2; }`;
}

function callOf(hook: HookName, messageFile: string): string {
  return hook === 'commit-msg' ? `intact-hook ${hook} ${messageFile}` : `intact-hook ${hook}`;
}

const CALL =
  /(?:^|[;&|("'`]|bin\/|\b(?:then|exec|npx|bunx|pnpm|yarn|git)\s|--\s|--no-install\s)\s*(?:git-)?intact(?:-hook\b|\s+(?:check|hook|audit|lint-message|--?\w)|\s*(?:$|[;&|)"'`]))/;

/** Whether shell code calls intact, by our line or by one that somebody wrote. */
export function callsIntact(code: string): boolean {
  return code.split(/\r?\n/).some((line) => !/^\s*(#|echo\b[^;&|]*$)/.test(line) && CALL.test(line));
}
