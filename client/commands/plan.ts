import { listOf } from '../../common/messages/format.ts';
import type { PlanOptions, Plan } from '../../common/reports/plan.ts';
import { printable } from '../../common/terminal-text.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions, type Context } from '../context.ts';
import { AGENT_NAMES } from '../messages/agents.ts';
import { EXIT, print, printJson } from '../output.ts';
import { EXIT_INTERRUPTED } from '../series/interruption.ts';
import { ownOutput } from '../series/own-output.ts';
import { withPlanOptions } from '../series/plan-options.ts';
import { renderPlan } from '../series/render-plan.ts';

export const command = withPlanOptions(
  defineCommand(
    'plan',
    'show how all changes would be split into commits that each build',
    'intact plan',
    'intact plan --json > plan.json    # edit it, then: intact commit --plan plan.json',
  ),
)
  .option('--agent <name>', `have an agent group and word the hunks: ${AGENT_NAMES.join(', ')}`)
  .option('-v, --verbose', 'show every file, and the body of each message')
  .option('--json', 'print the plan as JSON')
  .action((options: CommonOptions & PlanOptions & { agent?: string; verbose?: boolean; json?: boolean }) =>
    withContext(options, async (context) => {
      const { agent, by, hunks } = options;
      const query = { by, hunks, without: await ownOutput(context) };
      const plan = await (agent === undefined
        ? context.ask('plan', query)
        : (await import('../series/agent-plan.ts')).planWithAgent(context, agent, query).catch(unlessInterrupted));
      if (!plan) {
        process.exitCode = EXIT_INTERRUPTED;
        return;
      }
      if (options.json) printJson(plan);
      else {
        const next = plan.commits.length > 0 ? ['', whatNext(options), ...adviseRewording(plan)] : [];
        print(...renderPlan(plan, options.verbose), ...next, ...(await adviseHunks(context, plan, options)));
      }
      process.exitCode = plan.blocked ? EXIT.blocked : EXIT.fine;
    }),
  );

/** Ctrl-C while the agent works is no failure to report. */
function unlessInterrupted(error: unknown): undefined {
  if (!(error instanceof Error && error.name === 'AbortError')) throw error;
}

function whatNext({ agent, by, hunks }: PlanOptions & { agent?: string }): string {
  const flags = `${by ? ` --by ${by}` : ''}${hunks === undefined ? '' : hunks ? ' --hunks' : ' --no-hunks'}`;
  const next = agent
    ? `intact plan --agent ${agent}${flags} --json > plan.json; intact commit --plan plan.json`
    : `intact commit${flags}`;
  return `Each builds on the ones before. To make ${agent ? 'such commits' : 'them'}:  ${next}`;
}

function adviseRewording({ commits }: Plan): string[] {
  const advice = 'To reword a vague subject, answer "edit" there, or have an agent do it:  intact commit --agent NAME';
  return commits.some(({ vague }) => vague) ? [advice] : [];
}

/** A file with several edits may be what ties unlike commits together, or what keeps sound work back. */
async function adviseHunks(context: Context, plan: Plan, options: PlanOptions): Promise<string[]> {
  const tied = [...plan.commits.flatMap(({ forced, files }) => (forced ? files : [])), ...(plan.blocked?.files ?? [])];
  if (plan.hunks || options.hunks === false || tied.length === 0) return [];
  const divisible = (await context.ask('cut-files', { paths: tied })).filter(({ hunks }) => hunks.length > 1);
  const names = printable(
    listOf(
      divisible.map(({ path }) => path),
      2,
    ),
  );
  return names ? [`The edits to ${names} could go into several commits:  intact plan --hunks`] : [];
}
