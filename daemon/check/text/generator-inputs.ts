// A generator's ignored output is read from the disk, where it matches the working tree. So the compiler cannot see that
// a commit relies on an unstaged edit of the generator's input. Here the input's declarations are compared instead, and
// their names are looked for in the changed lines of the files that may use the output.
import type { Finding } from '../../../common/reports/check.ts';
import type { Change } from '../../graph/change.ts';
import type { Declaration } from '../../graph/language.ts';
import type { View } from '../../graph/view.ts';
import type { BlobSource } from '../../repo/blobs.ts';
import { changedTexts, type ChangedLine } from './changed-lines.ts';

const COMMENT = /^(\/\/|\/?\*|--)/;

interface NameUse {
  file: string;
  line: number;
  symbol: string;
}

/**
 * Staged code that needs an unstaged edit of an input, and a staged input that needs an unstaged edit of code. In
 * history, where `cure` is a later commit, only a name that is missing counts: a later edit of one is just more work.
 */
export async function findUnstagedInputs(
  change: Change,
  cure: View,
  blobs: BlobSource,
  isHistory = false,
): Promise<Finding[]> {
  const { base, candidate, paths } = change;
  const unstaged = candidate.snapshot.diff(cure.snapshot);
  const findings: Finding[] = [];
  const warning = { severity: 'warning', rule: 'drift' } as const;
  for (const input of inputsAmong(unstaged, cure)) {
    const staged = new Map(candidate.declarations(input).map(({ name, hash }) => [name, hash]));
    const edited = cure
      .declarations(input)
      .filter(({ name, hash }) => (isHistory ? !staged.has(name) : staged.get(name) !== hash));
    for (const use of await usesOf(blobs, input, edited, { view: candidate, other: base, paths })) {
      const message = `uses ${use.symbol}, which is generated from ${isHistory ? 'later' : 'unstaged'} edits of ${input}`;
      findings.push({ ...warning, ...use, message, needs: [input] });
    }
  }
  for (const input of inputsAmong(paths, candidate)) {
    const kept = new Set(candidate.declarations(input).map(({ name }) => name));
    const removed = base.declarations(input).filter(({ name }) => !kept.has(name));
    for (const use of await usesOf(blobs, input, removed, { view: candidate, other: cure, paths: unstaged })) {
      const message = `uses ${use.symbol}, which this commit removes from ${input}`;
      findings.push({ ...warning, ...use, message, needs: [use.file] });
    }
  }
  return findings;
}

export function inputsAmong(
  paths: readonly string[],
  { languages, snapshot }: Pick<View, 'languages' | 'snapshot'>,
): string[] {
  const generators = languages.all.filter((language) => language.mayUseOutput !== undefined);
  return paths.filter((path) => snapshot.has(path) && generators.some((language) => language.dialectOf(path)));
}

export function mayUseOutputOf({ languages }: View, input: string, path: string, text: string): boolean {
  return languages.of(input).some((language) => language.mayUseOutput?.(input, path, text));
}

export function firstUse(
  names: readonly string[],
  text: string,
  lines: readonly ChangedLine[],
): Omit<NameUse, 'file'> | undefined {
  const [first] = allUses(names, text, lines);
  return first;
}

/** Where `lines`, which are some of `text`, use one of the names. Members are named `Owner.member`. */
export function* allUses(
  names: readonly string[],
  text: string,
  lines: readonly ChangedLine[],
): Generator<Omit<NameUse, 'file'>> {
  const inFile = wordsOf(text);
  const listed = new Set(names);
  const byWord = new Map<string, string>();
  for (const symbol of names) {
    const [owner = '', member] = symbol.split('.');
    // A member such as `name` proves nothing in a file that never speaks of its owner, and adds nothing to a new owner.
    const counts = member === undefined || (inFile.has(owner.toLowerCase()) && !listed.has(owner));
    if (counts) byWord.set((member ?? owner).toLowerCase(), symbol);
  }
  for (const { text: code, number } of lines.filter((line) => !COMMENT.test(line.text))) {
    for (const symbol of [...wordsOf(code)].flatMap((word) => byWord.get(word) ?? [])) yield { line: number, symbol };
  }
}

/** For each of `paths`, the first line that `view` has over `other` and that uses one of the declarations. */
async function usesOf(
  blobs: BlobSource,
  input: string,
  declarations: readonly Declaration[],
  { view, other, paths }: { view: View; other: View; paths: readonly string[] },
): Promise<NameUse[]> {
  if (declarations.length === 0) return [];
  const names = declarations.map(({ name }) => name);
  const versions = { snapshot: view.snapshot, other: other.snapshot, paths };
  const texts = changedTexts(blobs, versions, (text, file) => mayUseOutputOf(view, input, file, text));
  const uses: NameUse[] = [];
  for await (const { file, text, lines } of texts) {
    const use = firstUse(names, text, lines);
    if (use) uses.push({ file, ...use });
  }
  return uses;
}

/** In lower case, since a client calls the model `Order` by the name `order`. */
function wordsOf(text: string): Set<string> {
  return new Set(text.toLowerCase().match(/\w+/g));
}
