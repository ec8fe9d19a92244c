/** A merge without conflicts runs pre-merge-commit, and not pre-commit. */
export const COMMIT_HOOKS = ['pre-commit', 'pre-merge-commit'] as const;

export const HOOKS = [...COMMIT_HOOKS, 'commit-msg', 'pre-push'] as const;

export type HookName = (typeof HOOKS)[number];

export function isCommitHook(hook: HookName): boolean {
  return COMMIT_HOOKS.some((name) => name === hook);
}
