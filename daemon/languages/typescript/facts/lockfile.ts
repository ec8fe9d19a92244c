import { reachable, remember, unique } from '../../../../common/collections.ts';
import { parseJson } from '../../../../common/json.ts';
import { joinPath } from '../../../../common/paths.ts';
import { refuseIfLong } from '../../../graph/pointers/pointer.ts';
import type { LockDialect } from '../dialects.ts';
import { packageNameIn, withoutProtocol } from './descriptors.ts';
import type { Importer, LockSummary } from './install-types.ts';
import { parsePlainMappings } from './plain-yaml.ts';
import type { Ranges } from './types.ts';
import { asRanges, asRecord, asText, catalogsOf, dependenciesOf, kindsOf, mapValues, optionalIn } from './values.ts';
import { parseYaml } from './yaml.ts';

const INSTALLED = 'node_modules/';
/** A line that is not indented, and all the indented and empty ones below it. */
const YARN_ENTRY = /(\S[^\n]*)((?:\n(?!\S)[^\n]*)*)/g;

export function summarizeLockfile(text: string, dialect: LockDialect): LockSummary {
  const readers = { 'npm-lock': npm, 'pnpm-lock': pnpm, 'yarn-lock': yarn, 'bun-lock': bun };
  return readers[dialect](text.replaceAll('\r\n', '\n'));
}

function npm(text: string): LockSummary {
  const { packages, dependencies } = asRecord(parseJson(text).value);
  const listed = asRecord(packages);
  // For an object with thousands of keys, `Object.entries` takes several times as long as this.
  const entries = packages
    ? Object.keys(listed).map((path) => [path, listed[path]] as const)
    : Object.entries(asRecord(dependencies)).map(([name, entry]) => [INSTALLED + name, entry] as const);
  const own = entries.filter(([path]) => !path.includes(INSTALLED));
  const nameAt = (path: string): string =>
    path.includes(INSTALLED) ? path.slice(path.lastIndexOf(INSTALLED) + INSTALLED.length) : path;
  const versions = manyRanges();
  const needs = new Map<string, unknown[]>();
  for (const [path, entry] of entries) {
    if (!path.includes(INSTALLED)) continue;
    const { link, resolved, version, inBundle } = asRecord(entry);
    if (inBundle !== true) remember(needs, nameAt(path), () => []).push(entry);
    if (inBundle !== true || path.lastIndexOf(INSTALLED) === 0)
      versions[path] = link === true ? `link:${asText(resolved)}` : (asText(version) ?? '');
  }
  const needsOf = (name: string): string[] => dependencyNamesOf(needs.get(name) ?? []);
  return {
    fromRoot: own.length > 1 ? namesOf([...reachable(dependencyNamesOf([listed['']]), needsOf)]) : undefined,
    format: packages ? 'npm' : 'npm 6',
    importers: mapValues(Object.fromEntries(own), importerOf),
    versions,
    names: namesOf(entries.map(([path]) => nameAt(path))),
  };
}

function dependencyNamesOf(entries: unknown[]): string[] {
  const names: string[] = [];
  for (const entry of entries) {
    const { devDependencies, dependencies, optionalDependencies } = asRecord(entry);
    for (const ranges of [devDependencies, dependencies, optionalDependencies])
      if (ranges) for (const name of Object.keys(asRecord(ranges))) names.push(name);
  }
  return names;
}

