// Which components the compiler can judge.
import { remember } from '../../../common/collections.ts';
import { parseJson } from '../../../common/json.ts';
import { ancestorsOf, childOf, folderOf } from '../../../common/paths.ts';
import { frameworkOf, isTypeScript, type Framework } from './dialects.ts';
import { asRecord, asText } from './facts/values.ts';
import type { TypeScriptLinker } from './linker.ts';
import type { Layout } from './resolve/layout.ts';
import { rangeOf } from './resolve/workspaces.ts';

/** The oldest versions whose types our copies of the language tools fit. */
const OLDEST: Partial<Record<Framework, number>> = { vue: 3, svelte: 4 };

export interface InstalledFramework {
  name: Framework;
  /** As major.minor. */
  version: number;
  /** The node_modules folder that holds it. */
  modules: string;
}

const installed = new WeakMap<Layout, Map<string, InstalledFramework | undefined>>();

/** The framework of a component, if the compiler can work with it. Without its types, a template means nothing. */
export function installedFrameworkOf(layout: Layout, path: string): InstalledFramework | undefined {
  const name = frameworkOf(path);
  const oldest = name && OLDEST[name];
  if (!oldest) return undefined;
  const known = remember(installed, layout, () => new Map<string, InstalledFramework | undefined>());
  const owner = layout.workspaces.around(folderOf(path))[0]?.folder ?? '';
  return remember(known, `${owner}\0${name}`, () => {
    for (const modules of ancestorsOf(owner).map((folder) => childOf(folder, 'node_modules'))) {
      const manifest = layout.disk.read(`${modules}/${name}/package.json`);
      if (manifest === undefined) continue;
      const version = Number.parseFloat(asText(asRecord(parseJson(manifest).value).version) ?? '');
      return version >= oldest ? { name, version, modules } : undefined;
    }
    return undefined;
  });
}

/** Whether a manifest around the file asks for Vue 3 or later. */
export function usesVue3({ workspaces }: Layout, path: string): boolean {
  const [range = ''] = workspaces
    .around(folderOf(path))
    .flatMap(({ manifest }) => rangeOf(manifest.dependencies, 'vue') ?? []);
  return /^[\^~>= ]*[3-9]/.test(range);
}

/** Whether a script or a component is written in TypeScript. */
export function isTyped({ modules }: TypeScriptLinker, path: string): boolean {
  return isTypeScript(path) || (modules.script(path)?.component?.language.startsWith('ts') ?? false);
}
