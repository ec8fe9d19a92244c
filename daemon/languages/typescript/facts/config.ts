import { unique } from '../../../../common/collections.ts';
import { parseJson } from '../../../../common/json.ts';
import { lineAt } from '../../../../common/text.ts';
import { conflictIn, strictJsonFault, yamlFault } from './data-syntax.ts';
import { installFieldsOf } from './install.ts';
import { configSummaryOf } from './tsconfig.ts';
import type { ConfigSummary, InstallInput, ManifestSummary, WorkspaceSummary } from './types.ts';
import { asRanges, asRecord, asText, asTexts, catalogsOf, dependenciesOf, linesOf } from './values.ts';
import { parseYaml } from './yaml.ts';

const ENTRY_FIELDS = ['source', 'types', 'typings', 'module', 'main', 'browser'];
const LOCAL_ARCHIVE = /^file:(.+\.(?:tgz|tar\.gz))$/;
const YARN_PATCH = /^patch:[^#]+#([^#:&]+\.patch)$/;
const MAX_CONFIG_LENGTH = 256 * 1024;

export function summarizeManifest(text: string): ManifestSummary {
  const { value, error } = parseJson(text);
  const manifest = asRecord(value);
  const dependencies = dependenciesOf(manifest);
  const catalogs = { ...catalogsOf(manifest), ...catalogsOf(asRecord(manifest.workspaces)) };
  const firstList = Math.max(0, text.search(/"\w*[dD]ependencies"/));
  return {
    name: asText(manifest.name),
    version: asText(manifest.version),
    type: asText(manifest.type),
    entries: asTexts(ENTRY_FIELDS.map((field) => manifest[field])) ?? [],
    typesEntry: asText(manifest.typings) ?? asText(manifest.types) ?? asText(manifest.main),
    typesVersions: manifest.typesVersions ?? undefined,
    tsconfig: asText(manifest.tsconfig),
    exports: manifest.exports ?? undefined,
    imports: manifest.imports ?? undefined,
    workspaces: asTexts(manifest.workspaces) ?? asTexts(asRecord(manifest.workspaces).packages),
    dependencies,
    peers: asRanges(manifest.peerDependencies),
    overrides: {
      ...asRanges(manifest.resolutions),
      ...asRanges(manifest.overrides),
      ...asRanges(asRecord(manifest.pnpm).overrides),
    },
    catalogs: Object.keys(catalogs).length > 0 ? catalogs : undefined,
    isRearranged: asRecord(manifest.publishConfig).directory === undefined ? undefined : true,
    installs: installInputs(
      text,
      [manifest, asRecord(manifest.pnpm)],
      [...Object.values(dependencies), ...Object.values(asRanges(manifest.resolutions))],
    ),
    install: installFieldsOf(manifest),
    lines: linesOf(text, Object.keys({ ...asRanges(manifest.peerDependencies), ...dependencies }), firstList),
    syntaxError: error ? (conflictIn(text) ?? error) : strictJsonFault(text),
  };
}

export function summarizeWorkspace(text: string): WorkspaceSummary {
  try {
    const workspace = parseYaml(text.replace(/\r(?!\n)/g, '\n'));
    return {
      packages: asTexts(workspace.packages) ?? [],
      catalogs: catalogsOf(workspace),
      overrides: asRanges(workspace.overrides),
      patches: asRanges(workspace.patchedDependencies),
      sharesNoLockfile: [workspace.sharedWorkspaceLockfile, workspace.lockfile].includes('false'),
      installs: installInputs(text, [workspace], []),
      syntaxError: conflictIn(text),
    };
  } catch (error) {
    return { packages: [], catalogs: {}, overrides: {}, syntaxError: conflictIn(text) ?? yamlFault(error) };
  }
}

export function summarizeConfig(text: string, dialect: 'tsconfig' | 'json'): ConfigSummary {
  const isData = dialect === 'json' && (text.length > MAX_CONFIG_LENGTH || !/"(compilerOptions|extends)"/.test(text));
  const summary: ConfigSummary = isData ? {} : configSummaryOf(text);
  // Other JSON files come in many dialects, but none has conflict markers.
  return { ...summary, syntaxError: conflictIn(text) ?? (dialect === 'tsconfig' ? summary.syntaxError : undefined) };
}

function installInputs(text: string, holders: Record<string, unknown>[], ranges: string[]): InstallInput[] | undefined {
  const paths = [
    ...holders.flatMap(({ patchedDependencies }) => Object.values(asRanges(patchedDependencies))),
    ...ranges.flatMap((range) => LOCAL_ARCHIVE.exec(range)?.[1] ?? YARN_PATCH.exec(range)?.[1] ?? []),
  ];
  return paths.length > 0 ? unique(paths).map((path) => [path, lineAt(text, text.indexOf(path))]) : undefined;
}
