import { isUtf8 } from 'node:buffer';
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { codeOf } from '../common/errors.ts';

/** Also true of a link that leads nowhere. */
export function exists(path: string): boolean {
  return orMissing(() => lstatSync(path)) !== undefined;
}

export function isLink(path: string): boolean {
  return orMissing(() => lstatSync(path))?.isSymbolicLink() === true;
}

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The path with its links resolved, as far as it exists. */
export function realPath(path: string): string {
  const parent = dirname(path);
  return orMissing(() => realpathSync(path)) ?? (parent === path ? path : join(realPath(parent), basename(path)));
}

/** A file's text, and the way back to its own bytes, which `decodeText` does not keep. */
export interface EditableText {
  text: string;
  encode(text: string): Buffer;
}

export function readEditable(path: string): EditableText | undefined {
  const bytes = orMissing(() => readFileSync(path));
  if (!bytes) return undefined;
  const isBigEndian = bytes[0] === 0xfe && bytes[1] === 0xff;
  const isWide = bytes.length % 2 === 0 && (isBigEndian || (bytes[0] === 0xff && bytes[1] === 0xfe));
  const encoding = isWide ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  const ordered = (buffer: Buffer): Buffer => (isWide && isBigEndian ? buffer.swap16() : buffer);
  const decoded = ordered(bytes).toString(encoding);
  const mark = decoded.startsWith('\ufeff') ? '\ufeff' : '';
  return { text: decoded.slice(mark.length), encode: (text) => ordered(Buffer.from(mark + text, encoding)) };
}

export function readText(path: string): string | undefined {
  return readEditable(path)?.text;
}

/** Writes in one step, so that a full disk or a kill leaves the old file. Links stay, and so does the mode if none is given. */
export function replaceFile(path: string, content: string | Buffer, mode?: number): void {
  const file = realPath(path);
  const draft = `${file}.${process.pid}.tmp`;
  const keptMode = mode === undefined ? orMissing(() => statSync(file))?.mode : undefined;
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(draft, content, { mode: mode ?? keptMode });
    if (keptMode !== undefined) chmodSync(draft, keptMode);
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

function orMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP'].includes(codeOf(error) ?? '')) return undefined;
    throw error;
  }
}
