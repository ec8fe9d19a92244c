import { printable } from '../../common/terminal-text.ts';
import { Backup, renderBackup } from '../backup.ts';
import { defineCommand } from '../command.ts';
import { withContext, type Context } from '../context.ts';
import { stage } from '../git-write.ts';
import { headOf, indexFileOf, patiently, stagedAgainst } from '../index-files.ts';
import { EXIT, print, printJson } from '../output.ts';
import { askVerdict, printVerdict, type VerdictOptions } from '../verdict.ts';

export const command = defineCommand('fix', 'stage the fewest files that make the commit whole', 'intact fix --dry-run')
  .option('--dry-run', 'only say what would be staged')
  .option('--strict', 'also stage the edits that drift warnings name')
  .option('--no-types', 'ask the import graph only, and no compiler')
  .option('--json', 'print the report as JSON')
  .action((options: VerdictOptions & { dryRun?: boolean }) =>
    withContext(options, async (context) => {
      const before = await askVerdict(context, options);
      const stages = before.fix.length > 0 && !options.dryRun;
      const backedUp = stages ? await stageSafely(context, before.fix) : [];
      const after = stages ? await askVerdict(context, options) : before;
      const onlyTells = options.dryRun && before.fix.length > 0;
      if (options.json) printJson({ ...after, staged: stages ? before.fix : [], backedUp });
      else {
        print(
          ...before.fix.map(
            (path) => `${stages ? 'Staged' : 'Would stage'} ${printable(path)} (${before.states[path]})`,
          ),
          ...renderBackup(backedUp),
        );
        if (!onlyTells) printVerdict(context, after, options);
      }
      const staysBroken = onlyTells
        ? before.findings.some(({ severity, needs }) => severity === 'error' && needs.length === 0)
        : after.verdict === 'broken';
      process.exitCode = staysBroken ? EXIT.blocked : EXIT.fine;
    }),
  );

/** Returns the paths that were partly staged. Their staged version may be in no other place. */
async function stageSafely(context: Context, paths: string[]): Promise<string[]> {
  const head = await headOf(context.location);
  const wanted = new Set(paths);
  const backup = new Backup(context.location);
  await backup.keep(
    (await stagedAgainst(context, head)).filter(({ path }) => wanted.has(path)),
    head,
  );
  await patiently(indexFileOf(context), () => stage(context, paths));
  return backup.paths;
}
