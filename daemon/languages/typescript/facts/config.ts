import { parseJson } from '../../../json.ts';
import { configSummaryOf } from './tsconfig.ts';
import type { ConfigSummary, ManifestSummary, Ranges, WorkspaceSummary } from './types.ts';
import { asRanges, asRecord, asText, asTexts, dependenciesOf, linesOf, mapValues } from './values.ts';
import { parseYaml } from './yaml.ts';

const ENTRY_FIELDS = ['source', 'types', 'typings', 'module', 'main', 'browser'];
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
    lines: linesOf(text, Object.keys(dependencies), firstList),
    syntaxError: error,
  };
}

export function summarizeWorkspace(text: string): WorkspaceSummary {
  const workspace = parseYaml(text);
  return {
    packages: asTexts(workspace.packages) ?? [],
    catalogs: catalogsOf(workspace),
    overrides: asRanges(workspace.overrides),
  };
}

export function summarizeConfig(text: string, dialect: 'tsconfig' | 'json'): ConfigSummary {
  if (dialect === 'json' && (text.length > MAX_CONFIG_LENGTH || !/"(compilerOptions|extends)"/.test(text))) return {};
  return configSummaryOf(text);
}

function catalogsOf({ catalog, catalogs }: Record<string, unknown>): Record<string, Ranges> {
  return { ...mapValues(catalogs, asRanges), ...(catalog !== undefined && { default: asRanges(catalog) }) };
}
