import { remember, groupBy } from '../../common/collections.ts';
import { blobOf } from '../../common/git/entry.ts';
import { nameOf } from '../../common/paths.ts';
import { decodeText } from '../../common/text.ts';
import type { BlobContent, BlobSource } from './blobs.ts';
import type { Snapshot } from './snapshot.ts';

/** Git's own default. */
const MIN_SIMILARITY = 0.5;
/** A line that more added files have than this, such as a licence header, says nothing about where a file went. */
const MAX_FILES_A_LINE = 16;
/** How many of the likeliest new files are compared in full with a removed one. */
const MAX_COMPARED = 8;
/** How many parts at the end of a path are looked up, so that `cart/index.ts` finds its namesake among many. */
const PATH_TAILS = [3, 2, 1];
const FILES_AT_ONCE = 64;

const QUOTED_PATH = /(["'])[^"'\n]*\/[^"'\n]*\1/g;

interface RenameOptions {
  /** Limits the old paths that are looked at. */
  sources?: readonly string[];
  /** A move changes a file's imports, which may be all that a small file has. This compares without their paths. */
  ignoresPaths?: boolean;
  /** Among more added files than this, only those with the name or the content of a removed one are read. */
  maxRead?: number;
}

interface File {
  path: string;
  blob: string;
  lines: Set<string>;
  size: number;
}

/**
 * The files that moved between two snapshots, new path by old path.
 * Comparing each removed file with each added one would be quadratic, so a file is compared only with the few that
 * share its content, the end of its path, or its rarer lines.
 */
export async function findRenames(
  before: Snapshot,
  after: Snapshot,
  blobs: BlobSource,
  { sources, ignoresPaths = false, maxRead = Infinity }: RenameOptions = {},
): Promise<Map<string, string>> {
  const changed = before.diff(after);
  const removedPaths = (sources ?? changed).filter((path) => before.has(path) && !after.has(path));
  let addedPaths = changed.filter((path) => !before.has(path));
  if (addedPaths.length > maxRead) {
    const marks = new Set(removedPaths.flatMap((path) => marksOf(before, path)));
    addedPaths = addedPaths.filter((path) => marksOf(after, path).some((mark) => marks.has(mark)));
  }
  const renames = new Map<string, string>();
  if (removedPaths.length === 0 || addedPaths.length === 0) return renames;

  const removed = await readFiles(before, removedPaths, blobs, ignoresPaths);
  const added = await readFiles(after, addedPaths, blobs, ignoresPaths);
  const byClue = new Map<string, File[]>();
  for (const file of added) for (const clue of cluesOf(file)) remember(byClue, clue, () => []).push(file);
  const pairs = removed.flatMap((from) =>
    likeliest(from, byClue).flatMap((to) => {
      const score = similarity(from, to);
      return score >= MIN_SIMILARITY ? [{ from, to, score: score + 0.01 * sharedTails(from, to) }] : [];
    }),
  );

  const taken = new Set<File>();
  const pair = (from: File, to: File | undefined): void => {
    if (!to || renames.has(from.path) || taken.has(to)) return;
    renames.set(from.path, to.path);
    taken.add(to);
  };
  for (const { from, to } of pairs.toSorted((a, b) => b.score - a.score)) pair(from, to);
  // Many copies of one file have no rare clue, and any of them will do.
  const copies = groupBy(added.filter((file) => !taken.has(file) && file.size > 0).toReversed(), ({ blob }) => blob);
  for (const from of removed) if (!renames.has(from.path)) pair(from, copies.get(from.blob)?.pop());
  return renames;
}

/** A file's blob, and its name without any extension. */
function marksOf(snapshot: Snapshot, path: string): string[] {
  return [blobOf(snapshot.get(path) ?? ''), nameOf(path).replace(/(?<=.)\..*/, '')];
}

async function readFiles(
  snapshot: Snapshot,
  paths: string[],
  blobs: BlobSource,
  ignoresPaths: boolean,
): Promise<File[]> {
  const read = async (path: string): Promise<File> => {
    const blob = blobOf(snapshot.get(path) ?? '');
    const lines = new Set(
      textOf(await blobs.read(blob), blob)
        .split('\n')
        .map((line) => (ignoresPaths ? line.replace(QUOTED_PATH, '') : line).trim())
        .filter(Boolean),
    );
    return { path, blob, lines, size: sizeOf(lines) };
  };
  const files: File[] = [];
  for (let at = 0; at < paths.length; at += FILES_AT_ONCE)
    files.push(...(await Promise.all(paths.slice(at, at + FILES_AT_ONCE).map(read))));
  return files;
}

/** An image is slow to decode and has no lines, so its id stands for its content. */
function textOf(content: BlobContent, blob: string): string {
  if (typeof content === 'string') return '';
  return decodeText(content.subarray(0, 8000)).includes('\0') ? blob : decodeText(content);
}

function tailsOf({ path }: File): string[] {
  return PATH_TAILS.map((count) => path.split('/').slice(-count).join('/'));
}

function sharedTails(a: File, b: File): number {
  const tails = tailsOf(b);
  return tailsOf(a).filter((tail) => tails.includes(tail)).length;
}

/** No line holds a line feed, so a path's tail cannot be taken for one. */
function cluesOf(file: File): Set<string> {
  return new Set([...file.lines, ...tailsOf(file).map((tail) => `\n${tail}`)]);
}

function likeliest(from: File, byClue: ReadonlyMap<string, File[]>): File[] {
  const weights = new Map<File, number>();
  for (const clue of cluesOf(from)) {
    const files = byClue.get(clue) ?? [];
    if (files.length <= MAX_FILES_A_LINE)
      for (const file of files) weights.set(file, (weights.get(file) ?? 0) + clue.length);
  }
  return [...weights]
    .toSorted(([, a], [, b]) => b - a)
    .slice(0, MAX_COMPARED)
    .map(([file]) => file);
}

/** The share of characters that stand in lines common to both. */
function similarity(a: File, b: File): number {
  const common = sizeOf([...a.lines].filter((line) => b.lines.has(line)));
  return common && common / Math.max(a.size, b.size);
}

function sizeOf(lines: Iterable<string>): number {
  return [...lines].reduce((sum, line) => sum + line.length, 0);
}
