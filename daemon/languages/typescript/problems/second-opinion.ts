// Asks the compiler's own resolution about one import. Loading the compiler is slow, so this is kept for a block.
import { folderOf, joinPath } from '../../../../common/paths.ts';
import type { Linker } from '../../../graph/language.ts';
import type { Problem } from '../../../graph/problem.ts';
import type { Disk } from '../../../repo/disk.ts';
import { isInstalled } from '../dialects.ts';
import type { Syntax } from '../facts/parser.ts';
import { asText, asTexts, mapValues } from '../facts/values.ts';
import { ts } from '../library.ts';
import { TypeScriptLinker } from '../linker.ts';
import { consumerOf, otherConsumers, type Consumer } from '../resolve/conditions.ts';

/** Where the compiler is told that the repository lies. */
const ROOT = '/repository';
const IN_PACKAGE = /(?:^|\/)node_modules\/((?:@[^/]+\/)?[^/]+)\/(.*)/;

/** Why the problem may be none, if the compiler takes its import for another file than we do. */
export function secondOpinion(
  linker: Linker,
  { file, specifier, rule, symbol = '' }: Problem,
  disk: Disk,
): string | undefined {
  if (!(linker instanceof TypeScriptLinker) || specifier === undefined) return undefined;
  const { modules, layout, view } = linker;
  const usual = consumerOf(file, layout);
  const consumer = otherConsumers(modules.script(file), usual).get(specifier) ?? usual;
  const mode = consumer.mode === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const host = hostFor(linker, folderOf(file), disk);
  const { resolvedModule } = ts.resolveModuleName(
    specifier,
    absolute(file),
    optionsOf(consumer),
    host,
    undefined,
    undefined,
    mode,
  );
  const theirs = resolvedModule?.resolvedFileName.slice(ROOT.length + 1);
  if (theirs === undefined || theirs === modules.file(file, specifier)) return undefined;
  const exported = rule === 'missing-export' && view.snapshot.has(theirs) ? modules.exportsOf(theirs) : undefined;
  if (exported && !exported.isOpen && !exported.names.has(symbol)) return undefined;
  return `the compiler takes '${specifier}' for ${theirs}`;
}

function absolute(path: string): string {
  return joinPath(ROOT, path);
}

function optionsOf({ project, strategy, readsExports }: Consumer): Syntax.CompilerOptions {
  const { baseUrl, rootDirs, moduleSuffixes, customConditions } = project?.options ?? {};
  const { Node10, Node16, Bundler } = ts.ModuleResolutionKind;
  const base = asText(baseUrl);
  return {
    moduleResolution: { node10: Node10, node16: Node16, bundler: Bundler }[strategy],
    resolvePackageJsonExports: readsExports,
    resolveJsonModule: true,
    baseUrl: base === undefined ? undefined : absolute(base),
    paths: mapValues(project?.paths, (targets) => asTexts(targets)?.map(absolute)),
    pathsBasePath: ROOT,
    rootDirs: asTexts(rootDirs)?.map(absolute),
    moduleSuffixes: asTexts(moduleSuffixes),
    customConditions: asTexts(customConditions),
  };
}

/** The snapshot as a fresh install would leave it: its own packages are linked, and all others come from the disk. */
function hostFor({ view, layout }: TypeScriptLinker, folder: string, disk: Disk): Syntax.ModuleResolutionHost {
  const pathOf = (name: string): string => {
    const path = name.startsWith(`${ROOT}/`) ? name.slice(ROOT.length + 1) : '';
    const [, packageName, inner = ''] = IN_PACKAGE.exec(path) ?? [];
    const own = packageName === undefined ? undefined : layout.workspaces.lookUp(folder, packageName).target;
    return own ? joinPath(own.folder, inner) : path;
  };
  return {
    realpath: (name) => absolute(pathOf(name)),
    fileExists: (name) => (isInstalled(pathOf(name)) ? disk.isFile(pathOf(name)) : view.snapshot.has(pathOf(name))),
    readFile: (name) => {
      if (isInstalled(pathOf(name))) return disk.read(pathOf(name));
      // The compiler reads nothing but manifests here, and their facts hold all that it needs.
      const manifest = layout.workspaces.packageAt(folderOf(pathOf(name)))?.manifest;
      return manifest && JSON.stringify({ ...manifest, main: manifest.typesEntry });
    },
  };
}
