import { entryOf, type Entry } from './entry.ts';

/** Options that make a raw diff independent of the user's configuration. */
export const RAW_DIFF = ['--raw', '-z', '--no-renames', '--no-abbrev', '--ignore-submodules=none'];

/** One line of a raw diff, `:oldmode newmode oldid newid status`, as the new entry. */
export function entryOfRawDiff(line: string): Entry | undefined {
  const [, mode = '', , id = ''] = line.split(' ');
  return mode === '000000' ? undefined : entryOf(mode, id);
}
