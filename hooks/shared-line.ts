import type { HookName } from './names.ts';

/**
 * The command for a tracked file, which runs on every team mate's machine. It tries what `intact init` remembered in
 * that clone, then the dev dependency of the package in `packageFolder`, then PATH.
 */
export function sharedLine(hook: HookName, { messageFile = '"$1"', packageFolder = '' } = {}): string {
  const modules = `${packageFolder.replace(/["$`\\]/g, '\\$&')}${packageFolder && '/'}node_modules/.bin`;
  const run = hook === 'commit-msg' ? `intact-hook ${hook} ${messageFile}` : `intact-hook ${hook}`;
  return (
    `PATH="$(git rev-parse --git-common-dir)/intact/bin:${modules}:$PATH"; ` +
    `if command -v intact-hook >/dev/null; then ${run}; else echo "intact: not checked: git-intact is not installed" >&2; fi`
  );
}

const CALL =
  /(?:^|[;&|("'`]|bin\/|\b(?:then|exec|npx|bunx|pnpm|yarn|git)\s|--\s|--no-install\s)\s*(?:git-)?intact(?:-hook\b|\s+(?:check|hook|audit|lint-message|--?\w)|\s*(?:$|[;&|)"'`]))/;

/** Whether shell code calls intact, by our line or by one that somebody wrote. */
export function callsIntact(code: string): boolean {
  return code.split(/\r?\n/).some((line) => !/^\s*(#|echo\b[^;&|]*$)/.test(line) && CALL.test(line));
}
