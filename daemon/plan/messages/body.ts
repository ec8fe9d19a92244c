import { unique } from '../../../common/collections.ts';
import type { Declaration } from '../../graph/language.ts';
import { differsInLayoutOnly } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { entriesOf } from '../entries.ts';
import { isChangeset, noteIn } from '../notes.ts';
import type { Refactorings } from '../refactorings.ts';
import { printable } from '../../../common/terminal-text.ts';
import { listOf, wrap } from '../../../common/messages/format.ts';
import type { PastCommit } from '../history.ts';
import { headings, symbolNames, testTitles, touchedSections } from './wording.ts';

const MAX_FILES = 30;
const MAX_NAMES = 12;
const VERBS = { added: 'Add', changed: 'Change', moved: 'Move', removed: 'Remove' };

/** One bullet a file, naming what was added, changed and removed in it. */
export function writeBody(edits: readonly Edit[], refactorings: Refactorings, reverts: PastCommit | undefined): string {
  const bullets = edits.slice(0, MAX_FILES).map((edit) => describe(edit, refactorings));
  if (edits.length > MAX_FILES) bullets.push(`And ${edits.length - MAX_FILES} more`);
  const lines = bullets.flatMap((bullet) => wrap(printable(`- ${bullet}`), '  '));
  const breaking = edits
    .filter(isChangeset)
    .map((changeset) => noteIn([changeset]))
    .find((note) => note?.isBreaking);
  return [
    ...(reverts ? [...wrap(`This reverts commit ${reverts.id}.`), ''] : []),
    ...lines,
    ...(breaking ? ['', ...wrap(printable(`BREAKING CHANGE: ${breaking.text}`))] : []),
  ].join('\n');
}

function describe(edit: Edit, refactorings: Refactorings): string {
  const { path, from, status, becomes } = edit;
  if (becomes) return `Make ${path} ${becomes}`;
  const title = status === 'moved' ? `Move ${from} to ${path}` : `${VERBS[status]} ${path}`;
  if (status === 'added' || status === 'removed') {
    const names = edit.kind === 'test' ? [] : symbolNames(edit, [...edit.symbols.added, ...edit.symbols.removed]);
    const contents = [...names, ...quoted(testTitles(edit.after.ownLines))];
    return contents.length > 0 ? `${title}, with ${listOf(contents, MAX_NAMES)}` : title;
  }
  const details = Object.entries(detailsOf(edit, refactorings))
    .filter(([, names]) => names.length > 0)
    .map(([verb, names]) => `${verb} ${listOf(unique(names), MAX_NAMES)}`);
  if (details.length === 0) return status === 'changed' && differsInLayoutOnly(edit) ? `Reformat ${path}` : title;
  return `${status === 'moved' ? title : `In ${path}`}: ${details.join('; ')}`;
}

/** Names by what was done to them. */
function detailsOf(edit: Edit, refactorings: Refactorings): Record<string, string[]> {
  const { kind, symbols, before, after } = edit;
  if (kind === 'docs') {
    const [old, fresh] = [headings(before.ownLines), headings(after.ownLines)];
    const revised = touchedSections(edit).filter((title) => !old.includes(title) && !fresh.includes(title));
    return { add: quoted(fresh), revise: quoted(revised), remove: quoted(old) };
  }
  if (kind === 'code' || kind === 'test') {
    const { renames, moves } = refactorings;
    const own = (declarations: Declaration[]): string[] =>
      symbolNames(
        edit,
        declarations.filter((declaration) => !refactorings.explains(declaration)),
      );
    const reshuffled = (declarations: Declaration[]): string[] =>
      declarations.filter((declaration) => refactorings.explains(declaration)).map(({ name }) => name);
    return {
      add: [...own(symbols.added), ...quoted(testTitles(after.ownLines))],
      change: own(symbols.changed),
      rename: reshuffled(symbols.removed).flatMap((name) =>
        renames.has(name) ? `${name} to ${renames.get(name)}` : [],
      ),
      'move in': reshuffled(symbols.added).filter((name) => moves.has(name)),
      'move out': reshuffled(symbols.removed).filter((name) => moves.has(name)),
      remove: [...own(symbols.removed), ...quoted(testTitles(before.ownLines))],
    };
  }
  // Only versions are quoted: any other value may be a secret.
  const entries = entriesOf(edit).map((entry) => ({
    ...entry,
    isVersion: entry.isDependency || entry.key === 'version',
  }));
  const kept = entries.filter((entry) => entry.before !== undefined && entry.after !== undefined);
  return {
    add: entries.filter((entry) => entry.before === undefined).map(({ key }) => key),
    bump: kept.filter(({ isVersion }) => isVersion).map((entry) => `${entry.key} to ${entry.after}`),
    change: kept.filter(({ isVersion }) => !isVersion).map(({ key }) => key),
    remove: entries.filter((entry) => entry.after === undefined).map(({ key }) => key),
  };
}

function quoted(titles: string[]): string[] {
  return titles.map((title) => `"${title}"`);
}
