// How a repository's history chooses scopes. Most scopes are the name of some part of the path, as `fix(etag)` is for
// src/middleware/etag/index.ts. Such a commit votes for that depth, and so gives `cors` to src/middleware/cors/index.ts.
// Any other scope votes for itself. The votes are counted in each folder from the root down to the file, and a folder
// that has few leans on the one above it.
import { groupBy, remember, unique } from '../../../common/collections.ts';
import { parseHeader, toKebabCase } from '../../../common/messages/format.ts';
import { ancestorsOf } from '../../../common/paths.ts';
import type { FileKinds } from '../../graph/file-kinds.ts';
import { isFocused, type PastCommit } from '../history.ts';
import { stemOf } from '../stems.ts';

/** No more of a commit's other files are asked for their scope. */
const MAX_OTHER_FILES = 20;
/** The folder above counts as much as this many commits. */
const DOUBT = 2;
/** Each older commit of a place counts this much of the one after it, since habits change. */
const FADING = 0.9;
/** What is left of a vote for a scope of its own, one folder further down. It was meant for that commit's files. */
const INHERITED = 0.5;
/** The other files of a commit count this much of its main one, all together. */
const OTHER_FILES = 0.7;
/** What a name in the path gets for having been a scope anywhere. */
const IN_USE = 0.15;
/** Less than this share of the votes is a stray scope, and no habit. */
const ENOUGH = 0.15;
/** A scope that no path spells would mislead if it were wrong, and one commit of a much-used file makes no habit. */
const ENOUGH_IF_NOT_IN_PATH = 0.5;
const MAX_LENGTH = 50;
const BESIDE_THE_PRODUCT = /^(tests?|e2e|examples?|docs?|ci|lint|typo)$/;
/** The name of the file, at whatever depth. */
const FILE = -1;

/** The depth of the part of the path that names the scope, or the scope itself. It is empty for a commit without one. */
type Choice = number | string;

interface Tally {
  weights: Map<Choice, number>;
  total: number;
  commits: number;
}

export class ScopeHabits {
  /** By file or folder. */
  private readonly tallies = new Map<string, Tally>();
  private readonly used = new Set<string>();

  constructor(history: readonly PastCommit[], kinds: FileKinds) {
    const commits = history.filter(isFocused).flatMap(({ title, before }) => {
      const header = parseHeader(title);
      if (!header || !/^(feat|fix|perf|refactor|chore)$/.test(header.type)) return [];
      const scope = scopeIn(header.scope);
      if (isAboutDependencies(scope) || (header.type === 'chore' && /^(release|lint|)$/.test(scope))) return [];
      const code = codeMeantBy(scope, [...before.keys()], kinds);
      return { scope, votes: code.map((path) => ({ path, choice: choiceOf(scope, path) })) };
    });
    const voters = groupBy(
      commits.flatMap(({ votes }) => unique(votes.map(({ choice }) => choice))),
      (choice) => choice,
    );
    for (const { scope, votes } of commits) {
      if (!BESIDE_THE_PRODUCT.test(scope)) this.used.add(scope);
      // One commit makes no rule for other names.
      this.count(
        votes.map(({ path, choice }) => ({ path, choice: voters.get(choice)?.length === 1 ? scope : choice })),
      );
    }
  }

  /** The likeliest scope of a commit of these files, of which the first matters most. */
  scopeFor([main = '', ...others]: readonly string[], tests: readonly string[] = []): string | undefined {
    const points = this.sharesOf(main);
    const asked = others.slice(0, MAX_OTHER_FILES);
    for (const path of asked)
      for (const [scope, share] of this.sharesOf(path)) add(points, scope, (OTHER_FILES * share) / asked.length);
    for (const path of [main, ...tests.slice(0, 1)])
      for (const name of unique(namesIn(path))) if (this.used.has(name)) add(points, name, IN_USE);
    points.delete('');
    const spelled = [main, ...asked, ...tests.slice(0, 1)].flatMap(namesIn).join('/').replaceAll('-', '');
    const isEnough = ([scope, share]: [string, number]): boolean =>
      share >= (spelled.includes(scope.replaceAll('-', '')) ? ENOUGH : ENOUGH_IF_NOT_IN_PATH);
    return [...points].filter(isEnough).toSorted((a, b) => b[1] - a[1])[0]?.[0];
  }

