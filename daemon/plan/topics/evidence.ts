// What speaks for two edits being one piece of work. Edits are only compared where they share something, and with a
// bounded number of others for each such thing, so the cost grows with the size of the change and not with its square.
import { groupBy, remember, unique } from '../../../common/collections.ts';
import { ancestorsOf, folderOf } from '../../../common/paths.ts';
import { escapeRegExp } from '../../../common/text.ts';
import { lastPart } from '../../graph/language.ts';
import { TEST_FOLDER } from '../../graph/file-kinds.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import { isCommentOnly, takesUp } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { entriesOf } from '../entries.ts';
import { newFixtureOf } from '../fixture-links.ts';
import type { PastCommit } from '../history.ts';
import type { Link } from '../links.ts';
import { isChangeset, noteIn } from '../notes.ts';
import { isImport } from '../pieces.ts';
import { stemOf } from '../stems.ts';
import type { Clue, Clues } from './clues.ts';
import { subjectsOfCode, subjectsOfPage } from './pages.ts';
import { titledNames } from './titles.ts';
import { changedNames, partsOf, quotedPairs, Vocabulary } from './words.ts';

export interface Sources {
  edits: readonly Edit[];
  links: readonly Link[];
  history: readonly PastCommit[];
  /** The edits that the index holds already. */
  staged: ReadonlySet<Edit>;
  /** The package or top folder of a path. */
  areaOf: (path: string) => string;
  head: Pick<Snapshot, 'hasFolder'>;
}

/** Of the edits that share something, each is compared with so many that follow it. */
const MAX_PARTNERS = 12;
/** A word that more edits share says nothing of any two of them. */
const MAX_SHARERS = 30;
/** A past commit that touched more files says little about any two of them. */
const MAX_PAST_FILES = 15;
/** More than these are a routine update, and not what some code waited for. */
const MAX_BUMPS = 4;
/** Finding the sections of an edit reads its whole page. */
const MAX_PAGES = 100;
const MAX_SUBSTITUTIONS = 4;
const NEARBY_LINES = 40;
/** A name of this length is seldom the same by chance. */
const LONG_NAME = 12;
/** Edits whose words are this alike, on a scale up to 1, give the full clue. */
const ALIKE = 1 / 3;
/** So many pairs of words in common give the full clue. */
const QUOTED_PAIRS = 3;

export class Evidence {
  /** Each pair is listed once, under the edit that comes first. */
  readonly pairs = new Map<Edit, Map<Edit, Clues>>();
  private readonly places: Map<Edit, number>;
  private readonly byPath: Map<string, Edit[]>;
  private readonly wordsOfName: Map<string, string[]>;
  private readonly vocabulary: Vocabulary;
  private readonly written = new Map<Edit, Set<string>>();

  constructor(private readonly sources: Sources) {
    this.places = new Map(sources.edits.map((edit, at) => [edit, at]));
    this.byPath = groupBy(sources.edits, ({ path }) => path);
    this.wordsOfName = new Map(Array.from(this.byPath.keys(), (path) => [path, unique(partsOf(stemOf(path)))]));
    this.vocabulary = new Vocabulary(sources.edits);
    this.noteLinks();
    this.notePlaces();
    this.noteNearestCode();
    this.noteNames();
    this.notePages();
    this.noteWords();
    this.noteMentions();
    this.noteQuotes();
    this.noteHistory();
    this.notePackages();
    this.noteChangesets();
    this.share('fixture', ({ path }) => [newFixtureOf(path, sources.head) ?? []].flat());
    this.share('sameEdit', substitutionsIn);
    this.share('comments', (edit) => (isCommentOnly(edit) ? [''] : []));
    this.share('staged', (edit) => (sources.staged.has(edit) ? [''] : []));
  }

