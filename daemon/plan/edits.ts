import { diffArrays } from 'diff';
import { blobOf, isSubmodule } from '../../common/git/entry.ts';
import { decodeText } from '../../common/text.ts';
import type { Hunk } from '../check/hunks/file-hunks.ts';
import type { FileKind } from '../graph/file-kinds.ts';
import type { Declaration } from '../graph/language.ts';
import type { View } from '../graph/view.ts';
import type { BlobSource } from '../repo/blobs.ts';
import { findRenames } from '../repo/renames.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { kindsForPlanning } from './samples.ts';
import { vendorListings } from './vendored.ts';

const MAX_TEXT_BYTES = 1024 * 1024;
/** Comparing two texts costs the square of this. */
const MAX_DIFFERING_LINES = 200;
const MAX_BLOCK_LINES = 2000;

export interface Line {
  number: number;
  /** Trimmed. */
  text: string;
}

export interface Version {
  /** Empty for a file that is absent, binary, huge or a lockfile. */
  text: string;
  declarations: readonly Declaration[];
  /** The lines that the other version lacks. */
  ownLines: Line[];
  /** The numbers of the lines inside a block comment, which need not begin with a star. */
  blockComments: ReadonlySet<number>;
}

/** What happened to one file or, in a plan by hunks, to one piece of it. */
export interface Edit {
  path: string;
  /** Where it was before: `path`, unless it moved. */
  from: string;
  status: 'added' | 'changed' | 'moved' | 'removed';
  kind: FileKind;
  before: Version;
  after: Version;
  symbols: Record<'added' | 'changed' | 'removed', Declaration[]>;
  /** Set when the executable bit is all that changed. */
  becomes?: 'executable' | 'not executable';
  isSubmodule: boolean;
  /** The files that it refers to. */
  dependencies: readonly string[];
  /** The name of the npm package that it lies in. It is only looked up where a changeset may name it. */
  packageName?: string;
  /** Set in a plan by hunks. */
  hunk?: Hunk;
  /** The edit of the whole file, where this is one of several pieces. */
  whole?: Edit;
}

export function pathsOf({ from, path }: Edit): string[] {
  return from === path ? [path] : [from, path];
}

/** One edit for each file that differs, sorted by path. */
export async function readEdits(before: View, after: View, blobs: BlobSource): Promise<Edit[]> {
  const renames = await findRenames(before.snapshot, after.snapshot, blobs);
  const origins = new Map(Array.from(renames, ([from, to]) => [to, from]));
  const kindOf = kindsForPlanning(after.languages.kinds, after.snapshot);
  const edits: Edit[] = [];
  const paths = before.snapshot.diff(after.snapshot);
  const listingOf = vendorListings(paths);
  for (const path of paths) {
    if (renames.has(path)) continue;
    const from = origins.get(path) ?? path;
    const kind = listingOf(path) ? 'lockfile' : kindOf(path);
    const [oldEntry, newEntry] = [before.snapshot.get(from), after.snapshot.get(path)];
    const [oldText, newText] =
      kind === 'lockfile'
        ? ['', '']
        : await Promise.all([textOf(before.snapshot, from, blobs), textOf(after.snapshot, path, blobs)]);
    const [oldLines, newLines] = differingLines(oldText, newText);
    const [wasExecutable, isExecutable] = [oldEntry, newEntry].map((entry) => entry?.startsWith('x:'));
    const isModeOnly = oldText !== '' && oldText === newText && wasExecutable !== isExecutable;
    // Against a version that could not be read, every symbol would look new or gone.
    const isRead = !before.whyUnreadable(from) && !after.whyUnreadable(path);
    const [oldSymbols, newSymbols] = isRead ? [before.declarations(from), after.declarations(path)] : [[], []];
    edits.push({
      path,
      from,
      status: from !== path ? 'moved' : !oldEntry ? 'added' : newEntry ? 'changed' : 'removed',
      kind,
      before: versionOf(oldText, oldSymbols, linesBeyond(oldLines, newLines)),
      after: versionOf(newText, newSymbols, linesBeyond(newLines, oldLines)),
      symbols: compareSymbols(oldSymbols, newSymbols),
      becomes: isModeOnly ? (isExecutable ? 'executable' : 'not executable') : undefined,
      isSubmodule: isSubmodule(newEntry ?? oldEntry ?? ''),
      dependencies: after.dependencies(path),
    });
  }
  return edits;
}

