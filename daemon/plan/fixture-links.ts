// A test often names the folder of the project that it runs, and imports nothing from it.
import { groupBy } from '../../common/collections.ts';
import { ancestorsOf, folderOf, isInside, nameOf } from '../../common/paths.ts';
import { TEST_FOLDER } from '../graph/file-kinds.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { MAX_LINE_LENGTH, STRING } from './code-clues.ts';
import type { Edit } from './edits.ts';
import type { Link } from './links.ts';

/** The new folder among the tests in which a file lies, or the outermost of them. */
export function newFixtureOf(path: string, head: Pick<Snapshot, 'hasFolder'>): string | undefined {
  const isFixture = (folder: string): boolean =>
    TEST_FOLDER.test(folder) && !TEST_FOLDER.test(`${nameOf(folder)}/`) && !head.hasFolder(folder);
  return ancestorsOf(folderOf(path)).findLast(isFixture);
}

/** From each test whose new lines name a new fixture, to the files of that fixture. */
export function findFixtureLinks(edits: readonly Edit[], head: Snapshot): Link[] {
  const files = edits.flatMap((edit) => {
    const folder = edit.status === 'added' ? newFixtureOf(edit.path, head) : undefined;
    return folder === undefined ? [] : [{ edit, folder }];
  });
  const byName = groupBy(files, ({ folder }) => nameOf(folder));
  return (files.length > 0 ? edits.filter(({ kind }) => kind === 'test') : []).flatMap((later) =>
    [...foldersNamedIn(later)]
      .flatMap((name) => byName.get(name) ?? [])
      // A fixture that has namesakes elsewhere belongs to the tests around it.
      .filter(({ folder }) => !isInside(folder, later.path) && isInside(testsAround(folder), later.path))
      .map(({ edit }): Link => ({ later, earlier: edit, kind: 'added' })),
  );
}

/** The parts of each quoted path. A plain word by itself, such as 'basic', may mean anything. */
function foldersNamedIn({ after }: Edit): Set<string> {
  const texts = after.ownLines.flatMap(({ text }) => text.slice(0, MAX_LINE_LENGTH).match(STRING) ?? []);
  return new Set(texts.flatMap((text) => (/^.[^\s]*[/_-][^\s]*.$/.test(text) ? text.slice(1, -1).split('/') : [])));
}

/** The folder that holds the outermost folder of tests above a fixture. */
function testsAround(fixture: string): string {
  return fixture.slice(0, fixture.search(TEST_FOLDER));
}
