import { text as readAll } from 'node:stream/consumers';
import { Argument } from 'commander';
import { messageOf } from '../../common/errors.ts';
import type { ResultOf } from '../../common/protocol/methods.ts';
import { hookAnswerOf } from '../../common/reports/hook-answer.ts';
import { printable } from '../../common/terminal-text.ts';
import { HOOKS, type HookName } from '../../hooks/names.ts';
import { pushedRevisions } from '../../hooks/pushed.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { askDaemon, lacksDaemon, whileDaemonStarts } from '../daemon-client.ts';
import { EXIT, printTo, wantsColor } from '../output.ts';
import { loadProgram } from '../program.ts';

/** No crash of Node exits with this, so the hook script can tell a verdict from a failure. */
const BLOCK = 65;

export const command = defineCommand('hook', 'what the installed hooks run when they need Node', 'intact hook pre-push')
  .addArgument(new Argument('[name]').choices(HOOKS).default('pre-commit'))
  .argument('[arguments...]', 'what git gave the hook')
  .action(async (hook: HookName, args: string[], options: CommonOptions) => {
    try {
      process.exitCode = (await blocks(hook, args, options)) ? BLOCK : EXIT.fine;
    } catch (error) {
      process.stderr.write(`intact: not checked: ${printable(messageOf(error).replace(/\s*\n\s*/g, ' '))}\n`);
      process.exitCode = EXIT.fine;
    }
  });

function blocks(hook: HookName, args: string[], options: CommonOptions): Promise<boolean> {
  if (hook === 'commit-msg') return commandBlocks('lint-message', options, ['--', ...args.slice(0, 1)]);
  return hook === 'pre-push' ? pushBlocks(options) : commitBlocks(options);
}

async function commitBlocks(options: CommonOptions): Promise<boolean> {
  // During a merge, git names the other parents here before it writes MERGE_HEAD.
  const parents = Object.keys(process.env).flatMap((name) => /^GITHEAD_([0-9a-f]+)$/.exec(name)?.[1] ?? []);
  const { block, text } = await withContext(options, async (context) => {
    // A new daemon and its threads take as long to start as a small commit's verdict, so it is not asked.
    const isCold = context.usesDaemon && (await lacksDaemon(context.location));
    if (isCold) context.usesDaemon = false;
    const judge = (): Promise<ResultOf<'hook-verdict'>> => context.ask('hook-verdict', { parents });
    const { report } = await (isCold ? whileDaemonStarts(context.location, judge) : judge());
    const head = context.usesDaemon
      ? await askDaemon(context.location, { method: 'known-head-verdict' }).catch(() => null)
      : null;
    return hookAnswerOf(report, wantsColor(process.stderr), head);
  });
  if (block || !process.env.INTACT_SERIES) printTo(process.stderr, text.split('\n').slice(0, -1));
  return block;
}

async function pushBlocks(options: CommonOptions): Promise<boolean> {
  const refLines = process.stdin.isTTY ? '' : await readAll(process.stdin);
  const revisions = await withContext(options, ({ location }) => pushedRevisions(location, refLines));
  const isBroken = revisions.length > 0 && (await commandBlocks('audit', options, ['--not-remotes', ...revisions]));
  if (isBroken) process.stderr.write('  To push all the same:  git push --no-verify\n');
  return isBroken;
}

/** It runs in this process, because as a child its status 1 could be a verdict or a crash. */
async function commandBlocks(name: string, { dir, daemon }: CommonOptions, args: string[]): Promise<boolean> {
  const common = [...(dir === undefined ? [] : ['--dir', dir]), ...(daemon ? [] : ['--no-daemon'])];
  await (await loadProgram(name)).parseAsync([name, ...common, ...args], { from: 'user' });
  if (process.exitCode === EXIT.couldNotRun) throw new Error(`\`intact ${name}\` could not run`);
  return process.exitCode === EXIT.blocked;
}
