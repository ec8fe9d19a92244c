// What an author wrote for the users of a release: a changeset, or a new entry of a changelog.
import { parseHeader } from '../../common/messages/format.ts';
import { nameOf } from '../../common/paths.ts';
import { MAX_LINE_LENGTH } from './code-clues.ts';
import type { Edit } from './edits.ts';

const CHANGESET = /(^|\/)\.changeset\/(?!README\.)[^/]+\.md$/;
const FRONT_MATTER = /^---\r?\n([^]*?)^---\s+(\S[^]*)/m;
const BUMP = /^['"]?([^'"\s:]+)['"]? *: *['"]?(patch|minor|major)/gm;
/** Comments, samples of code, the marks of quotes, and headings such as "Bug fixes". A longer heading loses only its mark. */
const MARKUP = /<!--[^]*?-->|^```[^]*?^```|^> ?(\[!\w+\])?|^#+ (\S+( \S+)?\r?$)?/gm;
const CHANGELOG = /^(changelog|changes|history|news)\b/i;
const TYPES_BY_HEADING: [RegExp, string][] = [
  [/fix|security/i, 'fix'],
  [/added|feature/i, 'feat'],
  [/performance/i, 'perf'],
];
/** Without a label or such a heading, a note's own words tell. The first match counts. */
const TYPES_BY_WORDING: [RegExp, string][] = [
  [/^fix(e[sd])?\b/i, 'fix'],
  [/^(add(s|ed)?|new|support(s|ed)?)\b/i, 'feat'],
  [/^(\w+ )?(improve|optimi[sz]e|spe+d|reduce)[^.]*\b(performance|speed|faster|overhead)\b|^spe+d up\b/i, 'perf'],
];
/** More new lines than this are the notes of a release, and not of one change. */
const MAX_NOTES = 2;
const MAX_ENTRY_LINES = 4;

export interface Note {
  /** Its first paragraph, without a label such as `fix(cart):`. */
  text: string;
  /** Where its label, its bump, its heading or its first word tells. */
  type: string | undefined;
  /** That of its label. */
  scope?: string | null;
  /** It promises users nothing new. */
  isPatch?: boolean;
  /** It has a `major` bump, or a `!` in its label. */
  isBreaking?: boolean;
  /** The packages that a changeset bumps. */
  packages: string[];
  /** The name of a changeset's file, without its extension. */
  name?: string;
}

export function isChangeset({ path, status }: Pick<Edit, 'path' | 'status'>): boolean {
  return status === 'added' && CHANGESET.test(path);
}

/** The note on `code` that `company` brings, unless it brings many. */
export function noteIn(company: readonly Edit[], code: readonly Edit[] = []): Note | undefined {
  const names = new Set(code.flatMap(({ packageName }) => packageName ?? []));
  const isAboutCode = ({ packages }: Note): boolean =>
    names.size === 0 || packages.length === 0 || packages.some((name) => names.has(name));
  const notes = company
    .flatMap((edit) => (isChangeset(edit) ? changesetIn(edit) : entriesIn(edit)))
    .filter(isAboutCode);
  return notes.length <= MAX_NOTES ? notes[0] : undefined;
}

function changesetIn({ path, after }: Edit): Note[] {
  const [, matter = '', body] = FRONT_MATTER.exec(after.text.slice(0, 8000)) ?? [];
  if (!body) return [];
  const bumps = [...matter.matchAll(BUMP)];
  const [paragraph = ''] = body
    .replace(MARKUP, '')
    .trim()
    .replace(/^[-*] /, '')
    .split(/\n\s*(?:\n|[-*] )/, 1);
  const whole = paragraph.replace(/\s+/g, ' ').trim().slice(0, MAX_LINE_LENGTH);
  const label = parseHeader(whole);
  const text = label?.subject || whole;
  const isPatch = bumps.every(([, , bump]) => bump === 'patch');
  const worded = typeByWording(text);
  const type =
    /^(feat|fix|perf|refactor)$/.exec(label?.type.toLowerCase() ?? '')?.[0] ??
    // A patch that adds something has as often cured a fault as brought a feature.
    (worded === 'feat' && isPatch ? undefined : worded) ??
    (bumps.some(([, , bump]) => bump === 'minor') ? 'feat' : undefined);
  const packages = bumps.map(([, name = '']) => name);
  const name = nameOf(path).replace(/\.md$/, '');
  const isBreaking = bumps.some(([, , bump]) => bump === 'major') || (label !== undefined && /^[^:]+!:/.test(whole));
  return [{ text, type, scope: label?.scope, isPatch: isPatch && worded !== 'feat', isBreaking, packages, name }];
}

function entriesIn({ path, status, after }: Edit): Note[] {
  if (!CHANGELOG.test(nameOf(path)) || status !== 'changed') return [];
  const entries = after.ownLines.filter(({ text }) => /^[-*] /.test(text)).slice(0, MAX_NOTES + 1);
  const lines = after.text.split('\n');
  return entries.map(({ number, text: first }) => {
    const heading = lines.slice(0, number).findLast((line) => line.startsWith('#')) ?? '';
    const following = lines.slice(number, number + MAX_ENTRY_LINES);
    const end = following.findIndex((line) => !/^\s+[^\s*-]/.test(line));
    const wrapped = following.slice(0, end < 0 ? undefined : end).map((line) => line.trim());
    const text = [first.slice(2), ...wrapped]
      .join(' ')
      .slice(0, MAX_LINE_LENGTH)
      .replace(/^(PR )?(\[#\d+\]\([^)]*\)|#\d+):? /, '');
    const type = TYPES_BY_HEADING.find(([pattern]) => pattern.test(heading))?.[1] ?? typeByWording(text);
    return { text, type, packages: [] };
  });
}

function typeByWording(text: string): string | undefined {
  return TYPES_BY_WORDING.find(([pattern]) => pattern.test(text))?.[1];
}
