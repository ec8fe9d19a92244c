import { unique } from '../../../../common/collections.ts';
import { parseJson } from '../../../../common/json.ts';
import { ancestorsOf, childOf } from '../../../../common/paths.ts';
import type { LockDialect } from '../dialects.ts';
import { parsePlainMappings } from './plain-yaml.ts';
import type { LockSummary, Ranges } from './types.ts';
import { asRanges, asRecord, asText, dependenciesOf, mapValues } from './values.ts';
import { parseYaml } from './yaml.ts';

const PACKAGE_NAME = /^\/?((?:@[^/@]+\/)?[^/@]+)/;

export function summarizeLockfile(text: string, dialect: LockDialect): LockSummary {
  const readers = { 'npm-lock': npm, 'pnpm-lock': pnpm, 'yarn-lock': yarn, 'bun-lock': bun };
  return readers[dialect](text.replaceAll('\r\n', '\n'));
}

function npm(text: string): LockSummary {
  const { packages, dependencies } = asRecord(parseJson(text).value);
  if (!packages) return { names: namesOf(Object.keys(asRecord(dependencies))) };
  const entries = Object.entries(asRecord(packages));
  const own = entries.filter(([path]) => !path.includes('node_modules/'));
  const importers = mapValues(Object.fromEntries(own), (manifest) => dependenciesOf(manifest));
  const versionOf = (folder: string, name: string): unknown =>
    ancestorsOf(folder)
      .map((outer) => asRecord(asRecord(packages)[childOf(outer, `node_modules/${name}`)]).version)
      .find(Boolean);
  const versionsIn = (folder: string, ranges: Ranges): Ranges =>
    asRanges(Object.fromEntries(Object.keys(ranges).map((name) => [name, versionOf(folder, name)])));
  return {
    importers,
    versions: Object.fromEntries(
      Object.entries(importers).map(([folder, ranges]) => [folder, versionsIn(folder, ranges)]),
    ),
    names: namesOf(entries.map(([path]) => path.split('node_modules/').at(-1) ?? '')),
  };
}

function pnpm(text: string): LockSummary {
  // Newer versions put a document about pnpm itself first.
  const document = text.split(/^---\n/m).at(-1) ?? '';
  // The package list is nearly all of the file, and a YAML parser needs seconds for it.
  const [head = '', packages = ''] = document.split(/^(?:packages|snapshots):.*\n/m);
  const lock = parsePlainMappings(head) ?? parseYaml(head);
  const specifierOf = (item: unknown): string | undefined => asText(asRecord(item).specifier);
  const rangesOf = (importer: unknown): Ranges => ({
    ...dependenciesOf(importer, specifierOf),
    ...mapValues(asRecord(importer).specifiers, asText),
  });
  const importers = Object.entries(asRecord(lock.importers ?? { '.': lock }));
  return {
    importers: Object.fromEntries(
      importers.map(([folder, importer]) => [folder === '.' ? '' : folder, rangesOf(importer)]),
    ),
    catalogs: mapValues(lock.catalogs, (catalog) => mapValues(catalog, specifierOf)),
    names: namesOf(Array.from(packages.matchAll(/^ {2}['"]?([^\s'"]+)/gm), ([, key = '']) => key)),
  };
}

function yarn(text: string): LockSummary {
  const descriptors = Array.from(text.matchAll(/^([^\s#].*):$/gm), ([, keys = '']) =>
    keys.replaceAll('"', '').split(', '),
  )
    .flat()
    // Yarn 2 and later spell out the default protocol.
    .map((descriptor) => descriptor.replace(/(?<=.)@npm:(?!.*@)/, '@'));
  return { descriptors, names: namesOf(descriptors) };
}

function bun(text: string): LockSummary {
  const { workspaces, packages } = asRecord(parseJson(text).value);
  return {
    importers: mapValues(workspaces, (manifest) => dependenciesOf(manifest)),
    names: namesOf(Object.keys(asRecord(packages))),
  };
}

function namesOf(keys: string[]): string {
  return ` ${unique(keys.map((key) => PACKAGE_NAME.exec(key)?.[1])).join(' ')} `;
}
