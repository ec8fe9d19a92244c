import { isAscii, isUtf8, transcode } from 'node:buffer';

/** Decodes a file as people save it: UTF-8 or UTF-16, with or without a byte-order mark, or a legacy code page. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = wideEncodingOf(bytes);
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  if (isAscii(bytes)) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  // This takes about half the time of a decoder, which must be ready for a fault at each byte.
  if (isUtf8(bytes))
    return transcode(bytes, 'utf8', 'utf16le')
      .toString('utf16le')
      .replace(/^\ufeff/, '');
  const text = new TextDecoder().decode(bytes);
  // A stray byte does not make a file another encoding. Failing that, any single-byte page keeps the ASCII of code.
  const isMostlyUtf8 = text.split(/[\u0080-\ufffc]/).length >= text.split('\ufffd').length;
  return isMostlyUtf8 ? text : new TextDecoder('windows-1252').decode(bytes);
}

function wideEncodingOf([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

/** The 1-based line that holds `offset`. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A pattern that matches exactly this text. */
export function escapeRegExp(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
}
