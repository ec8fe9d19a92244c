import { createHash } from 'node:crypto';
import { lstatSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { IntactError, messageOf } from '../../common/errors.ts';
import { CODE_TYPES, CONSTITUTION_FILE, INVENTORY_FILE } from '../../common/messages/conventions.ts';
import { readOptional } from '../../common/messages/load-conventions.ts';
import type { ScopeEntry, ScopesReport } from '../../common/reports/scopes.ts';
import { replaceFile } from '../../hooks/files.ts';

const SEAL = /<!-- Drafted by `intact scopes --write`, which leaves it alone once it is edited\. (\w+) -->\n$/;
const DESCRIPTIONS: Partial<Record<ScopeEntry['source'], string>> = {
  package: 'A workspace package',
  folder: 'A folder',
  history: 'Used by earlier commits',
};

export interface Draft {
  file: string;
  outcome: 'written' | 'up to date' | 'kept';
}

export function writeDrafts(root: string, report: ScopesReport): Draft[] {
  return [
    writeDraft(root, CONSTITUTION_FILE, constitutionOf(report)),
    writeDraft(root, INVENTORY_FILE, inventoryOf(report)),
  ];
}

/** A draft ends with a hash of its own text, so that any edit by a person shows. */
function writeDraft(root: string, file: string, text: string): Draft {
  const target = join(root, file);
  const sealed = `${text}<!-- Drafted by \`intact scopes --write\`, which leaves it alone once it is edited. ${hashOf(text)} -->\n`;
  const existing = readOptional(root, file)?.replaceAll('\r\n', '\n');
  if (existing === sealed) return { file, outcome: 'up to date' };
  const isUntouched = existing === undefined || SEAL.exec(existing)?.[1] === hashOf(existing.replace(SEAL, ''));
  try {
    const isLinked = [dirname(target), target].some((path) =>
      lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink(),
    );
    if (!isUntouched || isLinked) return { file, outcome: 'kept' };
    replaceFile(target, sealed);
  } catch (error) {
    throw new IntactError(
      `${file} cannot be written: ${messageOf(error)}`,
      'Make .github a folder that you can write to.',
    );
  }
  return { file, outcome: 'written' };
}

function hashOf(text: string): string {
  return createHash('sha1').update(text).digest('hex').slice(0, 12);
}

function constitutionOf({ suggested }: ScopesReport): string {
  const code = (word: string): string => `\`${word}\``;
  // A name with these characters would not read back as the same pattern.
  const patternsOf = (paths: string[]): string[] => paths.filter((path) => /^[^`|\\()[\]{}!?\p{Cc}]+$/u.test(path));
  return [
    '# Commit Scope Constitution',
    '',
    'A commit has one scope: a category, in kebab-case. A type without a section here takes any scope.',
    '',
    '## Approved Scopes by Commit Type',
    '',
    `### Universal Types: ${[...CODE_TYPES, 'test'].map(code).join(', ')}`,
    '',
    '| Scope | Description | File Patterns |',
    '| --- | --- | --- |',
    ...suggested.map(({ scope, source, paths }) => {
      const description =
        source === 'folder' && paths.length === 0 ? 'Code in no folder of its own' : DESCRIPTIONS[source];
      return `| ${code(scope)} | ${description} | ${patternsOf(paths).map(code).join(', ')} |`;
    }),
    '',
    '## Deprecated Scopes',
    '',
    '| Deprecated Scope | Replacement |',
    '| --- | --- |',
    '| `[old]` | `[new]` |',
    '',
    '',
  ].join('\n');
}

function inventoryOf({ used }: ScopesReport): string {
  const sections = used.flatMap(({ type, scopes }) => [
    `### \`${type}\``,
    '',
    ...scopes.map((scope) => `- ${scope}`),
    '',
  ]);
  return [
    '# Scopes Inventory',
    '',
    'The scopes that commits have used.',
    '',
    '## Scopes by Commit Type',
    '',
    ...sections,
    '',
  ].join('\n');
}