function pnpm(text: string): LockSummary {
  // Newer versions put a document about pnpm itself first.
  const document = text.split(/^---\n/m).at(-1) ?? '';
  // The package list is nearly all of the file, and a YAML parser needs seconds for it.
  const [head = '', packages = ''] = document.split(/^(?:packages|snapshots):.*\n/m);
  const lock = parsePlainMappings(head) ?? parseShortYaml(head);
  const specifierOf = (item: unknown): string | undefined => asText(asRecord(item).specifier);
  const importers = Object.entries(asRecord(lock.importers ?? { '.': lock })).map(
    ([folder, importer]) => [folder === '.' ? '' : folder, importer] as const,
  );
  const versions = importers.flatMap(([folder, importer]) =>
    Object.entries(dependenciesOf(importer, (item) => asText(asRecord(item).version ?? item))).map(
      ([name, version]) => [`${folder} ${name}`, /^[^(]*/.exec(version)?.[0] ?? ''] as const,
    ),
  );
  const { autoInstallPeers, excludeLinksFromLockfile } = asRecord(lock.settings);
  return {
    format: 'pnpm',
    importers: mapValues(Object.fromEntries(importers), (importer) => ({
      ranges: { ...dependenciesOf(importer, specifierOf), ...asRanges(asRecord(importer).specifiers) },
      kinds: kindsOf(importer),
    })),
    versions: Object.fromEntries(versions),
    catalogs: mapValues(lock.catalogs, (catalog) => mapValues(catalog, specifierOf)),
    overrides: asRanges(lock.overrides),
    patches: mapValues(lock.patchedDependencies, (patch) => asText(asRecord(patch).hash ?? patch)),
    installsPeers: autoInstallPeers === 'true',
    omitsLinks: excludeLinksFromLockfile === 'true',
    hasHooks:
      (lock.pnpmfileChecksum ?? lock.packageExtensionsChecksum ?? lock.ignoredOptionalDependencies) !== undefined,
    names: namesOf(Array.from(packages.matchAll(/^ {2}['"]?([^\s'"]+)/gm), ([, key = '']) => key)),
  };
}

function yarn(text: string): LockSummary {
  const isBerry = text.includes('__metadata:') && /^__metadata:/m.test(text);
  const versions = manyRanges();
  const importers = new Map<string, Importer>();
  const patches = new Map<string, string>();
  const wanted = new Set<string>();
  // YAML puts a very long key on a line of its own, after a question mark.
  const plain = text.includes('? ') ? text.replace(/^\? (.*)\n:/gm, '$1:\n ') : text;
  for (const [, keys = '', body = ''] of plain.matchAll(YARN_ENTRY)) {
    if (keys.startsWith('#') || !keys.endsWith(':')) continue;
    const version = /^ {2}version:? "?([^"\n]*)/m.exec(body)?.[1] ?? '';
    for (const descriptor of keys.slice(0, -1).replaceAll('"', '').split(', ')) {
      const name = packageNameIn(descriptor);
      versions[`${name}@${withoutProtocol(descriptor.slice(name.length + 1))}`] = version;
    }
    if (!isBerry) continue;
    const resolution = /^ {2}resolution: "(.*)"/m.exec(body)?.[1] ?? '';
    const name = packageNameIn(resolution);
    const reference = resolution.slice(name.length + 1);
    if (reference.startsWith('workspace:'))
      importers.set(joinPath(reference.slice('workspace:'.length)), berryImporter(name, parseShortYaml(body)));
    else for (const descriptor of dependenciesIn(body)) wanted.add(descriptor);
    if (reference.startsWith('patch:')) patches.set(resolution.split('::', 1).join(''), resolution);
  }
  return {
    format: isBerry ? 'berry' : 'yarn',
    isEmpty: text.trim() === '' || undefined,
    importers: Object.fromEntries(importers),
    versions,
    patches: Object.fromEntries(patches),
    redirected: [...wanted].filter((descriptor) => !(descriptor in versions)),
    indirect: namesOf([...wanted]),
    names: namesOf(Object.keys(versions)),
  };
}

/** What a package of Berry's lockfile needs from the registry, each as `name@range`. */
function dependenciesIn(body: string): string[] {
  const lines = body.split(/\n(?= {2}\S)/).find((field) => field.startsWith('  dependencies:')) ?? '';
  return Array.from(lines.matchAll(/^ {4}"?([^":\s]+)"?: "?([^"\n]*)/gm), ([, name, range = '']) => [
    name,
    withoutProtocol(range),
  ]).flatMap(([name, range]) => (range?.includes(':') ? [] : `${name}@${range}`));
}

function berryImporter(name: string, record: Record<string, unknown>): Importer {
  return {
    name,
    ranges: mapValues(record.dependencies, (range) => withoutProtocol(asText(range) ?? '')),
    kinds: Object.fromEntries(optionalIn(record.dependenciesMeta).map((each) => [each, 'optional'])),
    peers: asRanges(record.peerDependencies),
    optionalPeers: optionalIn(record.peerDependenciesMeta),
    bins: Object.keys(asRecord(record.bin)),
  };
}

function bun(text: string): LockSummary {
  const lock = asRecord(parseJson(text).value);
  const packages = mapValues(lock.packages, (entry) => (Array.isArray(entry) ? (entry as unknown[]) : undefined));
  const needs = Object.values(packages)
    .flat()
    .flatMap((part) => Object.keys({ ...dependenciesOf(part), ...asRanges(asRecord(part).peerDependencies) }));
  return {
    format: 'bun',
    importers: mapValues(lock.workspaces, importerOf),
    versions: mapValues(
      Object.fromEntries(Object.entries(packages).map(([key, [resolution]]) => [key, resolution])),
      (resolution) => {
        const descriptor = asText(resolution) ?? '';
        return descriptor.slice(packageNameIn(descriptor).length + 1);
      },
    ),
    catalogs: catalogsOf(lock),
    overrides: asRanges(lock.overrides),
    indirect: namesOf(needs),
    names: namesOf(Object.keys(packages)),
  };
}

/** npm and bun copy these fields from the manifest. */
function importerOf(record: unknown): Importer {
  const { name, peerDependencies } = asRecord(record);
  return { name: asText(name), ranges: dependenciesOf(record), peers: asRanges(peerDependencies) };
}

/** The YAML parser is by far the slowest reader here, so a long text for it leaves the lockfile unchecked. */
function parseShortYaml(text: string): Record<string, unknown> {
  refuseIfLong(text);
  return parseYaml(text);
}

/** An object without a prototype is a hash table from the start, and so takes thousands of keys far more quickly. */
function manyRanges(): Ranges {
  return Object.create(null) as Ranges;
}

function namesOf(keys: string[]): string {
  return ` ${unique(keys.map(packageNameIn)).join(' ')} `;
}