  private noteLinks(): void {
    for (const { later, earlier, kind, symbol } of this.sources.links) {
      const isWritten = this.namesOf(later).has(lastPart(symbol ?? ''));
      if (kind === 'changed') this.note(later, earlier, isWritten ? 'calls' : 'uses');
      const isNeeded = kind === 'changed' ? isWritten && takesUp(later, earlier) : kind !== 'imported';
      if (isNeeded) this.note(later, earlier, 'needs');
    }
    for (const [path, [first]] of this.byPath)
      for (const other of first?.dependencies ?? []) this.noteFiles(path, other, 'imports', 1);
  }

  private notePlaces(): void {
    for (const edits of this.byPath.values()) {
      for (const [a, b] of partners(edits)) {
        this.note(a, b, 'file');
        if (!isImport(a) && !isImport(b))
          this.note(a, b, 'nearby', 1 - Math.abs(firstLineOf(a) - firstLineOf(b)) / NEARBY_LINES);
      }
    }
    for (const [clue, keyOf] of [
      ['folder', folderWithoutTests],
      ['area', this.sources.areaOf],
    ] as const)
      for (const paths of groupBy(this.byPath.keys(), keyOf).values())
        for (const [a, b] of partners(paths)) this.noteFiles(a, b, clue, 1);
  }

  private noteNearestCode(): void {
    const code = new Set(this.sources.edits.filter(({ kind }) => kind === 'code').map(({ path }) => path));
    const byFolder = groupBy(code, folderWithoutTests);
    for (const path of this.byPath.keys()) {
      // Everything lies beneath the root.
      const home = ancestorsOf(folderWithoutTests(path)).find((folder) => folder !== '' && byFolder.has(folder));
      if (home === undefined || code.has(path)) continue;
      for (const other of spread(byFolder.get(home) ?? [])) this.noteFiles(path, other, 'beneath', 1);
    }
  }

  private noteNames(): void {
    const paths = [...this.byPath.keys()];
    const words = this.wordsOfName;
    for (const sharers of sharersOf(paths, (path) => words.get(path) ?? []).values()) {
      for (const [a, b] of sharers.length > MAX_SHARERS ? [] : partners(sharers)) {
        const [first = [], second = []] = [words.get(a), words.get(b)];
        const shared = first.filter((word) => second.includes(word)).length;
        this.noteFiles(a, b, 'name', shared / Math.max(first.length, second.length));
      }
    }
    // A name that is short or common, such as `m1` or `types`, only counts within one package.
    for (const namesakes of groupBy(paths, (path) => `${this.sources.areaOf(path)}/${stemOf(path)}`).values())
      for (const [a, b] of partners(namesakes)) this.noteFiles(a, b, 'name', 1);
  }

  private notePages(): void {
    const { edits } = this.sources;
    const code = unique(edits.filter(({ kind }) => kind === 'code').map(({ path }) => path));
    const owners = sharersOf(code, subjectsOfCode);
    const pages = edits.filter((edit) => edit.kind === 'docs' && !isChangeset(edit));
    for (const page of spread(pages, MAX_PAGES))
      for (const path of subjectsOfPage(page).flatMap((subject) => spread(owners.get(subject) ?? [])))
        for (const edit of spread(this.byPath.get(path) ?? [])) this.note(page, edit, 'name');
  }

