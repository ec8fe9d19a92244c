import { reachable, remember, sortedUnique } from '../../common/collections.ts';
import type { View } from './view.ts';
import { WatchIndex, type Watchers } from './watch-index.ts';

/** The step from the graph's snapshot to another. It is valid until the graph moves. */
export class Change {
  private knownDisturbed?: Set<string>;
  private knownRelinked?: Set<string>;
  private readonly knownDependants = new Map<string, string[]>();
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
  private get disturbed(): ReadonlySet<string> {
    if (this.knownDisturbed) return this.knownDisturbed;
    const { base, candidate } = this;
    const disturbed = new Set<string>();
    for (const language of candidate.languages.all) {
      for (const path of this.paths) {
        const keys = candidate.linker(language).disturbs(path, base.linker(language));
        const files =
          keys === 'everything'
            ? candidate.snapshot.paths().filter((file) => language.dialectOf(file))
            : this.baseIndex.watching(keys);
        for (const file of files) disturbed.add(file);
        if (keys === 'everything') break;
      }
    }
    return (this.knownDisturbed = disturbed);
  }

  /** The files in which the graph can find another problem than before, sorted. Removed files are among them. */
  affected(): string[] {
    const throughForwarders = reachable(this.disturbed, (path) => {
      const forwarding = this.candidate.linkersOf(path).filter((linker) => linker.forwards?.(path));
      return this.baseIndex.watching(forwarding.flatMap((linker) => [...linker.keysOf(path)]));
    });
    return sortedUnique([...this.paths, ...throughForwarders]);
  }

  /** The files that refer to `path` directly in the candidate, sorted. */
  dependants(path: string): readonly string[] {
    return remember(this.knownDependants, path, () => {
      const keys = this.candidate.languages.all.flatMap((language) => [
        ...this.candidate.linker(language).keysOf(path),
      ]);
      const watchers = sortedUnique([...this.baseIndex.watching(keys), ...this.candidateIndex().watching(keys)]);
      return watchers.filter((file) => this.candidate.dependencies(file).includes(path));
    });
  }

  /** The files that watch any of `keys` in the base. */
  watchersInBase(keys: Iterable<string>): Iterable<string> {
    return this.baseIndex.watching(keys);
  }

  /** What the relinked files watch in the candidate. */
  private candidateIndex(): WatchIndex {
    if (!this.relinkedIndex) {
      this.relinkedIndex = new WatchIndex();
      for (const path of this.relinked) this.relinkedIndex.set(path, this.candidate.watches(path));
    }
    return this.relinkedIndex;
  }
}
