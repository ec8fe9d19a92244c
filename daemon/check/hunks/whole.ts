// Which files stay whole, and the form in which git would store the others.
import { git, splitNul, type RepoLocation } from '../../../common/git/run.ts';
import type { WholeReason } from '../../../common/reports/plan.ts';
import type { BlobContent } from '../../repo/blobs.ts';

const MAX_BYTES = 1024 * 1024;
const ATTRIBUTES = ['filter', 'ident', 'working-tree-encoding', 'diff', 'linguist-generated', 'text', 'eol'];
const GENERATED_NAME = /\.(min|gen|generated|pb)\.\w+$|\.(js|css)\.map$/;
const GENERATED_MARK = /^\W*(code generated .*do not edit|@generated\b|(this file (is|was) )?auto-?generated\b)/im;

/** What git's attributes and settings say of one path. */
export interface Handling {
  whole: WholeReason | undefined;
  /** When `git add` turns CRLF into LF. With `auto`, a file that is stored with CRLF keeps it. */
  normalizes: 'always' | 'auto' | 'never';
}

export async function readHandling(location: RepoLocation, paths: readonly string[]): Promise<Map<string, Handling>> {
  if (paths.length === 0) return new Map();
  const [listing, autocrlf] = await Promise.all([
    git(location, ['check-attr', '-z', '--stdin', ...ATTRIBUTES], { input: paths.map((path) => `${path}\0`).join('') }),
    git(location, ['config', '--type=bool-or-str', 'core.autocrlf'], { okCodes: [1] }),
  ]);
  const fields = splitNul(listing);
  return new Map(
    paths.map((path, at) => {
      const [filter, ident, encoding, diff, generated, text, eol] = ATTRIBUTES.map(
        (_, offset) => fields[3 * (at * ATTRIBUTES.length + offset) + 2],
      );
      let whole: Handling['whole'];
      if ([filter, ident, encoding].some(isSet)) whole = 'filtered';
      else if (isSet(generated) || GENERATED_NAME.test(path)) whole = 'generated';
      else if (diff === 'unset') whole = 'binary';
      const isAuto = text === 'auto' || (text === 'unspecified' && !isSet(eol) && /^(true|input)/.test(autocrlf));
      const normalizes = isAuto ? 'auto' : text === 'set' || (text !== 'unset' && isSet(eol)) ? 'always' : 'never';
      return [path, { whole, normalizes }];
    }),
  );
}

/** Whether its name or its first lines say that a tool wrote the file. */
export function isGenerated(path: string, text: string): boolean {
  return GENERATED_NAME.test(path) || hasGeneratedMark(text);
}

function hasGeneratedMark(text: string): boolean {
  return GENERATED_MARK.test(text.slice(0, 1000));
}

function isSet(value: string | undefined): boolean {
  return !['unspecified', 'unset', 'false', undefined].includes(value);
}

/** Both versions as git would store them, read as Latin-1, or why the file stays whole. */
export function textsToCut(
  before: BlobContent,
  after: BlobContent,
  normalizes: Handling['normalizes'],
): { before: string; after: string } | WholeReason {
  if (before === 'absent' || after === 'absent') return 'unreadable';
  if (typeof before === 'string' || typeof after === 'string' || Math.max(before.length, after.length) > MAX_BYTES)
    return 'large';
  // UTF-16 is among these, as it is for git.
  if (before.includes(0) || after.includes(0)) return 'binary';
  const [old, fresh] = [before.toString('latin1'), after.toString('latin1')];
  if (hasGeneratedMark(fresh)) return 'generated';
  // Git takes a file with a lone CR for binary, unless it is told otherwise.
  const converts =
    normalizes === 'always' || (normalizes === 'auto' && !old.includes('\r\n') && !/\r(?!\n)/.test(fresh));
  const stored = converts ? fresh.replaceAll('\r\n', '\n') : fresh;
  // A mix of two such versions would have line ends of both kinds.
  if (old.includes('\r\n') !== stored.includes('\r\n')) return 'rewritten';
  return { before: old, after: stored };
}