  private noteWords(): void {
    const { edits } = this.sources;
    const { vocabulary } = this;
    const profiles = new Map(edits.map((edit) => [edit, vocabulary.profileOf(edit)]));
    for (const [term, sharers] of sharersOf(edits, (edit) => profiles.get(edit)?.keys() ?? [])) {
      if (sharers.length > MAX_SHARERS || vocabulary.rarityOf(term) === 0) continue;
      for (const [a, b] of partners(sharers)) {
        // Any two tests are alike in how they set things up.
        if (a.kind === 'test' && b.kind === 'test') continue;
        // All pieces of a file share its name.
        if (a.path === b.path && this.wordsOfName.get(a.path)?.includes(term)) continue;
        const likeness = (profiles.get(a)?.get(term) ?? 0) * (profiles.get(b)?.get(term) ?? 0);
        for (const clue of ['words', 'theme'] as const) this.add(a, b, clue, likeness / ALIKE);
      }
    }
    for (const [name, sharers] of sharersOf(edits, (edit) => vocabulary.newAndGone(edit))) {
      // One plain word is often shared by chance, and a compound name seldom is.
      if (partsOf(name).length < 2 && !name.startsWith('#')) continue;
      for (const [a, b] of partners(sharers)) this.add(a, b, 'newNames', vocabulary.rarityOf(name) / 2);
    }
    for (const [name, sharers] of sharersOf(edits, (edit) => this.namesOf(edit))) {
      if (sharers.length < 2 || sharers.length > MAX_SHARERS || partsOf(name).length < 2) continue;
      for (const [a, b] of partners(sharers)) this.add(a, b, 'sameNames', vocabulary.rarityOf(name) / 2);
    }
  }

  private noteMentions(): void {
    // Docs and settings spell `MaxDelay` as `max_delay`.
    const plain = (name: string): string => name.replace(/.*\.|[_-]/g, '').toLowerCase();
    const { edits } = this.sources;
    const owners = sharersOf(edits, ({ kind, hunk, path, status, symbols: { added, changed, removed } }) => {
      const names = [...[...added, ...changed, ...removed].map(({ name }) => name), ...(hunk?.symbols ?? [])];
      // A table of plug-ins or a page of docs lists a module by the name of its file.
      if (status === 'added' || status === 'removed') names.push(stemOf(path));
      return kind === 'code' ? unique(names.map(plain)) : [];
    });
    for (const edit of edits) {
      for (const name of this.namesOf(edit)) {
        const named = owners.get(plain(name)) ?? [];
        if (named.length > MAX_PARTNERS || named.includes(edit)) continue;
        for (const owner of named) this.note(edit, owner, 'mentions', Math.min(1, name.length / LONG_NAME));
      }
    }
    const pages = edits.filter(({ kind }) => kind === 'docs');
    for (const edit of [...edits.filter(({ kind }) => kind === 'test'), ...spread(pages, MAX_PAGES)])
      for (const name of titledNames(edit, (text) => this.vocabulary.linesOf(text)))
        for (const owner of spread(owners.get(plain(name)) ?? [])) this.note(edit, owner, 'titled');
  }

  private noteQuotes(): void {
    for (const sharers of sharersOf(this.sources.edits, quotedPairs).values())
      for (const [a, b] of sharers.length > MAX_SHARERS ? [] : partners(sharers))
        if ((a.kind === 'code') !== (b.kind === 'code')) this.add(a, b, 'quotes', 1 / QUOTED_PAIRS);
  }

  private namesOf(edit: Edit): Set<string> {
    return remember(this.written, edit, () => new Set([...changedNames(edit.before), ...changedNames(edit.after)]));
  }

  private notePackages(): void {
    for (const manifest of this.sources.edits.filter(({ kind }) => kind === 'manifest')) {
      const names = entriesOf(manifest).flatMap(({ key, isDependency }) => (isDependency ? key : []));
      if (names.length === 0 || names.length > MAX_BUMPS) continue;
      const imports = new RegExp(`['"](${names.map(escapeRegExp).join('|')})['"/]`);
      for (const [path, [first]] of this.byPath)
        if (first && first.kind !== 'manifest' && imports.test(first.after.text))
          this.noteFiles(manifest.path, path, 'package', 1);
    }
  }

  private noteChangesets(): void {
    const { edits } = this.sources;
    const byPackage = groupBy(edits, ({ packageName }) => packageName);
    for (const changeset of edits.filter(isChangeset).slice(0, MAX_SHARERS))
      for (const name of noteIn([changeset])?.packages ?? [])
        for (const edit of byPackage.get(name) ?? []) if (!isChangeset(edit)) this.note(changeset, edit, 'announces');
  }

