import { hashText } from '../../graph/hash.ts';
import type { Facts } from '../../graph/language.ts';
import { factsOf, lineFinder } from '../../graph/pointers/pointer.ts';
import { SNAPSHOTS, type SnapshotPointer } from './linker.ts';

const MATCHER =
  /\.(?:to(?:ThrowErrorMatching|Match)Snapshot\(|toMatchFileSnapshot\(\s*['"]([^'"\n]{1,500})['"]\s*[,)])/g;

export function extract(text: string, dialect: string): Facts {
  if (dialect === 'snapshot') {
    const hash = hashText(text.replaceAll('\r\n', '\n'));
    return { ...factsOf([]), declarations: [{ name: SNAPSHOTS, kind: 'snapshot', line: 1, exported: false, hash }] };
  }
  const lineAt = lineFinder(text);
  return factsOf(
    Array.from(text.matchAll(MATCHER), ({ 1: file, index }): SnapshotPointer => {
      return { kind: file === undefined ? 'beside' : 'file', target: file ?? '', line: lineAt(index) };
    }),
  );
}
