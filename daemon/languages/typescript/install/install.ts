// One lockfile with the packages that it installs, and what the package managers' rules share.
import satisfies from 'semver/functions/satisfies.js';
import validVersion from 'semver/functions/valid.js';
import validRange from 'semver/ranges/valid.js';
import { unique } from '../../../../common/collections.ts';
import { childOf } from '../../../../common/paths.ts';
import { TextMemory } from '../../../../common/text-memory.ts';
import type { LanguageView } from '../../../graph/language-view.ts';
import type { Importer, LockSummary, ManagerSettings } from '../facts/install-types.ts';
import type { ManifestSummary, Ranges } from '../facts/types.ts';
import { rangeOf, type Package, type Workspace, type Workspaces } from '../resolve/workspaces.ts';

export interface Install {
  view: LanguageView;
  /** The view of the commit's base. */
  before: LanguageView;
  workspaces: Workspaces;
  /** Where the lockfile is, and the install is run. */
  folder: string;
  file: string;
  lock: LockSummary;
  root: ManifestSummary | undefined;
  /** The workspace whose root is `folder`. */
  workspace: Workspace | undefined;
}

/** A package that an install covers. */
export interface Member extends Package {
  /** Its folder, as the lockfile writes it. The root is ''. */
  key: string;
  /** What the lockfile records of it. */
  locked: Importer | undefined;
}

/**
 * What the frozen install does about a difference.
 * - `refused`: it fails.
 * - `suspect`: it fails, unless the manager has reasons that we cannot see. A lockfile that the commit renews is trusted.
 * - `disputed`: some versions of the manager fail, and others pass.
 * - `unpinned`: it passes, but takes a version that the lockfile does not hold.
 * - `accepted`: it passes, though an ordinary install would rewrite the lockfile.
 */
export type Outcome = 'refused' | 'suspect' | 'disputed' | 'unpinned' | 'accepted';

export interface Difference {
  /** The package that it is about. */
  name: string;
  /** Follows the lockfile's name, as in "lacks ms". */
  words: string;
  outcome: Outcome;
}

export interface Manager {
  /** Its name in a manifest's `packageManager`. */
  program: 'npm' | 'pnpm' | 'yarn' | 'bun';
  /** How a package differs from its record. */
  ofMember(install: Install, member: Member): Difference[];
  /** How the root's overrides, catalogs and patches differ from theirs. */
  ofSettings(install: Install): Difference[];
  /** The version that a fresh install gives a member for one of its dependencies. */
  versionOf(install: Install, member: Member, name: string): string | undefined;
}

export function lacks(name: string, outcome: Outcome, what = name): Difference {
  return { name, words: `lacks ${what}`, outcome };
}

export function stillHas(name: string, outcome: Outcome, what = name): Difference {
  return { name, words: `still has ${what}`, outcome };
}

export function differs(
  name: string,
  locked: string | undefined,
  wanted: string | undefined,
  outcome: Outcome,
  what = name,
): Difference {
  if (locked === undefined) return lacks(name, outcome, what);
  if (wanted === undefined) return stillHas(name, outcome, what);
  return { name, words: `has ${what} at ${locked}, and this commit asks for ${wanted}`, outcome };
}

/** The names to which two tables give different ranges, or only one of them any. */
export function differingNames(one: Ranges = {}, other: Ranges = {}): string[] {
  return unique([...Object.keys(one), ...Object.keys(other)]).filter(
    (name) => rangeOf(one, name) !== rangeOf(other, name),
  );
}

/** Whether a version is outside a range for certain. Tags, URLs and folders say nothing of versions. */
export function isOutside(version: string | undefined, written: string): boolean {
  return OUTSIDE.of(`${version ?? ''}\0${written}`);
}

/** An edit of one manifest has all of them compared with the lockfile again, and reading a range is slow. */
const OUTSIDE = new TextMemory(200_000, (pair) => {
  const [version = '', written = ''] = pair.split('\0');
  const range = written.replace(/^npm:@?[^@]+@/, '');
  if (range === '*' || range === '' || !validVersion(version, true) || validRange(range, true) === null) return false;
  return !satisfies(version, range, { loose: true, includePrerelease: true });
});

export function isPlainRange(range: string): boolean {
  return validRange(range, true) !== null;
}

/** The keys of `overrides` that may be about a package, in any manager's syntax: `a>name@1`, `a/name` and the like. */
export function overridesOf(overrides: Ranges | undefined, name: string): string[] {
  return Object.keys(overrides ?? {}).filter((key) =>
    key
      .split(name)
      .some(
        (before, at, parts) => at < parts.length - 1 && /(^|[>/])$/.test(before) && /^(@|$)/.test(parts[at + 1] ?? ''),
      ),
  );
}

export function catalogNameOf(range: string): string | undefined {
  return range.startsWith('catalog:') ? range.slice('catalog:'.length) || 'default' : undefined;
}

/** The range itself, or the one that it takes from a catalog. */
export function outOfCatalog(
  catalogs: Record<string, Ranges> | undefined,
  name: string,
  range: string,
): string | undefined {
  const catalog = catalogNameOf(range);
  return catalog === undefined ? range : rangeOf(catalogs?.[catalog], name);
}

export function settingsIn({ view, folder }: Install, name: '.npmrc' | '.yarnrc.yml'): ManagerSettings {
  return view.summary<ManagerSettings>(childOf(folder, name)) ?? {};
}

export function isListed(names: string | undefined, name: string): boolean {
  return names?.includes(` ${name} `) ?? false;
}