  private noteHistory(): void {
    const touches = new Map<string, number>();
    const together = new Map<string, Map<string, number>>();
    for (const { before } of this.sources.history) {
      const paths = before.size > MAX_PAST_FILES ? [] : [...before.keys()].filter((path) => this.byPath.has(path));
      for (const path of paths) touches.set(path, (touches.get(path) ?? 0) + 1);
      for (const [a, b] of partners(paths)) {
        const counts = remember(together, a, () => new Map<string, number>());
        counts.set(b, (counts.get(b) ?? 0) + 1);
      }
    }
    for (const [a, counts] of together)
      for (const [b, count] of counts)
        this.noteFiles(a, b, 'history', count / (Math.min(touches.get(a) ?? 0, touches.get(b) ?? 0) + 1));
  }

  private share(clue: Clue, keysOf: (edit: Edit) => string[]): void {
    for (const sharers of sharersOf(this.sources.edits, keysOf).values())
      for (const [a, b] of partners(sharers)) this.note(a, b, clue);
  }

  private noteFiles(path: string, other: string, clue: Clue, strength: number): void {
    const editsOf = (file: string): Edit[] => spread(this.byPath.get(file) ?? []);
    if (path === other) return;
    for (const a of editsOf(path)) for (const b of editsOf(other)) this.note(a, b, clue, strength);
  }

  private note(a: Edit, b: Edit, clue: Clue, strength = 1): void {
    const clues = this.cluesOf(a, b);
    clues[clue] = Math.max(clues[clue] ?? 0, strength);
  }

  private add(a: Edit, b: Edit, clue: Clue, strength: number): void {
    const clues = this.cluesOf(a, b);
    clues[clue] = Math.min(1, (clues[clue] ?? 0) + strength);
  }

  private cluesOf(a: Edit, b: Edit): Clues {
    const [first, second] = (this.places.get(a) ?? 0) < (this.places.get(b) ?? 0) ? [a, b] : [b, a];
    return remember(
      remember(this.pairs, first, () => new Map<Edit, Clues>()),
      second,
      () => ({}),
    );
  }
}

/** `src/` and `test/` of one package count as one folder. */
function folderWithoutTests(path: string): string {
  return folderOf(path.replace(TEST_FOLDER, '/').replace('/src/', '/'));
}

function* partners<T>(items: readonly T[]): Generator<[T, T]> {
  for (const [at, item] of items.entries())
    for (const other of items.slice(at + 1, at + 1 + MAX_PARTNERS)) yield [item, other];
}

/** No more than `limit` of the items, evenly spaced. */
function spread<T>(items: readonly T[], limit = MAX_PARTNERS): T[] {
  const step = Math.ceil(items.length / limit);
  return items.filter((_, at) => at % step === 0);
}

function sharersOf<T>(items: readonly T[], keysOf: (item: T) => Iterable<string>): Map<string, T[]> {
  const sharers = new Map<string, T[]>();
  for (const item of items) for (const key of keysOf(item)) remember(sharers, key, () => []).push(item);
  return sharers;
}

function firstLineOf({ before, after }: Edit): number {
  return (after.ownLines[0] ?? before.ownLines[0])?.number ?? 0;
}

/** What a small edit takes out and puts in, so that the same edit in other surroundings looks the same. */
function substitutionsIn({ before, after, status }: Edit): string[] {
  if (status !== 'changed') return [];
  const [old, fresh] = [new Set(changedNames(before)), new Set(changedNames(after))];
  const [gone, come] = [[...old].filter((name) => !fresh.has(name)), [...fresh].filter((name) => !old.has(name))];
  if (gone.length + come.length === 0 || Math.max(gone.length, come.length) > MAX_SUBSTITUTIONS) return [];
  if (gone.length === 0 || come.length === 0) return [`${gone.toSorted().join()} ${come.toSorted().join()}`];
  return gone.flatMap((a) => come.map((b) => `${a} ${b}`));
}
