import { groupBy } from '../../common/collections.ts';
import { CONSTITUTION_FILE } from '../../common/messages/conventions.ts';
import { listOf } from '../../common/messages/format.ts';
import type { ScopesReport } from '../../common/reports/scopes.ts';
import { printable } from '../../common/terminal-text.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { writeDrafts, type Draft } from '../messages/drafts.ts';
import { print, printJson } from '../output.ts';

export const command = defineCommand(
  'scopes',
  'list the commit types and scopes of this repository',
  'intact scopes --write',
)
  .option('--write', `draft ${CONSTITUTION_FILE} and the inventory; files that a person edited are kept`)
  .option('--json', 'print the list as JSON')
  .action((options: CommonOptions & { write?: boolean; json?: boolean }) =>
    withContext(options, async (context) => {
      const report = await context.ask('scopes');
      const drafts = options.write ? writeDrafts(context.location.root, report) : undefined;
      if (options.json) printJson({ ...report, drafts });
      else print(...(drafts ? drafts.map(renderDraft) : renderScopes(report)).map(printable));
    }),
  );

function renderDraft({ file, outcome }: Draft): string {
  if (outcome === 'kept') return `Kept ${file}: a person wrote or edited it. Delete it for a new draft.`;
  return outcome === 'written' ? `Wrote ${file}` : `${file} is up to date`;
}

function renderScopes({ constitution, types, scopes, retired }: ScopesReport): string[] {
  const width = Math.max(0, ...scopes.map(({ scope }) => scope.length));
  const sections = Array.from(
    groupBy(scopes, (entry) => entry.types.join(', ')),
    ([title, entries]) => [
      '',
      `${title || 'Any type'}:`,
      ...entries.map(({ scope, paths, source }) => {
        const origin = source === 'history' ? ' (from history)' : '';
        return `  ${scope.padEnd(width)}  ${`${listOf(paths, 3)}${origin}`.trim()}`.trimEnd();
      }),
    ],
  );
  const replacements = retired.map(({ old, replacement }) => `  ${old}${replacement ? ` → ${replacement}` : ''}`);
  return [
    `Types: ${types.join(', ')}`,
    `Scopes come from ${constitution ?? 'packages, folders and history; `intact scopes --write` drafts a constitution'}.`,
    ...sections.flat(),
    ...(retired.length > 0 ? ['', 'Retired:', ...replacements] : []),
  ];
}
