// pnpm's frozen install wants each range, kind, override, catalog entry and patch exactly as its lockfile records it.
import { childOf, joinPath } from '../../../../common/paths.ts';
import type { PatchSummary } from '../facts/install-types.ts';
import type { Ranges, WorkspaceSummary } from '../facts/types.ts';
import { rangeOf } from '../resolve/workspaces.ts';
import {
  differingNames,
  differs,
  outOfCatalog,
  overridesOf,
  type Difference,
  type Install,
  type Manager,
  type Outcome,
} from './install.ts';

const KIND_NAMES = { dev: 'devDependencies', optional: 'optionalDependencies' };
const HOOK_FILES = ['.pnpmfile.cjs', '.pnpmfile.mjs', 'pnpmfile.js'];

export const pnpm: Manager = {
  program: 'pnpm',

  ofMember(install, { manifest, locked }) {
    const { lock } = install;
    const outcome = outcomeIn(install);
    const wanted = { ...(lock.installsPeers && manifest.peers), ...manifest.dependencies };
    const overrides = { ...lock.overrides, ...install.workspace?.overrides, ...install.root?.overrides };
    const ofRanges = differingNames(locked?.ranges, wanted).flatMap((name) => {
      const [old, range] = [rangeOf(locked?.ranges, name), rangeOf(wanted, name)];
      // Older lockfiles do not say whether peers are installed.
      if (range === undefined ? Object.hasOwn(manifest.peers, name) : lock.omitsLinks && range.startsWith('link:'))
        return [];
      // An override rewrites the range, or with `-` takes the dependency away.
      const keys = range === undefined ? [] : overridesOf(overrides, name);
      if (keys.some((key) => old !== undefined || overrides[key] === '-')) return [];
      return differs(name, old, range, outcome);
    });
    const ofKinds = Object.keys(manifest.dependencies).flatMap((name): Difference[] => {
      const [old, kind] = [locked?.kinds?.[name], manifest.install.kinds[name]];
      if (old === kind || rangeOf(locked?.ranges, name) === undefined || ofRanges.some((each) => each.name === name))
        return [];
      // Versions of pnpm disagree on the kind of a dependency that is a peer as well.
      const words = `has ${name} in ${old ? KIND_NAMES[old] : 'dependencies'}, and this commit in ${kind ? KIND_NAMES[kind] : 'dependencies'}`;
      return [{ name, words, outcome: Object.hasOwn(manifest.peers, name) ? 'suspect' : outcome }];
    });
    return [...ofRanges, ...ofKinds];
  },

  ofSettings: (install) => [...ofOverrides(install), ...ofCatalogs(install), ...ofPatches(install)],

  versionOf: ({ lock }, { key }, name) => rangeOf(lock.versions, `${key} ${name}`),
};

function outcomeIn({ view, folder, lock }: Install): Outcome {
  return lock.hasHooks || HOOK_FILES.some((name) => view.snapshot.has(childOf(folder, name))) ? 'suspect' : 'refused';
}

function majorOf({ root }: Install): number {
  return Number(/^pnpm@(\d+)/.exec(root?.install.packageManager ?? '')?.[1] ?? 10);
}

function workspaceFileOf({ view, folder }: Install): WorkspaceSummary | undefined {
  return view.summary<WorkspaceSummary>(childOf(folder, 'pnpm-workspace.yaml'));
}

/**
 * The values that a setting may have, likeliest first. pnpm 9 reads it from package.json, pnpm 11 from
 * pnpm-workspace.yaml, and versions of pnpm 10 from both, with differing precedence.
 */
function readingsOf(install: Install, ofManifest: Ranges, ofWorkspace: Ranges = {}): Ranges[] {
  const major = majorOf(install);
  if (major !== 10) return [major < 10 ? ofManifest : ofWorkspace];
  const alone = [ofManifest, ofWorkspace].filter((ranges) => Object.keys(ranges).length > 0);
  return [{ ...ofManifest, ...ofWorkspace }, { ...ofWorkspace, ...ofManifest }, ...alone];
}

/** The differences of the likeliest reading, unless any reading has none. */
function unlessOneFits(differences: Difference[][]): Difference[] {
  return differences.some((each) => each.length === 0) ? [] : (differences[0] ?? []);
}

function ofOverrides(install: Install): Difference[] {
  const { root, lock, workspace } = install;
  const { yarn, pnpm: own } = root?.install.overrides ?? {};
  const resolved = (name: string, range: string): string | undefined =>
    range.startsWith('$')
      ? rangeOf(root?.dependencies, range.slice(1))
      : outOfCatalog(workspace?.catalogs, name, range);
  const differencesOf = (overrides: Ranges): Difference[] =>
    differingNames(lock.overrides, overrides).flatMap((key) => {
      const [old, range] = [rangeOf(lock.overrides, key), rangeOf(overrides, key)];
      const isReference = range !== undefined && /^(\$|catalog:)/.test(range);
      const wanted = isReference ? resolved(key, range) : range;
      // A reference to a reference, or one under a selector, is not followed.
      if (isReference && old !== undefined && (wanted === undefined || wanted === old || wanted.startsWith('catalog:')))
        return [];
      // Since pnpm 11, package.json is not read for these, and the manifest need not say which pnpm it is for.
      const mayBeUnread = old === undefined && rangeOf(yarn, key) !== undefined;
      return differs(key, old, wanted ?? range, mayBeUnread ? 'suspect' : outcomeIn(install), `the override of ${key}`);
    });
  return unlessOneFits(
    readingsOf(install, { ...yarn, ...own }, workspaceFileOf(install)?.overrides).map(differencesOf),
  );
}

function ofCatalogs(install: Install): Difference[] {
  // pnpm 9 does not compare catalogs.
  const outcome = majorOf(install) < 10 ? 'accepted' : outcomeIn(install);
  return Object.entries(install.lock.catalogs ?? {}).flatMap(([catalog, ranges]) =>
    Object.entries(ranges).flatMap(([name, old]) => {
      // The manifests that use an entry that is gone have the finding.
      const range = rangeOf(install.workspace?.catalogs[catalog], name) ?? old;
      return range === old ? [] : differs(name, old, range, outcome, `the catalog's ${name}`);
    }),
  );
}

function ofPatches(install: Install): Difference[] {
  const { view, folder, root, lock } = install;
  const differencesOf = (patches: Ranges): Difference[] =>
    Object.keys({ ...lock.patches, ...patches }).flatMap((name) => {
      const [hash, path] = [rangeOf(lock.patches, name), rangeOf(patches, name)];
      if (hash === undefined || path === undefined)
        return differs(name, hash, path, outcomeIn(install), `the patch of ${name}`);
      const patch = view.summary<PatchSummary>(joinPath(folder, path));
      if (!patch?.hashes || patch.hashes.includes(hash)) return [];
      return {
        name,
        words: `was made for another version of ${path}`,
        outcome: patch.isAscii ? outcomeIn(install) : 'suspect',
      };
    });
  return unlessOneFits(
    readingsOf(install, root?.install.patches ?? {}, workspaceFileOf(install)?.patches).map(differencesOf),
  );
}
