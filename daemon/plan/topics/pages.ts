// Which code a page of docs is about, by its name and its headings. Prose shares few words with the lines of its code.
import { unique } from '../../../common/collections.ts';
import { folderOf, nameOf } from '../../../common/paths.ts';
import type { Edit } from '../edits.ts';
import { CONTAINER } from '../messages/scope-habits.ts';
import { touchedSections } from '../messages/wording.ts';
import { stemOf } from '../stems.ts';

/** A longer heading is a sentence, and any one of its words says little. */
const MAX_HEADING_WORDS = 2;

/** What a page is called, and the sections of it that changed. */
export function subjectsOfPage(page: Edit): string[] {
  const headings = touchedSections(page).map((title) => title.match(/[\p{L}\d_-]+/gu) ?? []);
  const short = headings.filter((words) => words.length <= MAX_HEADING_WORDS);
  return unique([stemOf(page.path), ...short.flatMap((words) => [words[0] ?? '', words.join('')])].map(rootOf));
}

/** What a page would call this file of code. */
export function subjectsOfCode(path: string): string[] {
  const names = [stemOf(path), nameOf(folderOf(path))];
  return unique(names.filter((name) => name !== '' && !CONTAINER.test(name)).map(rootOf));
}

/** The same for `publish`, "Publishers" and "publishing". */
function rootOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/[_-]/g, '')
    .replace(/(?<=...)(ers?|ing|es?|s)$/, '');
}
