import { existsSync, realpathSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import type { Relation, WhyReport } from '../../common/reports/why.ts';
import { printable } from '../../common/terminal-text.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions, type Context } from '../context.ts';
import { print, printJson } from '../output.ts';

const SHOWN = 20;
const VIA = { mention: 'by a mention', generator: 'through generated code' };

export const command = defineCommand(
  'why',
  'show what a file or symbol needs, and what needs it',
  'intact why src/cart.ts:total',
)
  .argument('<path[:symbol]>', 'a file, or a declaration in it')
  .option('-v, --verbose', 'list every indirect relation too')
  .option('--json', 'print the report as JSON')
  .action((target: string, options: CommonOptions & { verbose?: boolean; json?: boolean }) =>
    withContext(options, async (context) => {
      const report = await context.ask('why', placeOf(target, context));
      if (options.json) return printJson(report);
      const name = printable(target);
      print(
        ...section(`${name} needs`, report.needs, '→', report.names, options.verbose),
        '',
        ...section(`${name} is needed by`, report.neededBy, '←', report.names, options.verbose),
      );
    }),
  );

function placeOf(target: string, { folder, location }: Context): { path: string; symbol?: string } {
  // Reports give paths from the root, and people paste those in any folder.
  const find = (path: string): string | undefined =>
    [realpathSync(folder), location.root].map((start) => resolve(start, path)).find(existsSync);
  const [, file = target, symbol] = (find(target) ? null : /^(.+):([^:/\\]+)$/.exec(target)) ?? [];
  const absolute = find(file) ?? resolve(realpathSync(folder), file);
  return { path: relative(location.root, absolute).replaceAll(sep, '/'), symbol };
}

/** What is direct or not yet committed is listed; the rest is counted. */
function section(
  title: string,
  relations: Relation[],
  arrow: string,
  names: WhyReport['names'],
  verbose = false,
): string[] {
  if (relations.length === 0) return [`${title} nothing in this repository.`];
  const pending = relations.filter(({ state }) => state !== 'committed');
  const direct = relations.filter(({ state, chain }) => state === 'committed' && chain.length === 2);
  const shown =
    verbose || relations.length <= SHOWN
      ? relations
      : [...pending, ...direct].slice(0, Math.max(SHOWN, pending.length));
  const lines = shown.map(({ chain, state, via }) => {
    const places = chain.slice(1).map((label) => (names && Object.hasOwn(names, label) ? names[label] : label));
    const notes = [...(state === 'committed' ? [] : [state]), ...(via ? [VIA[via]] : [])].join(', ');
    return `  ${printable(places.join(` ${arrow} `))}${notes && ` (${notes})`}`;
  });
  const hidden = relations.length - shown.length;
  return [`${title}:`, ...lines, ...(hidden > 0 ? [`  … and ${hidden} more (-v shows all)`] : [])];
}
