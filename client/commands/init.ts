import { printable, stageCommand } from '../../common/terminal-text.ts';
import type { Change } from '../../hooks/change.ts';
import type { HookState } from '../../hooks/inspect.ts';
import { COMMIT_HOOKS, type HookName } from '../../hooks/names.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { EXIT, print, printJson } from '../output.ts';

interface InitOptions extends CommonOptions {
  commitMsg?: boolean;
  prePush?: boolean;
  json?: boolean;
}

const CHECKED: Record<HookName, string> = {
  'pre-commit': 'Commits',
  'pre-merge-commit': 'merges',
  'commit-msg': 'messages',
  'pre-push': 'pushes',
};

export const command = defineCommand(
  'init',
  'install the hooks that check each commit and merge',
  'intact init',
  'intact init --commit-msg --pre-push',
)
  .option('--commit-msg', 'also lint each commit message')
  .option('--pre-push', 'also audit the commits that are pushed')
  .option('--json', 'print what was done as JSON')
  .action((options: InitOptions) =>
    withContext(options, async (context) => {
      const { describeChange, findSetup, inspectHooks, installHooks, reportedChanges } =
        await import('../../hooks/index.ts');
      const wanted: HookName[] = [...COMMIT_HOOKS];
      if (options.commitMsg) wanted.push('commit-msg');
      if (options.prePush) wanted.push('pre-push');

      // Indexing now spares the first commit the wait, and shows a bad config before any hook is written.
      await context.ask('check', { types: false });
      const setup = await findSetup(context.location);
      const changes = reportedChanges(context.location.root, await installHooks(setup, wanted));
      const hooks = (await inspectHooks(setup)).filter(({ installed }) => installed);
      const manager = setup.manager?.name;

      if (options.json) {
        const states = hooks.map(({ hook, runs, detail, fix }) => ({ hook, runs, detail, fix }));
        printJson({ schema: 1, manager: manager ?? null, changes, hooks: states });
      } else print(...changes.map(describeChange), ...sharing(manager, changes), ...outcome(hooks));
      if (hooks.some(({ runs }) => !runs)) process.exitCode = EXIT.blocked;
    }),
  );

function sharing(manager: string | undefined, changes: Change[]): string[] {
  const files = changes.filter(({ shared }) => shared).map(({ file }) => file);
  if (files.length === 0) return [];
  return [`Joined ${manager}. To give your team the check, commit that:  ${stageCommand(files) ?? 'see git status'}`];
}

function outcome(hooks: HookState[]): string[] {
  const stopped = hooks.filter(({ runs }) => !runs);
  if (stopped.length > 0) {
    return stopped.map(({ hook, detail, fix }) => printable(`✗ ${hook} will not run yet: ${detail}. To fix:  ${fix}`));
  }
  const checked = new Intl.ListFormat('en-GB').format(hooks.map(({ hook }) => CHECKED[hook]));
  return [`${checked} are checked from now on. \`intact uninstall\` undoes this.`];
}
