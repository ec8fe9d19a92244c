// `npm ci` minds only what would change the tree of packages. The ranges that its lockfile records do not matter.
import { ancestorsOf, childOf, joinPath, nameOf } from '../../../../common/paths.ts';
import { rangeOf } from '../resolve/workspaces.ts';
import {
  differingNames,
  differs,
  isListed,
  isOutside,
  lacks,
  overridesOf,
  settingsIn,
  type Difference,
  type Install,
  type Manager,
  type Member,
} from './install.ts';

const LINK = 'link:';

export const npm: Manager = {
  program: 'npm',

  ofMember(install, member) {
    const { manifest, locked, key } = member;
    const name = manifest.name ?? nameOf(member.folder);
    const isLinked = !key || install.lock.versions[`node_modules/${name}`] === LINK + key;
    const peers = Object.entries(settingsIn(install, '.npmrc').skipsPeers || !locked ? {} : manifest.peers).filter(
      ([peer, range]) =>
        rangeOf(manifest.dependencies, peer) === undefined &&
        rangeOf(locked?.peers, peer) !== range &&
        !manifest.install.optionalPeers.includes(peer),
    );
    const unmet = [
      ...Object.entries(manifest.dependencies).flatMap((wanted) => unmetDependency(install, member, ...wanted) ?? []),
      ...peers.flatMap((wanted) => unmetDependency(install, member, ...wanted) ?? []),
    ];
    const stale = differingNames(locked?.ranges, locked && manifest.dependencies).filter(
      (each) =>
        !unmet.some((difference) => difference.name === each) &&
        !isOverridden(install, each) &&
        // npm reads a member from its folder, so the range that it recorded for one is never missed.
        !(rangeOf(locked?.ranges, each) !== undefined && lockedAs(install, key, each)?.startsWith(LINK)),
    );
    return [
      ...(isLinked ? [] : [lacks(name, 'refused', `the workspace package ${name}`)]),
      ...unmet,
      ...stale.map((each) =>
        differs(each, rangeOf(locked?.ranges, each), rangeOf(manifest.dependencies, each), 'accepted'),
      ),
    ];
  },

  ofSettings({ root, lock }) {
    const overrides = root?.install.overrides.npm ?? {};
    return Object.entries(overrides).flatMap(([name, range]) => {
      if (overridesOf(overrides, name).length > 1) return [];
      const wanted = range.startsWith('$') ? (rangeOf(root?.dependencies, range.slice(1)) ?? '') : range;
      const [, version] =
        Object.entries(lock.versions).find(
          ([path, each]) => path.endsWith(`node_modules/${name}`) && isOutside(each, wanted),
        ) ?? [];
      // npm 10 does not apply an override to what only the members need.
      const outcome = lock.fromRoot === undefined || isListed(lock.fromRoot, name) ? 'suspect' : 'disputed';
      return version === undefined ? [] : differs(name, version, `${wanted} in an override`, outcome);
    });
  },

  versionOf: (install, { key }, name) => lockedAs(install, key, name),
};

function unmetDependency(
  install: Install,
  { key, manifest, locked }: Member,
  name: string,
  range: string,
): Difference | undefined {
  const version = lockedAs(install, key, name);
  const isRecorded = rangeOf(locked?.ranges, name) === range;
  // Without its own record, a package may be left out for a reason: it is optional and unavailable, or bundled.
  if (version === undefined) {
    if (isRecorded && manifest.install.kinds[name] === 'optional') return undefined;
    return lacks(name, isRecorded || !locked || !Object.hasOwn(manifest.dependencies, name) ? 'suspect' : 'refused');
  }
  if (isOverridden(install, name))
    return key && !isRecorded && isOutside(version, range) ? differs(name, version, range, 'disputed') : undefined;
  if (!version.startsWith(LINK)) {
    const isFolder = locked !== undefined && !isRecorded && /^(file:|\.\.?\/)/.test(range);
    return isOutside(version, range) || isFolder
      ? differs(name, version, range, isFolder ? 'suspect' : 'refused')
      : undefined;
  }
  // At the root, a member is linked whatever the range says.
  const linked = key ? install.workspaces.packageAt(joinPath(install.folder, version.slice(LINK.length))) : undefined;
  const own = linked?.manifest.version;
  return isOutside(own, range) ? differs(name, `the workspace's ${own}`, range, 'suspect') : undefined;
}

/** What Node would find from a package's folder. */
function lockedAs({ lock }: Install, key: string, name: string): string | undefined {
  return ancestorsOf(key)
    .map((folder) => rangeOf(lock.versions, childOf(folder, `node_modules/${name}`)))
    .find((version) => version !== undefined);
}

function isOverridden({ root }: Install, name: string): boolean {
  return overridesOf(root?.install.overrides.npm, name).length > 0;
}
