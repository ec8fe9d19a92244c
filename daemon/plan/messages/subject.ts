import { isRecord, unique } from '../../../common/collections.ts';
import { parseJson } from '../../../common/json.ts';
import { parseHeader } from '../../../common/messages/format.ts';
import { folderOf, nameOf } from '../../../common/paths.ts';
import { plural } from '../../../common/text.ts';
import { differsInLintOnly, isCommentOnly } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { entriesOf, releaseOf, type EntryChange } from '../entries.ts';
import type { PastCommit } from '../history.ts';
import type { Link } from '../links.ts';
import { isChangeset, noteIn } from '../notes.ts';
import type { Refactorings } from '../refactorings.ts';
import { mainCode } from '../samples.ts';
import { stemOf } from '../stems.ts';
import { firstFitting, vaguely, type Candidate, type Subject } from './candidates.ts';
import { codeSubjects } from './code-subject.ts';
import { commentOnlySubjects } from './comment-subjects.ts';
import { dependencySubjects } from './dependency-subjects.ts';
import type { WholeFolder } from './folders.ts';
import { noteSubjects } from './note-subjects.ts';
import { correctionOf, namesSwappedIn } from './word-changes.ts';
import { fileName, headings, lists, named, phrases, symbolNames, testTitles, touchedSections } from './wording.ts';

/** What a subject is about. */
export interface Topic {
  type: string;
  scope: string | null;
  /** Those of the commit's edits that have its type. */
  edits: readonly Edit[];
  /** The tests, docs and notes of the same topic, in whichever commit. */
  company: readonly Edit[];
  links: readonly Link[];
  refactorings: Refactorings;
  reverts: PastCommit | undefined;
  hasChangeset: boolean;
  /** The folder that comes or goes with these edits, if they have one. */
  folder: WholeFolder | undefined;
}

/** The most telling subject that fits. */
export function writeSubject(topic: Topic): Subject {
  return firstFitting([...specificSubjects(topic), ...fileSubjects(topic.edits)]);
}

function specificSubjects(topic: Topic): Candidate[] {
  const { type, edits, reverts } = topic;
  const [first] = edits;
  if (!first) return [];
  const names = edits.map(({ path }) => fileName(path));
  const code = edits.filter(({ kind }) => kind === 'code');
  if (reverts) return revertSubjects(reverts, code.length > 0 ? code : edits);
  // A changeset tells of its commit, whatever that holds.
  if (topic.hasChangeset && !edits.every(isChangeset)) {
    const { told } = noteSubjects(noteIn(topic.company, edits));
    if (told.length > 0) return told;
  }
  if (edits.every(({ becomes }) => becomes && becomes === first.becomes))
    return phrases(names, (list) => `make ${list} ${first.becomes}`);
  const moved = edits.filter(({ status }) => status === 'moved');
  if (moved.length === edits.length || (moved.length > 0 && type === 'refactor')) return moveSubjects(moved);
  if (type === 'style')
    return [...phrases(names, (list) => `reformat ${list}`), `reformat ${plural(edits.length, 'file')}`];
  if (edits.every(differsInLintOnly))
    return [...phrases(names, (list) => `change the lint exceptions in ${list}`), 'change lint exceptions'];
  if (edits.every(isCommentOnly)) return commentOnlySubjects(edits);
  if (type === 'test') return testSubjects(topic);
  if (edits.every(({ isSubmodule, status }) => isSubmodule && status === 'changed'))
    return phrases(names, (list) => `bump the submodule ${list}`);
  if (code.length === edits.length && type === 'docs') return commentOnlySubjects(code);
  // Pages say better than the comments beside them what was documented.
  const pages = edits.filter(({ kind }) => kind === 'docs');
  if (type === 'docs' && pages.length > 0)
    return [
      ...proseSubjects(pages),
      ...namesSwappedIn(pages),
      // A site's configuration is among its pages.
      ...(pages.every(({ status, after }) => status === 'changed' && after.declarations.length > 0)
        ? keySubjects(pages)
        : []),
      ...fileSubjects(pages),
    ];
  if (edits.every(releaseOf)) return configSubjects(edits);
  const correction = code.length > 0 ? correctionOf(edits) : undefined;
  if (correction?.includes('link')) return [...lists(names).map((list) => `${correction} in ${list}`), correction];
  if (edits.every(({ path, status }) => status === 'changed' && /\.(patch|diff)$/.test(path)))
    return lists(edits.map(({ path }) => nameOf(path).replace(/(?<=.)[@+]\d.*|\.\w+$/, ''))).map(
      (list) => `change the patch of ${list}`,
    );
  if (code.length > 0) return codeSubjects({ ...topic, edits: mainCode(code) });
  if (pages.length === edits.length) return proseSubjects(edits);
  return [...configSubjects(edits), ...namesSwappedIn(edits)];
}

