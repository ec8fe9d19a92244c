// Yarn 1 wants an entry for each range of the root. Berry, which is Yarn 2 and later, refuses any change of its lockfile.
import { ancestorsOf, childOf, joinPath } from '../../../../common/paths.ts';
import type { LockSummary, PatchSummary } from '../facts/install-types.ts';
import { packageNameIn, withoutProtocol } from '../facts/descriptors.ts';
import { mapValues } from '../facts/values.ts';
import { rangeOf } from '../resolve/workspaces.ts';
import {
  catalogNameOf,
  differingNames,
  differs,
  isListed,
  isPlainRange,
  lacks,
  outOfCatalog,
  overridesOf,
  settingsIn,
  stillHas,
  type Difference,
  type Install,
  type Manager,
  type Member,
} from './install.ts';

export const yarn: Manager = {
  program: 'yarn',

  ofMember({ lock, workspaces, root }, { folder, key, manifest }) {
    return Object.entries(manifest.dependencies).flatMap(([name, range]) => {
      const isLocked = (each: string | undefined): boolean => each !== undefined && hasEntry(lock, name, each);
      if (isLocked(range) || isLocked(rangeOf(manifest.install.alsoDev, name))) return [];
      const isMember = !/^(file|link):/.test(range) && workspaces.lookUp(folder, name).target !== undefined;
      // Yarn rewrites the paths of folders and archives.
      const mayBeRewritten = /^(file:|link:|\.|\/)/.test(range) && isListed(lock.names, name);
      if (isMember || mayBeRewritten) return [];
      // Its frozen install looks at the root's ranges only, and quietly resolves those of the members.
      const isResolved = overridesOf(root?.install.overrides.yarn, name).length > 0;
      return lacks(name, !key ? 'refused' : isResolved ? 'accepted' : 'unpinned', `${name}@${range}`);
    });
  },

  ofSettings: ({ root, lock }) =>
    Object.entries(root?.install.overrides.yarn ?? {}).flatMap(([key, range]) => {
      const name = key.replace(/^\*\*\//, '');
      const isLacking = name === packageNameIn(name) && isPlainRange(range) && !hasEntry(lock, name, range);
      return isLacking ? lacks(name, 'accepted', `the resolution of ${name}`) : [];
    }),

  versionOf: ({ lock }, { manifest }, name) =>
    rangeOf(lock.versions, `${name}@${rangeOf(manifest.dependencies, name)}`),
};

export const berry: Manager = {
  program: 'yarn',

  ofMember(install, member) {
    const { manifest, locked, folder } = member;
    const { name = folder } = manifest;
    if (!locked) {
      const unknown = Object.entries(manifest.dependencies).filter(
        ([each, range]) => isPlainRange(range) && !hasEntry(install.lock, each, range) && !isResolvedIn(install, each),
      );
      return [
        lacks(name, 'refused', `the workspace package ${name}`),
        ...unknown.map(([each, range]) => lacks(each, 'refused', `${each}@${range}`)),
      ];
    }
    if (manifest.name !== undefined && locked.name !== name)
      return [stillHas(name, 'refused', `the name ${locked.name} for ${name}`)];
    const wanted = mapValues({ ...manifest.dependencies, ...manifest.install.alsoDev }, (range) =>
      withoutProtocol(String(range)),
    );
    const ofRanges = differingNames(locked.ranges, wanted).map((each) =>
      differs(
        each,
        rangeOf(locked.ranges, each),
        rangeOf(wanted, each),
        isResolvedIn(install, each) || Object.hasOwn(manifest.install.alsoDev, each) ? 'suspect' : 'refused',
      ),
    );
    const unlocked = Object.entries(wanted).flatMap(
      ([each, range]) => unlockedRange(install, member, each, range) ?? [],
    );
    return [...ofRanges, ...unlocked, ...ofDetails(member)];
  },

  ofSettings: (install) => [...ofResolutions(install), ...ofRemovedMembers(install), ...ofPatches(install)],

  versionOf: (install, member, name) => yarn.versionOf(install, member, name),
};

function hasEntry({ versions }: LockSummary, name: string, range: string): boolean {
  return Object.hasOwn(versions, `${name}@${withoutProtocol(range)}`);
}

function isResolvedIn({ root }: Install, name: string): boolean {
  return overridesOf(root?.install.overrides.yarn, name).length > 0;
}

/** A range that is recorded for its package may still have no entry, once a catalog or a resolution has changed. */
function unlockedRange(install: Install, { locked }: Member, name: string, written: string): Difference | undefined {
  const range = outOfCatalog(settingsIn(install, '.yarnrc.yml').catalogs, name, written);
  if (rangeOf(locked?.ranges, name) !== written || range === undefined || !isPlainRange(withoutProtocol(range)))
    return undefined;
  if (hasEntry(install.lock, name, range) || isResolvedIn(install, name)) return undefined;
  return lacks(name, 'suspect', `${catalogNameOf(written) ? "the catalog's " : ''}${name}@${range}`);
}

/** Berry records peers, what is optional and the names of programs too. */
function ofDetails({ manifest, locked }: Member): Difference[] {
  const { kinds, optionalPeers, bins } = manifest.install;
  const optionalOf = (table: typeof kinds = {}): string[] =>
    Object.keys(table).filter((name) => table[name] === 'optional');
  const ofLists = (old: string[] = [], current: string[], what: string): Difference[] => [
    ...current.filter((name) => !old.includes(name)).map((name) => lacks(name, 'suspect', `${name} as ${what}`)),
    ...old.filter((name) => !current.includes(name)).map((name) => stillHas(name, 'suspect', `${name} as ${what}`)),
  ];
  const ofPeers = differingNames(locked?.peers, manifest.peers).flatMap((name) => {
    const [old, range] = [rangeOf(locked?.peers, name), rangeOf(manifest.peers, name)];
    // Berry writes * for a range that a peer cannot have, and for a peer that is only said to be optional.
    const isRewritten = old === '*' && (range === undefined ? optionalPeers.includes(name) : !isPlainRange(range));
    return isRewritten
      ? []
      : differs(
          name,
          old,
          range,
          range === undefined || isPlainRange(range) ? 'refused' : 'suspect',
          `the peer ${name}`,
        );
  });
  return [
    ...ofPeers,
    ...ofLists(optionalOf(locked?.kinds), optionalOf(kinds), 'an optional dependency'),
    ...ofLists(locked?.optionalPeers, optionalPeers, 'an optional peer'),
    ...ofLists(locked?.bins, bins, 'a program'),
  ];
}

function ofResolutions(install: Install): Difference[] {
  const { root, lock } = install;
  const resolutions = root?.install.overrides.yarn ?? {};
  const unapplied = Object.entries(resolutions).flatMap(([key, written]) => {
    const range = withoutProtocol(written);
    const name = packageNameIn(key.replace(/^\*\*\//, ''));
    const isNeeded = key.endsWith(name)
      ? isListed(lock.names, name)
      : lock.versions[key.replace('@npm:', '@')] !== undefined;
    const isApplied = range.startsWith('patch:')
      ? Object.keys(lock.patches ?? {}).some((patch) => patch.includes(patchPathIn(range)))
      : !isPlainRange(range) || hasEntry(lock, name, range);
    const isSole = overridesOf(resolutions, name).length === 1 && overridesOf(resolutions, name)[0] === key;
    return isNeeded && isSole && !isApplied ? lacks(name, 'suspect', `the resolution of ${name} to ${range}`) : [];
  });
  const dropped = (lock.redirected ?? []).filter((descriptor) => !isResolvedIn(install, packageNameIn(descriptor)));
  return [...unapplied, ...dropped.map((descriptor) => lacks(packageNameIn(descriptor), 'suspect', descriptor))];
}

function ofRemovedMembers({ view, folder, lock }: Install): Difference[] {
  return Object.entries(lock.importers).flatMap(([key, { name = key }]) => {
    const file = childOf(joinPath(folder, key), 'package.json');
    // A member may be in a submodule, or be generated.
    const mayBeThere =
      ancestorsOf(file).some((path) => view.snapshot.has(path)) || view.isIgnored(file) || file.startsWith('..');
    return mayBeThere ? [] : stillHas(name, 'refused', `the workspace package ${name}`);
  });
}

/** Berry's hash is of the patch as it parses it, so all that we can tell is that the patch changed and its hash did not. */
function ofPatches({ view, before, folder, file, lock }: Install): Difference[] {
  const earlier = before.summary<LockSummary>(file)?.patches;
  return Object.entries(lock.patches ?? {}).flatMap(([key, resolution]) => {
    const path = joinPath(folder, patchPathIn(key));
    const [old, current] = [before, view].map((each) => each.summary<PatchSummary>(path)?.hashes?.[0]);
    if (!old || !current || old === current || rangeOf(earlier, key) !== resolution) return [];
    return { name: packageNameIn(key), words: `was made for another version of ${path}`, outcome: 'suspect' };
  });
}

/** The file in `patch:name@1#./a.patch`, from the root. */
function patchPathIn(range: string): string {
  return range.slice(range.lastIndexOf('#') + 1).replace(/^[~.]\//, '');
}
