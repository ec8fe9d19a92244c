import { Option } from 'commander';
import { FORMATS, parseCount, parseShard, type AuditCommandOptions } from '../audit/options.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand(
  'audit',
  'find the commits in history that did not build, without checking any out',
  'intact audit main..HEAD',
  'intact audit HEAD --html audit.html    # the whole history',
  'intact audit v1.0..HEAD --format bisect-skip | xargs -r git bisect skip',
)
  .argument('[range...]', 'commits as for git log (default: what the upstream lacks, else the last 100)')
  .option('-n, --max-count <count>', 'audit only the newest commits of the range', parseCount)
  .option('--not-remotes', 'leave out the commits that a remote already has')
  .option('--types', 'ask the compiler too, with the packages that are installed now')
  .option('-v, --verbose', 'show every finding, and all that was not checked')
  .addOption(new Option('--json', 'print the report as JSON').implies({ format: 'json' }))
  .addOption(new Option('--format <format>', 'what to print').choices(FORMATS).default('text'))
  .option('--html <file>', 'also write the report as one self-contained page')
  .option('--shard <i/n>', 'audit the i-th of n parts of the range', parseShard)
  .addOption(
    new Option('--merge <files...>', 'join the --json reports of all shards').conflicts([
      'shard',
      'types',
      'maxCount',
      'notRemotes',
    ]),
  )
  .action(async (revisions: string[], options: AuditCommandOptions) => {
    const { runAudit } = await import('../audit/run.ts');
    await runAudit(revisions, options);
  });
