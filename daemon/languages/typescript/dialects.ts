import { extensionOf, nameOf } from '../../../common/paths.ts';
import { isInstalled } from '../../graph/file-kinds.ts';

export { isInstalled };

export type Framework = 'vue' | 'svelte' | 'astro';
export type ScriptDialect = 'ts' | 'tsx' | 'dts' | 'js' | Framework;
export type LockDialect = 'npm-lock' | 'pnpm-lock' | 'yarn-lock' | 'bun-lock';
type InstallDialect = 'npmrc' | 'yarnrc' | 'package-patch';
export type Dialect = ScriptDialect | LockDialect | InstallDialect | 'package' | 'tsconfig' | 'json' | 'pnpm-workspace';

export const LOCKFILES: ReadonlyMap<string, LockDialect> = new Map([
  ['package-lock.json', 'npm-lock'],
  ['npm-shrinkwrap.json', 'npm-lock'],
  ['pnpm-lock.yaml', 'pnpm-lock'],
  ['yarn.lock', 'yarn-lock'],
  ['bun.lock', 'bun-lock'],
]);

const BY_NAME = new Map<string, Dialect>([
  ...LOCKFILES,
  ['package.json', 'package'],
  ['pnpm-workspace.yaml', 'pnpm-workspace'],
  ['.npmrc', 'npmrc'],
  ['.yarnrc.yml', 'yarnrc'],
]);

const SCRIPTS = new Map<string, ScriptDialect>([
  ['ts', 'ts'],
  ['mts', 'ts'],
  ['cts', 'ts'],
  ['tsx', 'tsx'],
  ['js', 'js'],
  ['jsx', 'js'],
  ['mjs', 'js'],
  ['cjs', 'js'],
  ['vue', 'vue'],
  ['svelte', 'svelte'],
  ['astro', 'astro'],
]);

export function scriptDialectOf(path: string): ScriptDialect | undefined {
  const dialect = SCRIPTS.get(extensionOf(path));
  return dialect === 'ts' && path.includes('.d.') && /\.d\.([cm]?ts|[^./]+\.ts)$/.test(path) ? 'dts' : dialect;
}

export function dialectOf(path: string): Dialect | undefined {
  // Packages that were committed are still somebody else's code.
  if (isInstalled(path)) return undefined;
  const script = scriptDialectOf(path);
  if (script) return script;
  const name = nameOf(path);
  if (name.endsWith('.patch') && /(^|\/)\.?patches\//.test(path)) return 'package-patch';
  if (!name.endsWith('.json') || BY_NAME.has(name)) return BY_NAME.get(name);
  // Any other JSON file can still be the target of an `extends`.
  return /^[tj]sconfig\b/.test(name) ? 'tsconfig' : 'json';
}

/** Undefined for a file that is no component. */
export function frameworkOf(path: string): Framework | undefined {
  const dialect = scriptDialectOf(path);
  return dialect === 'vue' || dialect === 'svelte' || dialect === 'astro' ? dialect : undefined;
}

/** A package.json, or the pnpm-workspace.yaml that holds some of its settings. */
export function isManifest(path: string): boolean {
  const dialect = dialectOf(path);
  return dialect === 'package' || dialect === 'pnpm-workspace';
}

/** A lockfile, a package manager's settings or a patch: an install reads it, and no build does. */
export function isInstallInput(path: string): boolean {
  const dialect = dialectOf(path);
  return LOCKFILES.has(nameOf(path)) || dialect === 'npmrc' || dialect === 'yarnrc' || dialect === 'package-patch';
}

export function isScript(path: string): boolean {
  return scriptDialectOf(path) !== undefined && !isInstalled(path);
}

export function isTypeScript(path: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(path);
}
