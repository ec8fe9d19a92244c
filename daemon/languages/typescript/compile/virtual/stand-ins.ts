import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import type { Diagnostic } from 'typescript/async';
import { messageOf } from '../../../../../common/errors.ts';
import { countUpTo, lineStartsOf } from '../../../../../common/lines.ts';
import { childOf, folderOf, nameOf, relativeTo } from '../../../../../common/paths.ts';
import { trace } from '../../../../../common/trace.ts';
import { installedFrameworkOf } from '../../components.ts';
import type { TypeScriptLinker } from '../../linker.ts';
import { isLoadFile } from '../../sveltekit.ts';
import type { ComponentSource, VirtualCode } from './virtual-code.ts';

/** Plain `.ts` will not do: `Cart.svelte.ts` is a name that Svelte gives to real files. */
const SUFFIX = '.__component';

/** For a component that does not parse. The graph reports that, and its users get no errors on top. */
const UNKNOWN_COMPONENT: VirtualCode = {
  code: '// @ts-nocheck\nexport default JSON.parse("");\n',
  locate: () => undefined,
};

/** The path under which the compiler knows a file. Only a component has another than its own. */
export function compiledPathOf({ modules, layout }: TypeScriptLinker, path: string): string {
  const component = installedFrameworkOf(layout, path) && modules.script(path)?.component;
  return component ? `${path}${SUFFIX}.${component.language}` : path;
}

/** All besides a component's text that its stand-in is made from. */
export function recipeOf(linker: TypeScriptLinker, path: string): string {
  return JSON.stringify([compiledPathOf(linker, path), vueOptionsOf(linker, path)]);
}

function vueOptionsOf({ layout }: TypeScriptLinker, path: string): Record<string, unknown> {
  return (path.endsWith('.vue') && layout.projects.governing(path)?.vueOptions) || {};
}

/** A path or a message of the compiler, with components under their own names. */
export function withOwnNames(text: string): string {
  return text.replace(/\.__component(\.(tsx|ts|js))?/g, '');
}

/** Makes the files that the compiler reads in place of the repository's, and traces their errors back. */
export class StandIns {
  /** The components as the compiler sees them now. */
  private readonly components = new Map<string, { text: string; virtual: VirtualCode }>();
  private readonly sentHelpers = new Set<string>();

  constructor(private readonly root: string) {}

  /** What the compiler must be given for a file of this content, by absolute path. */
  async filesFor(linker: TypeScriptLinker, path: string, text: string): Promise<[path: string, text: string][]> {
    const absolute = posix.join(this.root, path);
    const framework = installedFrameworkOf(linker.layout, path);
    const component = framework && linker.modules.script(path)?.component;
    if (!component) return [[absolute, text], ...(await this.proxiesOf(linker, path, text))];
    const vueOptions = vueOptionsOf(linker, path);
    const virtual = await generate({ ...component, text, root: this.root, path: absolute, framework, vueOptions });
    this.components.set(path, { text, virtual });
    const helpers = (virtual.helpers ?? []).filter(([helper]) => !this.sentHelpers.has(helper));
    for (const [helper] of helpers) this.sentHelpers.add(helper);
    return [[posix.join(this.root, compiledPathOf(linker, path)), virtual.code], ...helpers];
  }

  /** The errors of a file at their places in it. Those that lie in generated code are left out. */
  traceBack(path: string, diagnostics: readonly Diagnostic[]): Diagnostic[] {
    const component = this.components.get(path);
    if (!component || diagnostics.length === 0) return [...diagnostics];
    const { text, virtual } = component;
    const starts = lineStartsOf(text);
    return diagnostics.flatMap((diagnostic) => {
      const [pos, end = 0] = virtual.locate(diagnostic) ?? [];
      if (pos === undefined) return [];
      const line = countUpTo(starts, pos) - 1;
      const startPosition = { line, character: pos - (starts[line] ?? 0) };
      const sourceLines = [{ line, text: text.slice(starts[line], starts[line + 1]) }];
      return [{ ...diagnostic, pos, end, startPosition, sourceLines }];
    });
  }

  private async proxiesOf({ layout }: TypeScriptLinker, path: string, text: string): Promise<[string, string][]> {
    if (!isLoadFile(path)) return [];
    const owner = layout.workspaces.around(folderOf(path))[0]?.folder ?? '';
    const beside = childOf(folderOf(relativeTo(owner, path)), `proxy${nameOf(path)}`);
    const proxy = posix.join(this.root, owner, '.svelte-kit/types', beside);
    return existsSync(proxy) ? [[proxy, (await import('./kit.ts')).proxyOf(path, text)]] : [];
  }
}

async function generate(source: ComponentSource): Promise<VirtualCode> {
  const tools = await (source.framework.name === 'vue' ? import('./vue.ts') : import('./svelte.ts'));
  try {
    return await tools.generate(source);
  } catch (error) {
    trace(`no types for ${source.path}: ${messageOf(error)}`);
    return UNKNOWN_COMPONENT;
  }
}
