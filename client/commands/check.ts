import { defineCommand } from '../command.ts';
import { withContext } from '../context.ts';
import { EXIT, printJson } from '../output.ts';
import { askVerdict, printVerdict, type VerdictOptions } from '../verdict.ts';

export const command = defineCommand(
  'check',
  'say whether what is staged would build on its own',
  'intact check --strict',
)
  .option('--strict', 'let warnings block too')
  .option('--no-types', 'ask the import graph only, and no compiler')
  .option('-v, --verbose', 'show every finding, and all that was not checked')
  .option('--json', 'print the report as JSON')
  .action((options: VerdictOptions) =>
    withContext(options, async (context) => {
      const report = await askVerdict(context, options);
      if (options.json) printJson(report);
      else printVerdict(context, report, options);
      process.exitCode = report.verdict === 'broken' ? EXIT.blocked : EXIT.fine;
    }),
  );
