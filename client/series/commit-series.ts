import { IntactError } from '../../common/errors.ts';
import { refuseDuringOperation } from '../../common/git/operation.ts';
import { formatHeader } from '../../common/messages/format.ts';
import type { Plan, PlanOptions } from '../../common/reports/plan.ts';
import { printable } from '../../common/terminal-text.ts';
import { renderBackup } from '../backup.ts';
import type { Context } from '../context.ts';
import { indexFileOf, waitUntilUnlocked } from '../index-files.ts';
import { agentWording, type AgentOptions } from '../messages/agent-message.ts';
import { EXIT, print, printJson, printTo } from '../output.ts';
import { Dialogue, type Answer } from './dialogue.ts';
import { EXIT_INTERRUPTED, withInterruption } from './interruption.ts';
import { Journal } from './journal.ts';
import { ownOutput } from './own-output.ts';
import { loadPlan } from './plan-file.ts';
import { rearrange } from './rearrange.ts';
import { renderCommit, renderFindings, renderMoves, renderPlan } from './render-plan.ts';
import { CommitRun, type Turn } from './run.ts';
import { showDiff } from './show-diff.ts';
import { renderSummary, summaryOf, type Summary } from './summary.ts';
import { withoutEmptyCommits } from './verify-plan.ts';

export interface SeriesOptions extends AgentOptions, PlanOptions {
  yes?: boolean;
  plan?: string;
  json?: boolean;
}

/** Plans, asks and commits. Returns the exit code. */
export async function commitSeries(context: Context, options: SeriesOptions): Promise<number> {
  refuseDuringOperation(context.location);
  if (!options.yes && (!process.stdin.isTTY || options.plan === '-')) {
    const hint = 'See the commits with `intact plan`, and make them with `intact commit --yes`.';
    throw new IntactError('there is no terminal to ask on, and no --yes', hint);
  }
  const word = await agentWording(context, options);
  show(options, await recover(context));
  const plan = await obtainPlan(context, options);
  if (!plan) return EXIT.blocked;
  if (!options.json || !options.yes) show(options, renderPlan(plan));
  if (plan.commits.length === 0) {
    if (options.json) printJson({ ...summaryOf(plan), status: 'done' });
    return plan.blocked ? EXIT.blocked : EXIT.fine;
  }

  await waitUntilUnlocked(indexFileOf(context));
  return withInterruption(async (signal) => {
    const dialogue = options.yes ? undefined : new Dialogue(signal);
    const run = new CommitRun(context, plan, await Journal.begin(context, plan.head), {
      signal,
      word: async (commit, target) => {
        const message = commit.needsMessage ? await context.ask('message', { index: target.index }) : commit;
        return word?.(message, target, signal) ?? message;
      },
      decide: async (turn) => (dialogue ? converse(context, dialogue, turn, options) : 'yes'),
    });
    try {
      await run.execute();
    } finally {
      dialogue?.close();
      if (options.json) printJson(run.summary);
      else print('', ...renderSummary(run.summary));
    }
    return exitCodeOf(run.summary);
  });
}

function show({ json }: SeriesOptions, lines: string[]): void {
  printTo(json ? process.stderr : process.stdout, lines);
}

async function converse(
  context: Context,
  dialogue: Dialogue,
  turn: Turn,
  options: SeriesOptions,
): Promise<Exclude<Answer, 'diff'>> {
  const { commit, agenda, edited } = turn;
  const number = `${agenda.passed + 1}/${agenda.passed + agenda.commits.length}`;
  if (edited) show(options, ['', `Your message is kept: ${printable(edited.split('\n', 1).join(''))}`]);
  else show(options, ['', ...renderCommit(commit, number, true, agenda.split.hunks)]);
  for (;;) {
    const answer = await dialogue.ask(turn);
    if (answer === 'move') await rearrange(context, agenda, dialogue, { keepsMessages: options.plan !== undefined });
    if (answer !== 'diff') return answer;
    await showDiff(turn.work);
  }
}

/** A run that was killed may have made a commit that the index has not heard of. */
async function recover({ location }: Context): Promise<string[]> {
  const journal = await Journal.ofStoppedRun(location);
  if (journal?.state.isCommitting && (await journal.ownsHead())) await journal.catchUp();
  return renderBackup(journal?.backup.paths ?? []);
}

/** Undefined, and reported, when an edited plan does not hold. */
async function obtainPlan(context: Context, options: SeriesOptions): Promise<Plan | undefined> {
  if (options.plan === undefined)
    return context.ask('plan', { by: options.by, hunks: options.hunks, without: await ownOutput(context) });
  const { broken, moves, plan } = await loadPlan(context, options.plan);
  const commit = broken && plan.commits[broken.at];
  if (!commit) return withoutEmptyCommits(plan);
  if (options.json)
    printJson({ ...summaryOf(plan), blocked: { files: commit.files, findings: broken.findings }, moves });
  else {
    const title = `✗ Commit ${broken.at + 1} of the plan would not build, so none was made.`;
    print(
      title,
      '',
      `  ${printable(formatHeader(commit))}`,
      ...renderFindings(broken.findings).map((line) => `  ${line}`),
      ...renderMoves(moves, plan.hunks),
    );
  }
  return undefined;
}

function exitCodeOf({ status, blocked }: Summary): number {
  if (status === 'interrupted') return EXIT_INTERRUPTED;
  return status === 'done' && !blocked ? EXIT.fine : EXIT.blocked;
}
