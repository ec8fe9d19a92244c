import { groupBy } from '../../common/collections.ts';
import { parseHeader } from '../../common/messages/format.ts';
import { isFocused, type PastCommit } from './history.ts';

/** Each older commit of a file counts this much of the one after it, since habits change. */
const FADING = 0.85;

interface Vote {
  type: string;
  weight: number;
}

/** The types that past commits of code gave to each file. */
export class Habits {
  private readonly byPath: Map<string, Vote[]>;
  private readonly all: Vote[];

  constructor(history: readonly PastCommit[]) {
    const commits = history.filter(isFocused).flatMap(({ title, before }) => {
      const header = parseHeader(title);
      const counts = header && /^(feat|fix|perf|refactor)$/.test(header.type);
      return counts ? [{ type: header.type, paths: [...before.keys()] }] : [];
    });
    this.all = commits.map(({ type }) => ({ type, weight: 1 }));
    const touches = commits.flatMap(({ type, paths }) => paths.map((path) => ({ path, type })));
    this.byPath = new Map(
      Array.from(
        groupBy(touches, ({ path }) => path),
        ([path, own]) => [path, own.map(({ type }, age) => ({ type, weight: FADING ** age }))],
      ),
    );
  }

  /** The share of a type among the commits of these files. Where they have few, it leans on the whole repository's. */
  shareOf(type: string, paths: readonly string[]): number {
    const share = (votes: readonly Vote[], otherwise: number, doubt: number): number =>
      (total(votes.filter((vote) => vote.type === type)) + otherwise * doubt) / (total(votes) + doubt);
    return share(this.votesFor(paths), share(this.all, type === 'fix' ? 0.55 : 0.15, 10), 4);
  }

  private votesFor(paths: readonly string[]): Vote[] {
    return paths.flatMap((path) => this.byPath.get(path) ?? []);
  }
}

function total(votes: readonly Vote[]): number {
  return votes.reduce((sum, { weight }) => sum + weight, 0);
}
