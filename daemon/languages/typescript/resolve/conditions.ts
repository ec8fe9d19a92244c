// How an importer loads packages: under which conditions, and whether it reads `exports` at all.
import satisfies from 'semver/functions/satisfies.js';
import { remember } from '../../../../common/collections.ts';
import { folderOf } from '../../../../common/paths.ts';
import { isTypeScript } from '../dialects.ts';
import type { Import, ModuleMode, ScriptSummary } from '../facts/types.ts';
import { asText, asTexts } from '../facts/values.ts';
import type { Layout } from './layout.ts';
import type { Conditions } from './package-entries.ts';
import type { Project } from './tsconfig.ts';
import { typeScriptVersionOf } from './typescript-version.ts';

/** `node10` also stands for `classic`: neither reads `exports` or `imports`. */
export type Strategy = 'node10' | 'node16' | 'bundler';

/** What a file's settings say of how it loads other modules. */
export interface Consumer {
  project: Project | undefined;
  strategy: Strategy;
  mode: ModuleMode;
  readsExports: boolean;
  /** A compiler's settings say all of this. JavaScript may be loaded by Node or by any bundler. */
  isKnown: boolean;
}

/** What bundlers, runtimes and frameworks ask for, where the importer's own conditions lead nowhere. */
const OTHER_CONDITIONS = [
  ['types', 'import', 'node'],
  ['types', 'require', 'node'],
  ['types', 'import', 'module', 'browser', 'development'],
  ['source', 'svelte', 'solid', 'style', 'sass', 'react-native', 'bun', 'deno', 'worker', 'production', 'import'],
];

/** A project belongs to one layout. */
const strategies = new WeakMap<Project, Strategy>();

export function strategyOf(project: Project | undefined, layout: Layout): Strategy {
  return project ? remember(strategies, project, () => chosenStrategy(project, layout)) : 'bundler';
}

function chosenStrategy(project: Project, layout: Layout): Strategy {
  const { moduleResolution, module } = project.options;
  const written = asText(moduleResolution ?? module)?.toLowerCase() ?? '';
  if (/^node(1[68]|2\d|next)$/.test(written)) return 'node16';
  if (written === 'bundler' || written === 'preserve') return 'bundler';
  return moduleResolution || typeScriptVersionOf(project, layout) < 6 ? 'node10' : 'bundler';
}

export function isEsm(path: string, { workspaces }: Layout): boolean {
  return (
    /\.m[jt]s$/.test(path) ||
    (!/\.c[jt]s$/.test(path) && workspaces.around(folderOf(path))[0]?.manifest.type === 'module')
  );
}

/** The consumer of a file's static imports. */
export function consumerOf(path: string, layout: Layout): Consumer {
  const project = layout.projects.governing(path);
  const strategy = strategyOf(project, layout);
  const compilesToCommonJs = asText(project?.options.module)?.toLowerCase() === 'commonjs';
  const isRequired =
    strategy === 'node16'
      ? !isEsm(path, layout)
      : /\.c[jt]s$/.test(path) || (compilesToCommonJs && !/\.m[jt]s$/.test(path));
  return {
    project,
    strategy,
    readsExports:
      strategy === 'node16' || (strategy === 'bundler' && project?.options.resolvePackageJsonExports !== false),
    mode: isRequired ? 'require' : 'import',
    isKnown: project !== undefined && isTypeScript(path),
  };
}

/** The specifiers that a script loads in another mode than its static imports, or in both modes. */
export function otherConsumers(script: ScriptSummary | undefined, usual: Consumer): Map<string, Consumer> {
  const consumers = new Map<string, Consumer>();
  const imports = script?.imports ?? [];
  const mode = usual.mode === 'import' ? 'require' : 'import';
  for (const entry of imports) {
    // A `resolution-mode` attribute has even the oldest resolution read `exports`.
    if (entry.mode && usual.strategy === 'node10')
      consumers.set(entry.specifier, { ...usual, readsExports: true, mode: entry.mode });
    else if (modeOf(entry, usual) === mode) consumers.set(entry.specifier, { ...usual, mode });
  }
  if (consumers.size === 0) return consumers;
  for (const entry of imports) {
    if ((consumers.get(entry.specifier)?.mode ?? usual.mode) !== modeOf(entry, usual))
      consumers.set(entry.specifier, { ...usual, isKnown: false });
  }
  return consumers;
}

/** The consumer's own conditions. `version` gives that of its compiler. */
export function conditionsOf({ project, strategy, mode, isKnown }: Consumer, version: () => string): Conditions {
  const isInNode = strategy !== 'bundler' || !isKnown;
  return holding(['types', mode, ...(isInNode ? ['node'] : [])], project, version);
}

export function otherConditions({ project }: Consumer, version: () => string): Conditions[] {
  return OTHER_CONDITIONS.map((names) => holding(names, project, version));
}

function modeOf({ kind, mode }: Import, usual: Consumer): ModuleMode {
  if (mode) return mode;
  if (kind === 'require') return 'require';
  // Only Node keeps an `import()` in CommonJS output as it is.
  const isKept = usual.strategy === 'node16' || asText(usual.project?.options.module)?.toLowerCase() === 'preserve';
  return kind === 'dynamic' && isKept ? 'import' : usual.mode;
}

function holding(names: string[], project: Project | undefined, version: () => string): Conditions {
  const custom = asTexts(project?.options.customConditions) ?? [];
  return (name) =>
    names.includes(name) ||
    custom.includes(name) ||
    (name.startsWith('types@') && names.includes('types') && satisfies(version(), name.slice('types@'.length)));
}
