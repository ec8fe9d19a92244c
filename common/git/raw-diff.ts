import { entryOf, type Entry } from './entry.ts';
import { splitNul, type RepoLocation } from './run.ts';

/** Options that make a raw diff independent of the user's configuration. */
export const RAW_DIFF = ['--raw', '-z', '--no-renames', '--no-abbrev', '--ignore-submodules=none'];

const EMPTY_TREES = {
  sha1: '4b825dc642cb6eb9a060e54bf8d69288fbee4904',
  sha256: '6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321',
};

/** What stands in for a commit where there is none. Git knows this tree without having stored it. */
export function emptyTreeOf({ objectFormat }: RepoLocation): string {
  return EMPTY_TREES[objectFormat];
}

/** Each path of a raw diff, with its line. */
export function linesOfRawDiff(output: string): [path: string, line: string][] {
  const fields = splitNul(output);
  return Array.from({ length: fields.length / 2 }, (_, at) => [fields[2 * at + 1] ?? '', fields[2 * at] ?? '']);
}

/** One line of a raw diff, `:oldmode newmode oldid newid status`, as the new entry. */
export function entryOfRawDiff(line: string): Entry | undefined {
  const [, mode = '', , id = ''] = line.split(' ');
  return mode === '000000' ? undefined : entryOf(mode, id);
}
