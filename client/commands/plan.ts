import type { PlanOptions } from '../../common/reports/plan.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { EXIT, print, printJson } from '../output.ts';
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
  .option('-v, --verbose', 'show every file, and the body of each message')
  .option('--json', 'print the plan as JSON')
  .action((options: CommonOptions & PlanOptions & { verbose?: boolean; json?: boolean }) =>
    withContext(options, async (context) => {
      const plan = await context.ask('plan', {
        by: options.by,
        hunks: options.hunks,
        without: await ownOutput(context),
      });
      if (options.json) printJson(plan);
      else {
        const next =
          plan.commits.length > 0 ? ['', 'Each builds on the ones before. To make them:  intact commit'] : [];
        print(...renderPlan(plan, options.verbose), ...next);
      }
      process.exitCode = plan.blocked ? EXIT.blocked : EXIT.fine;
    }),
  );
