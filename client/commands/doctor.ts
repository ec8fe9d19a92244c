import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { EXIT, print, printJson, wantsColor } from '../output.ts';

export const command = defineCommand(
  'doctor',
  'say whether the hooks will really run, and what else is wrong',
  'intact doctor',
)
  .option('--json', 'print the report as JSON')
  .action((options: CommonOptions & { json?: boolean }) =>
    withContext(options, async (context) => {
      const { examine, renderDoctor } = await import('../doctor/examine.ts');
      const report = await examine(context, options.daemon);
      if (options.json) printJson(report);
      else print(...renderDoctor(report, wantsColor()));
      process.exitCode = report.ok ? EXIT.fine : EXIT.blocked;
    }),
  );
