// Two versions of a file as one list of lines, from which any mix of them can be made. The engine verifies such a mix
// and the client stores it, so both must make it with this one function.

/** Text here is bytes read as Latin-1, with their line ends, so that no encoding is altered. */
export interface Row {
  text: string;
  /** Absent for text that both versions have. */
  change?: { side: 'removed' | 'added'; hunk: string };
}

/** The older version, with the hunks applied that `isTaken` picks by id. */
export function composeRows(rows: readonly Row[], isTaken: (hunk: string) => boolean): Buffer {
  const kept = rows.filter(({ change }) => !change || isTaken(change.hunk) === (change.side === 'added'));
  const lineEnd = rows.some(({ text }) => text.endsWith('\r\n')) ? '\r\n' : '\n';
  // A last line without a newline needs one once something follows it.
  const isOpen = (text: string, at: number): boolean =>
    at < kept.length - 1 && !text.endsWith('\n') && !(at === 0 && text === BYTE_ORDER_MARK);
  return Buffer.from(kept.map(({ text }, at) => (isOpen(text, at) ? text + lineEnd : text)).join(''), 'latin1');
}

/** It is a row of its own, so that it stays in front of whichever line comes first. */
export const BYTE_ORDER_MARK = '\xef\xbb\xbf';
