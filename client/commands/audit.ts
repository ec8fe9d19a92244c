import { InvalidArgumentError } from 'commander';
import { brokenCommits } from '../../daemon/audit/report.ts';
import { renderText } from '../audit/text.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { EXIT, print, printJson, wantsColor } from '../output.ts';
import { ProgressBar } from '../progress.ts';

interface Options extends CommonOptions {
  maxCount?: number;
  notRemotes?: boolean;
  types?: boolean;
  verbose?: boolean;
  json?: boolean;
}

export const command = defineCommand(
  'audit',
  'find the commits in history that did not build',
  'intact audit main..HEAD',
)
  .argument('[range...]', 'commits as for git log (default: what the upstream lacks, else the last 100)')
  .option('-n, --max-count <count>', 'audit only the newest commits of the range', parseCount)
  .option('--not-remotes', 'leave out the commits that a remote already has')
  .option('--types', 'ask the compiler too, with the packages that are installed now')
  .option('-v, --verbose', 'show every finding, and all that was not checked')
  .option('--json', 'print the report as JSON')
  .action((revisions: string[], options: Options) =>
    withContext(options, async ({ location }) => {
      const { auditHistory } = await import('../../daemon/audit/audit.ts');
      const bar = new ProgressBar();
      const report = await auditHistory(location, { ...options, revisions, onProgress: bar.show }).finally(() =>
        bar.clear(),
      );
      if (options.json) printJson(report);
      else print(...renderText(report, { color: wantsColor(), verbose: options.verbose }));
      process.exitCode = brokenCommits(report).length > 0 ? EXIT.blocked : EXIT.fine;
    }),
  );

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}
