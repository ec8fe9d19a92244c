import { IntactError } from '../../common/errors.ts';
import { formatHeader, parseHeader, wrap, type Message } from '../../common/messages/format.ts';
import { lintMessage } from '../../common/messages/lint.ts';
import type { ListedHunk } from '../../common/reports/hunk-list.ts';
import type { Plan, PlannedCommit, PlanOptions } from '../../common/reports/plan.ts';
import { printable } from '../../common/terminal-text.ts';
import { plural } from '../../common/text.ts';
import type { Context } from '../context.ts';
import { agentNamed } from '../messages/agents.ts';
import { askAgentAtLength } from '../messages/ask-agent.ts';
import { loadRules } from '../messages/rules.ts';
import { instructionFor, listForAgent, readProposal, tidyProposal } from './agent-proposal.ts';
import { hunksIn } from './contents.ts';
import { withInterruption } from './interruption.ts';
import { verifyPlan, withoutEmptyCommits, type VerifiedPlan } from './verify-plan.ts';

/** A plan takes an agent longer than the one line that `agentTimeoutSeconds` is set for. */
const TIMEOUT_FACTOR = 4;

type Draft = Message & { hunks: string[]; reason: string };

/** Has an agent group and word the hunks. Whatever it answers, the result is a verified plan of all the work. */
export async function planWithAgent(
  context: Context,
  name: string,
  options: PlanOptions & { without: string | undefined },
): Promise<Plan> {
  const agent = agentNamed(name);
  const { without, hunks: mayCut = true } = options;
  const { hunks, head, fingerprint } = await context.ask('hunks', { without, whole: !mayCut });
  if (hunks.length === 0) return context.ask('plan', options);
  const { settings, conventions } = await loadRules(context);
  const question = {
    instruction: instructionFor(conventions, options.by ?? settings.planBy),
    diff: listForAgent(hunks),
    cwd: context.location.root,
    timeoutSeconds: settings.agentTimeoutSeconds * TIMEOUT_FACTOR,
  };
  const answer = await withInterruption((signal) => askAgentAtLength(agent, { ...question, signal }));
  const proposal = tidyProposal(readProposal(answer, name), hunks);

  let ownPlan: Promise<Draft[]> | undefined;
  const ownCommits = (): Promise<Draft[]> =>
    (ownPlan ??= context.ask('plan', { ...options, hunks: mayCut }).then((plan) => draftsOf(plan, hunks)));
  const drafts: Draft[] = [];
  for (const { body, hunks: ids, ...proposed } of proposal) {
    const title = printable(proposed.title);
    const [objection] = lintMessage(title, conventions);
    const header = objection ? undefined : parseHeader(title);
    const own = header ? undefined : closestTo(ids, await ownCommits());
    const why = `${name} wrote "${title}", but ${objection?.message ?? 'it has no type'}.`;
    if (header) drafts.push({ ...header, body: tidyBody(body), hunks: ids, reason: `Proposed by ${name}.` });
    else if (own) drafts.push({ ...own, body: tidyBody(body), hunks: ids, reason: why });
  }
  const placed = new Set(drafts.flatMap((draft) => draft.hunks));
  for (const own of placed.size < hunks.length ? await ownCommits() : []) {
    const forgotten = own.hunks.filter((id) => !placed.has(id));
    if (forgotten.length > 0) drafts.push({ ...own, hunks: forgotten, reason: `${name} left this out.` });
  }

  const commits = drafts.map((draft) => (mayCut ? draft : byFiles(draft, hunks)));
  return repairedPlan(await verifyPlan(context, { commits, head, fingerprint }, { name, own: without }), drafts);
}

function draftsOf({ commits }: Plan, hunks: readonly ListedHunk[]): Draft[] {
  return commits.map((commit) => {
    const { type, scope, subject, body, reason } = commit;
    return { type, scope, subject, body, reason, hunks: hunksIn(commit, hunks).map(({ id }) => id) };
  });
}

function closestTo(ids: readonly string[], drafts: readonly Draft[]): Draft | undefined {
  const shared = ({ hunks }: Draft): number => hunks.filter((id) => ids.includes(id)).length;
  return drafts.toSorted((a, b) => shared(b) - shared(a))[0];
}

function tidyBody(body: string): string {
  const lines = body.trim().split(/\r?\n/).map(printable);
  return lines.flatMap((line) => (line ? wrap(line, line.startsWith('- ') ? '  ' : '') : '')).join('\n');
}

function byFiles({ hunks: ids, ...message }: Draft, hunks: readonly ListedHunk[]): Message & { files: string[] } {
  const own = hunks.filter(({ id }) => ids.includes(id));
  return { ...message, files: own.flatMap(({ file, from = file }) => [from, file]) };
}

function repairedPlan({ plan, broken, moves, repaired }: VerifiedPlan, drafts: readonly Draft[]): Plan {
  const faulty = broken && !repaired ? plan.commits[broken.at] : undefined;
  if (faulty)
    throw new IntactError(
      `"${formatHeader(faulty)}" would not build, and no move was found that mends it`,
      'Try again, or plan without --agent.',
    );
  const result = repaired ?? plan;
  const commits = result.commits.map((commit, at): PlannedCommit => {
    const gained = moves.filter(({ to }) => to === at).length;
    const note = gained > 0 ? ` It takes ${plural(gained, 'more hunk')}, without which it would not build.` : '';
    return Object.assign(commit, { reason: `${drafts[at]?.reason}${note}` });
  });
  return withoutEmptyCommits({ ...result, commits });
}
