// bun's frozen install minds the set of packages, the overrides, and the catalog entries that are in use.
import { nameOf } from '../../../../common/paths.ts';
import type { Ranges } from '../facts/types.ts';
import { rangeOf } from '../resolve/workspaces.ts';
import {
  catalogNameOf,
  differingNames,
  differs,
  isListed,
  isOutside,
  lacks,
  outOfCatalog,
  overridesOf,
  type Difference,
  type Install,
  type Manager,
  type Member,
} from './install.ts';

export const bun: Manager = {
  program: 'bun',

  ofMember(install, member) {
    const { key, manifest, locked } = member;
    const name = manifest.name ?? nameOf(member.folder);
    if (key && locked?.name !== name)
      return [lacks(name, manifest.name ? 'refused' : 'suspect', `the workspace package ${name}`)];
    const recorded = { ...locked?.peers, ...locked?.ranges };
    const wanted = { ...manifest.peers, ...manifest.dependencies };
    const ofRanges = differingNames(recorded, wanted).map((each) => {
      const [old, range] = [rangeOf(recorded, each), rangeOf(wanted, each)];
      const isRefused =
        range === undefined ? !isNeededElsewhere(install, member, each) : isUnmet(install, member, each, range);
      return differs(each, old, range, !isRefused ? 'accepted' : range === undefined ? 'suspect' : 'refused');
    });
    const ofCatalogs = Object.entries(wanted).flatMap(([each, written]) => {
      if (catalogNameOf(written) === undefined) return [];
      const [old, range] = [install.lock.catalogs, install.workspace?.catalogs].map((catalogs) =>
        outOfCatalog(catalogs, each, written),
      );
      return old === undefined || range === undefined || old === range
        ? []
        : differs(each, old, range, 'refused', `the catalog's ${each}`);
    });
    return [...ofRanges, ...ofCatalogs];
  },

  ofSettings(install) {
    const [old, wanted] = [plainOf(install.lock.overrides), plainOf(overridesIn(install))];
    return differingNames(old, wanted)
      .filter((name) => !/^(\$|catalog:)/.test(rangeOf(wanted, name) ?? ''))
      .map((name): Difference =>
        differs(name, rangeOf(old, name), rangeOf(wanted, name), 'suspect', `the override of ${name}`),
      );
  },

  versionOf: ({ lock }, { key, manifest }, name) =>
    (key ? rangeOf(lock.versions, `${manifest.name}/${name}`) : undefined) ?? rangeOf(lock.versions, name),
};

function isUnmet(install: Install, member: Member, name: string, written: string): boolean {
  const version = bun.versionOf(install, member, name);
  const { dependencies, install: fields } = member.manifest;
  const isPeer = !Object.hasOwn(dependencies, name);
  if (version === undefined) return !(isPeer && fields.optionalPeers.includes(name));
  const range = outOfCatalog(install.workspace?.catalogs, name, written) ?? '';
  return !isPeer && overridesOf(overridesIn(install), name).length === 0 && isOutside(version, range);
}

function isNeededElsewhere({ lock, workspace }: Install, { key }: Member, name: string): boolean {
  return (
    !Object.hasOwn(lock.versions, name) ||
    isListed(lock.indirect, name) ||
    workspace?.members.has(name) === true ||
    Object.entries(lock.importers).some(
      ([other, { ranges, peers }]) => other !== key && Object.hasOwn({ ...ranges, ...peers }, name),
    ) ||
    [...(workspace?.members.values() ?? [])].some(({ manifest }) => Object.hasOwn(manifest.dependencies, name))
  );
}

function overridesIn({ root }: Install): Ranges {
  const { npm = {}, yarn = {} } = root?.install.overrides ?? {};
  return Object.keys(npm).length > 0 ? npm : yarn;
}

/** Versions of bun differ on nested overrides, so only those of a whole package are compared. */
function plainOf(overrides: Ranges = {}): Ranges {
  const entries = Object.entries(overrides).map(([key, range]) => [key.replace(/^\*\*\//, ''), range] as const);
  return Object.fromEntries(entries.filter(([key]) => /^(@[\w.-]+\/)?[\w.-]+$/.test(key)));
}