function revertSubjects({ id, title }: PastCommit, edits: readonly Edit[]): string[] {
  const subject = (parseHeader(title)?.subject ?? title).replace(/ \(#\d+\)$/, '');
  const names = edits.map(({ path }) => fileName(path));
  return [`undo "${subject}"`, ...phrases(names, (list) => `restore ${list}`), `undo commit ${id.slice(0, 9)}`];
}

function moveSubjects(moved: Edit[]): string[] {
  const names = moved.map(({ from }) => fileName(from));
  const [home, ...otherHomes] = unique(moved.map(({ path }) => folderOf(path)));
  const [only] = moved.length === 1 ? moved : [];
  if (only && nameOf(only.from) !== nameOf(only.path))
    return [`rename ${nameOf(only.from)} to ${nameOf(only.path)}`, `rename ${nameOf(only.from)}`];
  if (moved.every(({ from, path }) => folderOf(from) === folderOf(path)))
    return phrases(names, (list) => `rename ${list}`);
  const homes = otherHomes.length > 0 ? [] : [home || 'the root', nameOf(home ?? '') || 'the root'];
  return [...homes.map((place) => ` to ${place}`), ''].flatMap((place) =>
    phrases(names, (list) => `move ${list}${place}`),
  );
}

function testSubjects({ edits, links }: Topic): string[] {
  const stems = edits.map(({ path }) => stemOf(path));
  if (edits.every(({ status }) => status === 'removed')) return phrases(stems, (list) => `remove the ${list} tests`);
  const titles = edits.flatMap(({ after }) => testTitles(after.ownLines));
  const dropped = edits.flatMap(({ before }) => testTitles(before.ownLines));
  const functions = edits
    .flatMap((edit) => symbolNames(edit, edit.symbols.added))
    .filter((name) => /^Test./.test(name));
  const cases = titles.length - dropped.length + functions.length;
  const isNew = edits.every(({ status }) => status === 'added');
  const covered = links.flatMap(({ kind, symbol, earlier }) =>
    kind === 'added' && earlier.kind === 'code' && symbol ? [symbol] : [],
  );
  if (cases <= 0 && !isNew) {
    const lines = (side: 'before' | 'after'): number => edits.flatMap((edit) => edit[side].ownLines).length;
    if (lines('after') <= 2 * lines('before')) return phrases(stems, (list) => `adapt the ${list} tests`);
    return [...phrases(covered, (list) => `cover ${list}`), ...phrases(stems, (list) => `extend the ${list} tests`)];
  }
  return [
    ...phrases(covered, (list) => `cover ${list}`),
    ...(titles.length === 1 && stems.length === 1 && !isNew ? [`add the case "${titles[0]}"`] : []),
    ...phrases(functions, (list) => `add ${list}`),
    ...(isNew ? [] : phrases(stems, (list) => `add ${cases === 1 ? 'a case' : plural(cases, 'case')} for ${list}`)),
    ...phrases(stems, (list) => `cover ${list}`),
  ];
}

function proseSubjects(edits: readonly Edit[]): string[] {
  const [only] = edits.length === 1 ? edits : [];
  const correction = correctionOf(edits);
  if (correction) return lists(edits.map(({ path }) => fileName(path))).map((list) => `${correction} in ${list}`);
  if (only?.status !== 'changed') return [];
  const old = new Set(headings(only.before.ownLines));
  const fresh = headings(only.after.ownLines).filter((heading) => !old.has(heading));
  const versions = fresh.filter((heading) => /^v?\d+\.\d+/.test(heading));
  if (versions.length > 0) return phrases(versions, (list) => `add the notes for ${list}`);
  const quoted = (titles: string[]): string[] => titles.map((title) => `"${title}"`);
  return [` to ${fileName(only.path)}`, '']
    .flatMap((place) => lists(quoted(fresh)).map((list) => `add ${list}${place}`))
    .concat(
      [` in ${fileName(only.path)}`, ''].flatMap((place) =>
        phrases(quoted(touchedSections(only)), (list) => `${verbFor(edits)} ${list}${place}`),
      ),
    );
}

function configSubjects(edits: readonly Edit[]): string[] {
  const versions = unique(edits.map(releaseOf));
  if (versions.length === 1 && versions[0]) return [`bump the version to ${versions[0]}`];
  if (edits.every(({ kind, status }) => kind === 'lockfile' && status === 'changed'))
    return phrases(
      edits.map(({ path }) => nameOf(path)),
      (list) => `refresh ${list}`,
    );
  const changed = edits.filter(({ status }) => status === 'changed');
  const [only] = changed.length === 1 ? changed : [];
  if (only && nameOf(only.path) === '.gitignore') {
    const patterns = (lines: Edit['after']['ownLines']): string[] =>
      lines.map(({ text }) => text).filter((text) => !/^[#!]/.test(text));
    return [
      ...phrases(patterns(only.after.ownLines), (list) => `ignore ${list}`),
      ...phrases(patterns(only.before.ownLines), (list) => `stop ignoring ${list}`),
    ];
  }
  if (edits.some(({ status, kind }) => status !== 'changed' && kind !== 'lockfile')) return [];
  const entries = changed.flatMap(entriesOf);
  const dependencies = entries.filter(({ isDependency }) => isDependency);
  if (dependencies.length > 0) return dependencySubjects(dependencies);
  if (only && nameOf(only.path) === 'package.json') {
    const subjects = scriptSubjects(only, entries);
    if (subjects.length > 0) return subjects;
  }
  return keySubjects(changed);
}

/** For a configuration of any format, by the keys that it sets or loses. */
function keySubjects(edits: readonly Edit[]): string[] {
  const [only] = edits.length === 1 ? edits : [];
  // A key such as `*` or `.` says nothing by itself.
  const entries = edits.flatMap(entriesOf).filter(({ key }) => /\w/.test(key));
  const keys = entries.filter(({ after }) => after !== undefined).map(({ key }) => key);
  return [...(only ? [fileName(only.path)] : []), ''].flatMap((name) =>
    keys.length > 0
      ? phrases(keys, (list) => `set ${list}${name && ` in ${name}`}`)
      : phrases(
          entries.map(({ key }) => key),
          (list) => `drop ${list}${name && ` from ${name}`}`,
        ),
  );
}

/** For a package.json in which nothing but scripts changed. */
function scriptSubjects({ before, after }: Edit, entries: readonly EntryChange[]): string[] {
  const names = [before, after].flatMap(({ text }) => {
    const { value } = parseJson(text);
    return isRecord(value) && isRecord(value.scripts) ? Object.keys(value.scripts) : [];
  });
  if (!entries.every(({ key }) => names.includes(key))) return [];
  const verbOf = (entry: EntryChange): string =>
    entry.before === undefined ? 'add' : entry.after === undefined ? 'remove' : 'change';
  const [verb = 'change', ...others] = unique(entries.map(verbOf));
  return named(
    entries.map(({ key }) => key),
    'script',
    others.length > 0 ? 'change' : verb,
  );
}

/** All that the lines tell of a change to a file that we cannot read. */
function verbFor(edits: readonly Edit[]): string {
  const count = (side: 'before' | 'after'): number => edits.reduce((sum, edit) => sum + edit[side].ownLines.length, 0);
  const [removed, added] = [count('before'), count('after')];
  if (added + removed === 0) return edits.every(({ after }) => after.text === '') ? 'replace' : 'reorder';
  if (added > 2 * removed) return 'extend';
  if (removed > 2 * added) return 'shorten';
  const isProse = ({ kind, after }: Edit): boolean => kind === 'docs' && after.declarations.length === 0;
  return edits.every(isProse) ? 'reword' : `change ${plural(added, 'line')} of`;
}

/** What can be said of any files. */
function fileSubjects(edits: readonly Edit[]): Candidate[] {
  const having = (status: Edit['status']): Edit[] => edits.filter((edit) => edit.status === status);
  const [verb, shown] =
    having('added').length > 0
      ? ['add', having('added')]
      : having('removed').length > 0
        ? ['remove', having('removed')]
        : [verbFor(edits), edits];
  const paths = shown.map(({ path }) => path);
  const names = unique(paths.map(fileName)).length === paths.length ? paths.map(fileName) : paths;
  const [folder, ...otherFolders] = unique(paths.map((path) => (path.includes('/') ? path.split('/', 1)[0] : '')));
  const several = `${verb} ${paths.length} files${folder && otherFolders.length === 0 ? ` in ${folder}/` : ''}`;
  const listing = [names, paths.map(nameOf)].flatMap((some) => phrases(some, (list) => `${verb} ${list}`));
  const isTelling = /^(add|remove)$/.test(verb) && shown.length === edits.length;
  return [...(isTelling ? listing : vaguely(listing)), ...vaguely(paths.length > 1 ? [several] : [])];
}
