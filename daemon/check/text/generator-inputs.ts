// A generator's ignored output is read from the disk, where it matches the working tree. So the compiler cannot see that
// a commit relies on an unstaged edit of the generator's input. Here the input's declarations are compared instead, and
// their names are looked for in the changed lines of the files that may use the output.
import type { Finding } from '../../../common/reports/check.ts';
import type { Change } from '../../graph/change.ts';
import type { View } from '../../graph/view.ts';
import type { BlobSource } from '../../repo/blobs.ts';
import { changedTexts } from './changed-lines.ts';

export interface NameUse {
  file: string;
  line: number;
  symbol: string;
}

/** Staged code that needs an unstaged edit of an input, and a staged input that needs an unstaged edit of code. */
export async function findUnstagedInputs(change: Change, cure: View, blobs: BlobSource): Promise<Finding[]> {
  const { base, candidate, paths } = change;
  const unstaged = candidate.snapshot.diff(cure.snapshot);
  const findings: Finding[] = [];
  const warning = { severity: 'warning', rule: 'drift' } as const;
  for (const input of inputsAmong(unstaged, cure)) {
    const names = namesOnlyIn(cure, candidate, input, 'or changed');
    for (const use of await usesOfNames(blobs, input, names, { view: candidate, other: base, paths })) {
      const message = `uses ${use.symbol}, which is generated from unstaged edits of ${input}`;
      findings.push({ ...warning, ...use, message, needs: [input] });
    }
  }
  for (const input of inputsAmong(paths, candidate)) {
    const names = namesOnlyIn(base, candidate, input);
    for (const use of await usesOfNames(blobs, input, names, { view: candidate, other: cure, paths: unstaged })) {
      const message = `uses ${use.symbol}, which this commit removes from ${input}`;
      findings.push({ ...warning, ...use, message, needs: [use.file] });
    }
  }
  return findings;
}

export function inputsAmong(paths: readonly string[], { languages, snapshot }: View): string[] {
  const generators = languages.all.filter((language) => language.mayUseOutput !== undefined);
  return paths.filter((path) => snapshot.has(path) && generators.some((language) => language.dialectOf(path)));
}

/** Members are named `Owner.member`. Those of an owner that is listed itself are left out. */
export function namesOnlyIn(view: View, other: View, input: string, also?: 'or changed'): string[] {
  const hashes = new Map(other.declarations(input).map(({ name, hash }) => [name, hash]));
  const differing = view
    .declarations(input)
    .filter(({ name, hash }) => (also ? hashes.get(name) !== hash : !hashes.has(name)));
  const names = new Set(differing.map(({ name }) => name));
  return [...names].filter((name) => !name.includes('.') || !names.has(name.split('.', 1).join('')));
}

/** For each of `paths`, the first line that `view` has over `other` and that uses one of the names. */
export async function usesOfNames(
  blobs: BlobSource,
  input: string,
  names: readonly string[],
  { view, other, paths }: { view: View; other: View; paths: readonly string[] },
): Promise<NameUse[]> {
  if (names.length === 0) return [];
  const mayUse = (text: string, file: string): boolean =>
    view.languages.of(input).some((language) => language.mayUseOutput?.(input, file, text));
  const versions = { snapshot: view.snapshot, other: other.snapshot, paths };
  const uses: NameUse[] = [];
  for await (const { file, text, lines } of changedTexts(blobs, versions, mayUse)) {
    const inFile = wordsOf(text);
    // A member such as `name` proves nothing in a file that never speaks of its owner.
    const byWord = new Map(
      names.flatMap((symbol) => {
        const [owner = '', member = owner] = symbol.toLowerCase().split('.');
        return inFile.has(owner) ? [[member, symbol] as const] : [];
      }),
    );
    const [first] = lines
      .filter((line) => !/^(\/\/|\/?\*|--)/.test(line.text))
      .flatMap(({ text: code, line }) =>
        [...wordsOf(code)].flatMap((word) => byWord.get(word) ?? []).map((symbol) => ({ file, line, symbol })),
      );
    if (first) uses.push(first);
  }
  return uses;
}

/** In lower case, since a client calls the model `Order` by the name `order`. */
function wordsOf(text: string): Set<string> {
  return new Set(text.toLowerCase().match(/\w+/g));
}
