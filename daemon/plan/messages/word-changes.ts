// What the words of the changed lines tell of text that we cannot read as code: prose, comments and configuration.
import { distance } from 'fastest-levenshtein';
import { MAX_LINE_LENGTH } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { fileName, lists } from './wording.ts';

const LINK = /https?:[^\s)>'"]+/g;
const MAX_LINES = 40;

function textOfLines(edits: readonly Edit[], side: 'before' | 'after'): string {
  const lines = edits.flatMap((edit) => edit[side].ownLines).slice(0, MAX_LINES);
  return lines.map(({ text }) => text.slice(0, MAX_LINE_LENGTH)).join('\n');
}

/** Says so if nothing changed but links, or the spelling of words. */
export function correctionOf(edits: readonly Edit[]): string | undefined {
  const [old, fresh] = [textOfLines(edits, 'before'), textOfLines(edits, 'after')];
  if (old === fresh || fresh.split('\n').length >= MAX_LINES) return undefined;
  if (old.replace(LINK, '') === fresh.replace(LINK, ''))
    return fresh.match(LINK)?.length === 1 ? 'update a link' : 'update links';
  const [before = [], after = []] = [old, fresh].map((text) => text.match(/[\p{L}\d]+/gu) ?? []);
  if (before.length !== after.length) return undefined;
  const pairs = before.map((word, at) => [word, after[at] ?? ''] as const).filter(([a, b]) => a !== b);
  const isTypo = ([a, b]: readonly [string, string]): boolean =>
    !/\d/.test(a + b) && distance(a, b) <= Math.min(2, Math.max(a.length, b.length) / 2);
  if (pairs.length === 0 || !pairs.every(isTypo)) return undefined;
  return pairs.length === 1 ? 'fix a typo' : 'fix typos';
}

/** For a script or a configuration in which a few names come or go. Text in quotes may be a secret, and is left out. */
export function namesSwappedIn(edits: readonly Edit[]): string[] {
  const [only] = edits.length === 1 && edits[0]?.status === 'changed' ? edits : [];
  if (!only || only.after.declarations.length === 0) return [];
  const namesIn = (text: string): string[] =>
    text.replace(/'.*'|".*"|`.*`|\/\/.*/g, '').match(/[A-Za-z]\w{3,}(?=\(|:)/g) ?? [];
  const beyond = (side: 'before' | 'after', other: string): string[] =>
    namesIn(textOfLines(edits, side)).filter((name) => !other.includes(name));
  const [lost, gained] = [beyond('before', only.after.text), beyond('after', only.before.text)];
  const name = fileName(only.path);
  if (lost[0] && gained[0]) return [` in ${name}`, ''].map((place) => `replace ${lost[0]} with ${gained[0]}${place}`);
  return [
    ...lists(gained).map((list) => `add ${list} to ${name}`),
    ...lists(lost).map((list) => `remove ${list} from ${name}`),
  ];
}
