import { remember, sortedUnique, unique } from '../../common/collections.ts';
import { isInside } from '../../common/paths.ts';
import type { Language } from './language.ts';
import type { View } from './view.ts';
import { WatchIndex, folderKey, folderOfKey, type Watchers } from './watch-index.ts';

/** The step from the graph's snapshot to another. It is valid until the graph moves. */
export class Change {
  private knownDisturbed?: Set<string>;
  private knownReached?: Set<string>;
  private knownRelinked?: Set<string>;
  private readonly knownRechecked = new Map<Language, Set<string>>();
  private readonly knownDependants = new Map<string, string[]>();
  private readonly knownLanguages = new Map<string, Language[]>();
  private relinkedIndex?: WatchIndex;

  constructor(
    readonly base: View,
    readonly candidate: View,
    /** The paths that differ, sorted. */
    readonly paths: readonly string[],
    private readonly baseIndex: Watchers,
  ) {}

  /** The changed files, and those whose references may now resolve differently. */
  get relinked(): ReadonlySet<string> {
    return (this.knownRelinked ??= new Set([...this.paths, ...this.disturbed]));
  }

  /** Worked out on first use: looking for a cure needs only the candidate's view. */
  get disturbed(): ReadonlySet<string> {
    if (this.knownDisturbed) return this.knownDisturbed;
    const { candidate } = this;
    const disturbed = new Set<string>();
    for (const language of candidate.languages.all) {
      const keys = this.keysDisturbedIn(language);
      const folders = keys.flatMap((key) => folderOfKey(key) ?? []);
      const isInFolder = (file: string): boolean => folders.some((folder) => isInside(folder, file));
      const files = [
        ...(folders.length > 0
          ? candidate.snapshot.paths().filter((file) => isInFolder(file) && language.dialectOf(file))
          : []),
        ...(folders.includes('')
          ? []
          : this.baseIndex.watching(
              keys.filter((key) => folderOfKey(key) === undefined),
              language,
            )),
      ];
      for (const file of files) disturbed.add(file);
    }
    return (this.knownDisturbed = disturbed);
  }

  private keysDisturbedIn(language: Language): string[] {
    const [before, after] = [this.base.linker(language), this.candidate.linker(language)];
    const keys = new Set<string>();
    for (const path of this.paths) {
      const some = after.disturbs(path, before);
      if (some === 'everything') return [folderKey('')];
      for (const key of some) keys.add(key);
    }
    return [...keys];
  }

  /** The files in which the graph can find another problem than before, sorted. Removed files are among them. */
  affected(): string[] {
    const rechecked = this.candidate.languages.all.flatMap((language) => [...this.recheckedIn(language)]);
    return sortedUnique([...this.paths, ...this.reached, ...rechecked]);
  }

  /** The languages in which an affected file can have a new problem. Most edits leave a file's references alone. */
  languagesToCheck(path: string): Language[] {
    const { base, candidate } = this;
    const keeps = (language: Language): boolean | undefined =>
      base.snapshot.get(path) === candidate.snapshot.get(path) ||
      candidate.linker(language).keepsReferences?.(path, base.linker(language));
    return remember(this.knownLanguages, path, () =>
      candidate
        .languagesOf(path)
        .filter((language) => this.reached.has(path) || this.recheckedIn(language).has(path) || !keeps(language)),
    );
  }

  /** The files that one language alone must look at again, and that nobody need link anew. */
  private recheckedIn(language: Language): ReadonlySet<string> {
    return remember(this.knownRechecked, language, () => {
      const [before, after] = [this.base.linker(language), this.candidate.linker(language)];
      const keys = after.rechecks ? this.paths.flatMap((path) => [...(after.rechecks?.(path, before) ?? [])]) : [];
      return new Set(this.baseIndex.watching(unique(keys), language));
    });
  }

  /** The files that may have a new problem without an edit of their own. */
  get reached(): ReadonlySet<string> {
    return (this.knownReached ??= new Set([
      ...this.withForwardedUsers(this.disturbed),
      ...this.candidate.languages.all.flatMap((language) => this.usersOfLostNames(language)),
    ]));
  }

  /** A file with hundreds of users seldom loses a name that more than a few of them import. */
  private usersOfLostNames(language: Language): string[] {
    const [before, after] = [this.base.linker(language), this.candidate.linker(language)];
    if (!after.lostNames) return [];
    const losses = this.paths.map((path) => ({ path, names: after.lostNames?.(path, before) ?? [] }));
    const keys = losses.flatMap(({ path, names }) => (names.length > 0 ? [...after.keysOf(path)] : []));
    const lost = new Set(losses.flatMap(({ names }) => names));
    const users = this.withForwardedUsers(this.baseIndex.watching(keys, language));
    return [...users].filter((user) => after.importsAny?.(user, lost));
  }

  /** Some files, and the users of those among them that hand names on. */
  private withForwardedUsers(start: Iterable<string>): Set<string> {
    const files = new Set(start);
    // A round at a time, because a cold graph searches all texts once for each call.
    for (let round = [...files]; round.length > 0;) {
      const users = this.candidate.languages.all.flatMap((language) => {
        const linker = this.candidate.linker(language);
        const forwarders = round.filter((path) => language.dialectOf(path) && linker.forwards?.(path));
        return [
          ...this.baseIndex.watching(
            forwarders.flatMap((path) => [...linker.keysOf(path)]),
            language,
          ),
        ];
      });
      round = unique(users).filter((path) => !files.has(path));
      for (const path of round) files.add(path);
    }
    return files;
  }

  /** The files that refer to `path` directly in the candidate, sorted. */
  dependants(path: string): readonly string[] {
    return remember(this.knownDependants, path, () => {
      const watchersIn = (language: Language): string[] =>
        this.watchingInCandidate([...this.candidate.linker(language).keysOf(path)], language);
      const watchers = sortedUnique(this.candidate.languages.all.flatMap(watchersIn));
      return watchers.filter((file) => this.candidate.dependencies(file).includes(path));
    });
  }

  /** The files that watch any of `keys` in the base. */
  watchersInBase(keys: Iterable<string>, language: Language): Iterable<string> {
    return this.baseIndex.watching([...keys], language);
  }

  /** The step that follows this one, from its candidate to `next`. */
  followedBy(next: View): Change {
    const watchers: Watchers = { watching: (keys, language) => this.watchingInCandidate(keys, language) };
    return new Change(this.candidate, next, this.candidate.snapshot.diff(next.snapshot), watchers);
  }

  /** It may also name files that watched a key in the base only. */
  watchingInCandidate(keys: readonly string[], language: Language): string[] {
    return [...this.baseIndex.watching(keys, language), ...this.candidateIndex().watching(keys)];
  }

  /** What the relinked files watch in the candidate. */
  private candidateIndex(): WatchIndex {
    if (this.relinkedIndex) return this.relinkedIndex;
    const index = new WatchIndex();
    for (const path of this.relinked) index.set(path, this.candidate.watches(path));
    return (this.relinkedIndex = index);
  }
}
