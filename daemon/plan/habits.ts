import { groupBy } from '../../common/collections.ts';
import { parseHeader, toKebabCase, type Label } from '../../common/messages/format.ts';
import type { PastCommit } from './history.ts';

/** A commit that touches more says little about any one of them. */
const MAX_FILES = 20;
/** Each older commit of a file counts this much of the one after it, since habits change. */
const FADING = 0.85;

interface Vote extends Label {
  weight: number;
}

/** The types and scopes that past commits of code gave to each file. */
export class Habits {
  private readonly byPath: Map<string, Vote[]>;
  private readonly all: Vote[];
  private readonly byScope: Map<string | null, Vote[]>;

  constructor(history: readonly PastCommit[]) {
    const commits = history.flatMap(({ title, before }) => {
      const header = parseHeader(title);
      const counts = header && /^(feat|fix|perf|refactor)$/.test(header.type) && before.size <= MAX_FILES;
      return counts ? [{ type: header.type, scope: scopeIn(header), paths: [...before.keys()] }] : [];
    });
    this.all = commits.map(({ type, scope }) => ({ type, scope, weight: 1 }));
    this.byScope = groupBy(this.all, ({ scope }) => scope);
    const touches = commits.flatMap(({ type, scope, paths }) => paths.map((path) => ({ path, type, scope })));
    this.byPath = new Map(
      Array.from(
        groupBy(touches, ({ path }) => path),
        ([path, own]) => [path, own.map(({ type, scope }, age) => ({ type, scope, weight: FADING ** age }))],
      ),
    );
  }

  /** The share of a type among the commits of these files. Where they have few, it leans on the whole repository's. */
  shareOf(type: string, paths: readonly string[]): number {
    const share = (votes: readonly Vote[], otherwise: number, doubt: number): number =>
      (total(votes.filter((vote) => vote.type === type)) + otherwise * doubt) / (total(votes) + doubt);
    return share(this.votesFor(paths), share(this.all, type === 'fix' ? 0.55 : 0.15, 10), 4);
  }

  /** The scopes that these files had, the commonest first. Each has its share of the commits with a scope, and of all. */
  scopesOf(paths: readonly string[]): { scope: string; share: number; shareOfAll: number; commits: number }[] {
    const all = this.votesFor(paths);
    const votes = all.filter(({ scope }) => scope);
    return Array.from(
      groupBy(votes, ({ scope }) => scope ?? ''),
      ([scope, own]) => ({
        scope,
        share: total(own) / total(votes),
        shareOfAll: total(own) / total(all),
        commits: own.length,
      }),
    ).toSorted((a, b) => b.share - a.share);
  }

  /** How many commits had this scope. */
  usesOf(scope: string): number {
    return this.byScope.get(scope)?.length ?? 0;
  }

  private votesFor(paths: readonly string[]): Vote[] {
    return paths.flatMap((path) => this.byPath.get(path) ?? []);
  }
}

/** A scope of ours is one kebab-case name, so `middleware/etag` counts as `etag`. */
function scopeIn({ scope }: Label): string | null {
  const name = scope && !scope.includes(',') ? toKebabCase(scope.replace(/.*\/|\.(go|[jt]sx?)$/g, '')) : '';
  // These name no part of the code.
  return /^(all|v\d+|)$/.test(name) ? null : name;
}

function total(votes: readonly Vote[]): number {
  return votes.reduce((sum, { weight }) => sum + weight, 0);
}
