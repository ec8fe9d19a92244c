// The names that subjects and bodies are made of.
import { unique } from '../../../common/collections.ts';
import { listOf } from '../../../common/messages/format.ts';
import { nameOf } from '../../../common/paths.ts';
import type { Declaration } from '../../graph/language.ts';
import { isComment, MAX_LINE_LENGTH } from '../code-clues.ts';
import type { Edit, Line } from '../edits.ts';
import { stemOf } from '../stems.ts';

const TEST_TITLE = /^(?:it|test|t\.Run)(?:\.\w+)*(?:\(.*?\))??\((['"`])((?:\\.|[^\\])+?)\1(?! ?\+)/;
/** No value that stands near such a word is repeated in a subject. */
export const SECRET_NAME = /secret|passw|token|key\b|credential/i;
const HEADING = /^#{1,6} +(.+)/;

/** Ways to name things in a sentence, fullest first. */
export function phrases(names: readonly string[], sentence: (list: string) => string): string[] {
  const distinct = unique(names);
  if (distinct.length === 0) return [];
  return [distinct.length === 3 ? 3 : 2, 1].map((limit) => sentence(listOf(distinct, limit)));
}

/** Says what was done in a place, such as a function. */
export type Phrase = (place: string) => string;

export function within(text: string): Phrase {
  return (place) => (place ? `${text} in ${place}` : text);
}

/** The first three names, then two, then one. The body of the message has them all. */
export function lists(names: readonly string[]): string[] {
  const distinct = unique(names);
  return unique([3, 2, 1].map((count) => listOf(distinct.slice(0, count)))).filter(Boolean);
}

/** As in "add the cart and order pages". */
export function named(names: readonly string[], noun: string, verb = 'add'): string[] {
  return lists(names).map((list) => `${verb} the ${list} ${noun}${list.includes(' ') ? 's' : ''}`);
}

/** A default export goes by its file's name, and loose statements by none. */
export function symbolNames({ path }: Edit, declarations: readonly Declaration[]): string[] {
  return declarations
    .filter(({ name }) => /^[\p{L}_$][\p{L}\d_$.]*$/u.test(name) && name !== '_')
    .map(({ name }) => (name === 'default' ? stemOf(path) : name));
}

/** A name that many files have comes with its folder. */
export function fileName(path: string): string {
  return /^(index\.|SKILL\.md$|main\.go$)/.test(nameOf(path)) ? path.split('/').slice(-2).join('/') : nameOf(path);
}

export function testTitles(lines: readonly Line[]): string[] {
  return lines.flatMap(({ text }, at) => {
    // A formatter puts a long title on a line of its own.
    const call = text.endsWith('(') ? text + (lines[at + 1]?.text ?? '') : text;
    return isComment(text) ? [] : (TEST_TITLE.exec(call.slice(0, MAX_LINE_LENGTH))?.[2] ?? []);
  });
}

export function headings(lines: readonly Line[]): string[] {
  return lines.flatMap(({ text }) => headingOf(text) ?? []);
}

/** The headings under which lines were added or removed. */
export function touchedSections({ before, after }: Edit): string[] {
  const sections = [after, before].flatMap(({ text, ownLines }) => {
    const own = new Set(ownLines.map(({ number }) => number));
    let [current, isFenced] = ['', false];
    return text.split('\n').flatMap((line, at) => {
      if (line.startsWith('```')) isFenced = !isFenced;
      if (!isFenced) current = headingOf(line) ?? current;
      return own.has(at + 1) && current ? [current] : [];
    });
  });
  return unique(sections);
}

function headingOf(line: string): string | undefined {
  const words = HEADING.exec(line.slice(0, MAX_LINE_LENGTH))?.[1]?.replace(/\]\([^)]*\)|\([^)]*\)|[[\]`*#]/g, '');
  return words?.trim() || undefined;
}
