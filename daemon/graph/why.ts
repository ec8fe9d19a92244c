import { closest } from 'fastest-levenshtein';
import { reachable, remember } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import type { Place, WhyReport, Relation } from '../../common/reports/why.ts';
import type { RepoState } from '../repo/repository.ts';
import { pathState } from '../repo/snapshot.ts';
import type { Change } from './change.ts';
import type { SymbolRef } from './language.ts';

type Snapshots = Pick<RepoState, 'head' | 'index' | 'worktree'>;

type Step = Place & Pick<Relation, 'via'>;

/** The target's direct relations that the graph does not know. */
export interface TextRelations {
  needs: Step[];
  neededBy: Step[];
}

export function labelOf({ file, symbol }: Place): string {
  return symbol === undefined ? file : `${file}:${symbol}`;
}

/** What a file or a symbol needs and what needs it, directly or not, each by a shortest chain. */
export function explain(change: Change, target: Place, snapshots: Snapshots, inText: TextRelations): WhyReport {
  const view = change.candidate;
  const { file, symbol } = target;
  if (!view.snapshot.has(file))
    throw new IntactError(
      `${file} is not a file that git sees`,
      'Pass a tracked or untracked file that is not ignored.',
    );
  const report = (needs: (place: Place) => Place[], neededBy: (place: Place) => Place[]): WhyReport => {
    return {
      schema: 1,
      target,
      needs: relations(target, needs, inText.needs, snapshots),
      neededBy: relations(target, neededBy, inText.neededBy, snapshots),
    };
  };
  if (symbol === undefined) {
    const files = (paths: readonly string[]): Place[] => paths.map((path) => ({ file: path }));
    return report(
      (place) => files(view.dependencies(place.file)),
      (place) => files(change.dependants(place.file)),
    );
  }

  const names = view.declarations(file).map(({ name }) => name);
  if (!names.includes(symbol)) {
    throw new IntactError(
      `${file} does not declare ${symbol}`,
      names.length > 0 ? `Did you mean ${closest(symbol, names)}?` : 'Leave the symbol out.',
    );
  }
  const usesOf = (place: Place): SymbolRef[] => view.uses({ file: place.file, symbol: place.symbol ?? '' });
  const users = new Map<string, Place[]>();
  for (const path of reachable([file, ...inText.neededBy.map((user) => user.file)], (dependency) =>
    change.dependants(dependency),
  )) {
    for (const { name } of view.declarations(path)) {
      const user = { file: path, symbol: name };
      for (const used of usesOf(user)) remember(users, labelOf(used), () => []).push(user);
    }
  }
  return report(usesOf, (place) => users.get(labelOf(place)) ?? []);
}

function relations(
  target: Place,
  next: (place: Place) => Place[],
  inText: readonly Step[],
  { head, index, worktree }: Snapshots,
): Relation[] {
  const stateOf = (path: string): Relation['state'] =>
    index.get(path) !== worktree.get(path)
      ? pathState(path, index, worktree)
      : head.get(path) === index.get(path)
        ? 'committed'
        : 'staged';
  const found = new Map<string, Relation>([
    [labelOf(target), { ...target, state: stateOf(target.file), chain: [labelOf(target)] }],
  ]);
  for (const from of found.values()) {
    const steps: Step[] = from.chain.length === 1 ? [...next(from), ...inText] : next(from);
    for (const { via = from.via, ...place } of steps) {
      const label = labelOf(place);
      if (!found.has(label))
        found.set(label, { ...place, state: stateOf(place.file), chain: [...from.chain, label], ...(via && { via }) });
    }
  }
  return [...found.values()].slice(1);
}