function versionOf(text: string, declarations: readonly Declaration[], ownLines: Line[]): Version {
  const blockComments = new Set<number>();
  let isInside = false;
  for (const [at, line] of (text.includes('/*') ? text.split('\n') : []).entries()) {
    if (isInside) blockComments.add(at + 1);
    isInside = (isInside || /^\s*\/\*/.test(line)) && !line.includes('*/');
  }
  return { text, declarations, ownLines, blockComments };
}

/** The lines of a version that are its own and lie in `declaration`. */
export function ownLinesIn(version: Version, declaration: Declaration): Line[] {
  const end = lineAfter(version, declaration);
  return version.ownLines.filter(({ number }) => number >= declaration.line && number < end);
}

/** From the declaration's first line up to the next one's. */
export function linesOfDeclaration(version: Version, declaration: Declaration): string[] {
  return version.text.split('\n').slice(declaration.line - 1, lineAfter(version, declaration) - 1);
}

/** The lines that open the blocks around the line of this number, the innermost first. */
export function openersOf(lines: readonly string[], number: number): string[] {
  const openers: string[] = [];
  let depth = lines[number - 1]?.search(/\S/) ?? 0;
  for (let at = number - 2; at >= Math.max(0, number - MAX_BLOCK_LINES) && depth > 0; at--) {
    const line = lines[at] ?? '';
    const indent = line.search(/[^\s)\]}]/);
    if (indent < 0 || indent >= depth || /^\s*[)\]}]/.test(line)) continue;
    openers.push(line);
    depth = indent;
  }
  return openers;
}

function lineAfter({ declarations }: Version, declaration: Declaration): number {
  return declarations.reduce((least, { line }) => (line > declaration.line ? Math.min(least, line) : least), Infinity);
}

export async function textOf(snapshot: Snapshot, path: string, blobs: BlobSource): Promise<string> {
  const entry = snapshot.get(path);
  if (!entry || isSubmodule(entry)) return '';
  const content = await blobs.read(blobOf(entry));
  const text = typeof content === 'string' || content.length > MAX_TEXT_BYTES ? '' : decodeText(content);
  return text.includes('\0') ? '' : text;
}

export function linesOf(text: string): Line[] {
  return text.split('\n').map((line, at) => ({ number: at + 1, text: line.trim() }));
}

/**
 * The lines of each text that a diff shows, or all of them if it would be long. Without it, a new `return nil` could not
 * be told from the old ones, and would be put down to the last function that has one.
 */
export function differingLines(oldText: string, newText: string): [Line[], Line[]] {
  const [old, fresh] = [linesOf(oldText), linesOf(newText)];
  const textsOf = (lines: Line[]): string[] => lines.map(({ text }) => text);
  const changes =
    oldText && newText && diffArrays(textsOf(old), textsOf(fresh), { maxEditLength: MAX_DIFFERING_LINES });
  if (!changes) return [old, fresh];
  const differing: [Line[], Line[]] = [[], []];
  let [oldAt, newAt] = [0, 0];
  for (const { added, removed, count } of changes) {
    if (removed) differing[0].push(...old.slice(oldAt, oldAt + count));
    if (added) differing[1].push(...fresh.slice(newAt, newAt + count));
    if (!added) oldAt += count;
    if (!removed) newAt += count;
  }
  return differing;
}

/** Order is ignored, which is close enough for a message and takes linear time. */
export function linesBeyond(lines: readonly Line[], others: readonly Line[]): Line[] {
  const spare = new Map<string, number>();
  for (const { text } of others) spare.set(text, (spare.get(text) ?? 0) + 1);
  return lines.filter(({ text }) => {
    const count = spare.get(text) ?? 0;
    spare.set(text, count - 1);
    return count <= 0 && text !== '';
  });
}

function compareSymbols(before: readonly Declaration[], after: readonly Declaration[]): Edit['symbols'] {
  const old = new Map(before.map((declaration) => [declaration.name, declaration]));
  const kept = new Set(after.map(({ name }) => name));
  return {
    added: after.filter(({ name }) => !old.has(name)),
    changed: after.filter(({ name, hash }) => (old.get(name)?.hash ?? hash) !== hash),
    removed: before.filter(({ name }) => !kept.has(name)),
  };
}