  private count(votes: { path: string; choice: Choice }[]): void {
    // The other files of the commit only came along with those that its scope names.
    const named = votes.filter(({ choice }) => typeof choice === 'number');
    const byPlace = new Map<string, Choice>();
    for (const { path, choice } of named.length > 0 ? named : votes)
      for (const place of ancestorsOf(path)) byPlace.set(place, choice);
    for (const [place, choice] of byPlace) {
      const tally = remember(this.tallies, place, (): Tally => ({ weights: new Map(), total: 0, commits: 0 }));
      const weight = FADING ** tally.commits++;
      add(tally.weights, choice, weight);
      tally.total += weight;
    }
  }

  private sharesOf(path: string): Map<string, number> {
    const shares = new Map<Choice, number>();
    for (const place of ancestorsOf(path).toReversed()) {
      const { weights = [], total = 0 } = this.tallies.get(place) ?? {};
      for (const [choice, share] of shares)
        shares.set(choice, (share * (typeof choice === 'string' ? INHERITED : 1) * DOUBT) / (total + DOUBT));
      for (const [choice, weight] of weights) add(shares, choice, weight / (total + DOUBT));
    }
    const names = namesIn(path);
    const byScope = new Map<string, number>();
    for (const [choice, share] of shares)
      add(byScope, typeof choice === 'string' ? choice : nameAt(choice, names), share);
    return byScope;
  }
}

/** Folders that hold categories and are none themselves. */
export const CONTAINER = /^(src|source|lib|libs|app|apps|packages|pkg|internal|cmd|modules|features|docs?)$/;

/** A scope of ours is one kebab-case name, so `middleware/etag` counts as `etag`, and `inputs.cpu` as `cpu`. */
export function scopeIn(scope: string | null | undefined): string {
  // A list, an issue, a version and "all" name no part of the code.
  if (!scope || /,|^(#|v?\d|all$)/.test(scope)) return '';
  const last = scope.replace(/\.(go|[jt]sx?)$|\/v\d+$/, '').replace(/.*(\/|\.(?!io$))/, '');
  return last.length > MAX_LENGTH ? '' : toKebabCase(last);
}

/** Code that only follows a dependency has not had a scope of its own. */
export function isAboutDependencies(scope: string): boolean {
  return /^deps(-|$)/.test(scope);
}

/** The code among a past commit's files. The product's only came along with a commit that is about tests or examples. */
export function codeMeantBy(scope: string, paths: readonly string[], kinds: FileKinds): string[] {
  const isMeant = (path: string): boolean => !BESIDE_THE_PRODUCT.test(scope) || namesIn(path).includes(scope);
  return paths.filter((path) => kinds.kindOf(path) === 'code' && isMeant(path));
}

function choiceOf(scope: string, path: string): Choice {
  const names = namesIn(path);
  if (scope === '' || !names.includes(scope)) return scope;
  const depth = names.indexOf(scope);
  return depth === names.length - 1 ? FILE : depth;
}

/** Empty if the path has no folder at that depth, or a name there that any project may have. */
function nameAt(depth: number, names: readonly string[]): string {
  const name = (depth === FILE ? names.at(-1) : names.slice(0, -1)[depth]) ?? '';
  return CONTAINER.test(name) || /^(index|tests?)$/.test(name) ? '' : name;
}

/** Those of its folders, and then its own. */
function namesIn(path: string): string[] {
  return [...path.split('/').slice(0, -1), stemOf(path)].map(toKebabCase);
}

function add<Key>(sums: Map<Key, number>, key: Key, amount: number): void {
  sums.set(key, (sums.get(key) ?? 0) + amount);
}
