// Go has no titles but the names of its tests, their comments, and the names of the cases in a table.
import type { Edit } from '../edits.ts';
import { stemOf } from '../stems.ts';
import { isThirdPerson, isVerb } from './sentences.ts';
import { paragraphsOf } from './stated.ts';
import { testTitles } from './wording.ts';

/** With such a word in front, a few words name a case. */
const QUALITY =
  /^(empty|nil|invalid|missing|single|many|some|same|multiple|duplicate|unknown|nested|negative|relative|absolute|concurrent|large|long|custom|mixed|un\w+able|(non|re|pre)-.+|\w{3,}ed)$/;
const CIRCUMSTANCE = /^(with|without|when|on|after|during)$/;

export function goTitlesIn(edit: Edit, code: readonly Edit[]): string[] {
  const { ownLines } = edit.after;
  const described = paragraphsOf(edit).flatMap(
    ({ text }) => /^Test\w+ (?:tests|verifies|checks|ensures|asserts) that (.+)/.exec(text)?.[1] ?? [],
  );
  const cases = ownLines.flatMap(({ text }) => /^(?:name|desc): +"(.+)",$/.exec(text)?.[1] ?? []);
  // A name begins with what is tested, as in TestRouteHeadersWithEmptyValue, and only the rest is news.
  const tested = new Set(
    [edit, ...code].flatMap(({ path, symbols }) => [
      ...wordsOfName(stemOf(path)),
      ...(path === edit.path ? [] : [...symbols.added, ...symbols.changed]).flatMap(({ name }) => wordsOfName(name)),
    ]),
  );
  const names = edit.symbols.added.flatMap(({ name }) => titleOfName(name, tested) ?? []);
  const rows = [...testTitles(ownLines), ...cases];
  // Among several rows of a table, a word or two only tell one from the next, as "single license" does.
  const isTelling = (row: string): boolean => rows.length === 1 || row.split(' ').length > 2;
  return [...described, ...names, ...rows.filter(isTelling)];
}

/** Most names are a heap of nouns, which makes no sentence. Only one that has a verb or names a case is read. */
function titleOfName(name: string, tested: ReadonlySet<string>): string | undefined {
  const words = /^Test[A-Z_]/.test(name) ? wordsOfName(name.replace(/^Test([A-Za-z\d]+_)?/, '')) : [];
  const isNews = (word: string): boolean => !tested.has(word) && !tested.has(word.replace(/s$/, ''));
  const start = words.findIndex((word) => isNews(word) || /^(multiple|duplicate|empty|missing)$/.test(word));
  const rest = (start < 0 ? '' : words.slice(start).join(' ')).replace(/\b(re|non|pre|sub) /g, '$1-').split(' ');
  if (rest.includes('and') || rest.at(-1) === 'once') return undefined;
  const hasVerb = (word: string, at: number): boolean =>
    isThirdPerson(word) ||
    (/^(does|should|is|are)$/.test(word) && at > 0) ||
    (word === 'not' && isVerb(rest[at + 1] ?? ''));
  if (rest.slice(0, -1).some(hasVerb)) return rest.join(' ');
  const at = rest.findIndex((word) => QUALITY.test(word) || CIRCUMSTANCE.test(word));
  if (at < 0 || at === rest.length - 1) return undefined;
  const title = rest.slice(at).join(' ');
  // "after write" needs the word before it, to say what comes after a write.
  if (/^(after|during) /.test(title)) return start + at > 0 ? `${words[start + at - 1]} ${title}` : undefined;
  return title.replace(/^without /, 'missing ');
}

function wordsOfName(name: string): string[] {
  const words = name.match(/(?<![A-Z])[EV][A-Z][a-z]+|[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? [];
  return words.map((word) => (/^[A-Z]{2}/.test(word) ? word : word.toLowerCase()));
}
