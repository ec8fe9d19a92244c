// What a test or a page of docs says that it is about. Its lines may use many symbols, but its title names the one.
import { unique } from '../../../common/collections.ts';
import { MAX_LINE_LENGTH } from '../code-clues.ts';
import { openersOf, type Edit } from '../edits.ts';
import { touchedSections } from '../messages/wording.ts';
import { stemOf } from '../stems.ts';
import { MAX_LINES, namesIn, partsOf } from './words.ts';

const GO_TEST = /^(?:Test|Example|Benchmark)_?(.+)/;
const TITLE = /^\s*(?:describe|it|test)\S*\((['"`])(.+?)\1/;
/** In a longer title, a plain word such as "total" is seldom meant as a name. */
const MAX_NAMING_WORDS = 2;

/** The names in the titles of an edit's tests and of the suites around them, or in its page's name and headings. */
export function titledNames(edit: Edit, linesOf: (text: string) => readonly string[]): string[] {
  const { kind, path, after, symbols } = edit;
  if (kind === 'docs') return [stemOf(path), ...stemOf(path).split('-'), ...touchedSections(edit).flatMap(namesIn)];
  const functions = [...symbols.added, ...symbols.changed].flatMap(({ name }) => GO_TEST.exec(name)?.[1] ?? []);
  const own = after.ownLines.slice(0, MAX_LINES);
  const lines = [...own.map(({ text }) => text), ...(own[0] ? openersOf(linesOf(after.text), own[0].number) : [])];
  const titles = lines.map((line) => namesIn(TITLE.exec(line.slice(0, MAX_LINE_LENGTH))?.[2] ?? ''));
  return unique([
    ...functions.flatMap((name) => name.split('_')),
    ...titles.flatMap((names) => names.filter((name) => names.length <= MAX_NAMING_WORDS || partsOf(name).length > 1)),
  ]);
}
