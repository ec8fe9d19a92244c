import { nameOf } from '../../../common/paths.ts';
import type { Edit } from '../edits.ts';
import type { Clue } from './clues.ts';
import type { Evidence } from './evidence.ts';

/** The clues that mean something to a reader, the most convincing first. Links explain themselves. */
const REMARKS: [Clue, string][] = [
  ['staged', 'were staged together'],
  ['sameEdit', 'get the same edit'],
  ['newNames', 'gain or lose the same names'],
  ['fixture', 'lie in one new fixture'],
  ['name', 'are named alike'],
  ['history', 'often change together'],
  ['words', 'use the same rare words'],
];
const WORTH_TELLING = 0.3;

/** Why these edits were taken for one piece of work. Each remark brings in a file that none before it named. */
export function explainTopic(edits: readonly Edit[], evidence: Evidence): string[] {
  const inside = new Set(edits);
  const named = new Set<string>();
  const remarks: string[] = [];
  for (const [clue, remark] of REMARKS) {
    for (const a of edits) {
      for (const [b, clues] of evidence.pairs.get(a) ?? []) {
        if (!inside.has(b) || a.path === b.path || (clues[clue] ?? 0) < WORTH_TELLING) continue;
        if (named.has(a.path) && named.has(b.path)) continue;
        named.add(a.path).add(b.path);
        const names = nameOf(a.path) === nameOf(b.path) ? [a.path, b.path] : [nameOf(a.path), nameOf(b.path)];
        remarks.push(`${names.join(' and ')} ${remark}`);
      }
    }
  }
  return remarks;
}
