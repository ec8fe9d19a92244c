import { blobOf, isFile } from '../../../common/git/entry.ts';
import { nameOf } from '../../../common/paths.ts';
import { decodeText } from '../../../common/text.ts';
import { isInstalled } from '../../graph/file-kinds.ts';
import type { BlobSource } from '../../repo/blobs.ts';
import type { Snapshot } from '../../repo/snapshot.ts';

/** Larger files are data or bundles, which nobody edits. */
const MAX_BYTES = 1024 * 1024;
const BINARY_NAME = /\.(png|jpe?g|gif|webp|avif|ico|woff2?|ttf|otf|pdf|zip|gz|mp[34]|webm|wasm)$/i;

export interface ChangedLine {
  number: number;
  /** Trimmed. */
  text: string;
}

export interface ChangedText {
  file: string;
  text: string;
  /** The lines that the other version has nowhere. */
  lines: ChangedLine[];
}

/**
 * The text files among `paths` as they are in `snapshot`, with what they have gained over `other`. A file whose text
 * fails `matters` is left out before its other version is read.
 */
export async function* changedTexts(
  blobs: BlobSource,
  { snapshot, other, paths }: { snapshot: Snapshot; other: Snapshot; paths: readonly string[] },
  matters: (text: string, file: string) => boolean,
): AsyncGenerator<ChangedText> {
  // A file that moved brings its old lines along.
  const removed = paths.filter((path) => !snapshot.has(path));
  const origins = new Map(removed.flatMap((path) => [[nameOf(path), path] as const, [other.get(path), path] as const]));
  for (const file of paths.filter((path) => !BINARY_NAME.test(path) && !isInstalled(path))) {
    const text = await textOf(blobs, snapshot, file);
    if (!text || !matters(text, file)) continue;
    const origin = other.has(file) ? file : (origins.get(snapshot.get(file)) ?? origins.get(nameOf(file)) ?? file);
    const old = new Set(linesOf(await textOf(blobs, other, origin)).map((line) => line.text));
    yield { file, text, lines: linesOf(text).filter((line) => !old.has(line.text)) };
  }
}

function linesOf(text: string): ChangedLine[] {
  return text.split('\n').map((line, at) => ({ text: line.trim(), number: at + 1 }));
}

/** Empty for what is absent, too large or no text. */
async function textOf(blobs: BlobSource, snapshot: Snapshot, path: string): Promise<string> {
  const entry = snapshot.get(path);
  const content = entry && isFile(entry) ? await blobs.read(blobOf(entry)) : 'absent';
  const text = typeof content === 'string' || content.length > MAX_BYTES ? '' : decodeText(content);
  return text.includes('\0') ? '' : text;
}
