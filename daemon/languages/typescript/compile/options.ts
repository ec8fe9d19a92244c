// Turns a config written for any TypeScript from 4 on into one that TypeScript 7 accepts, with the same meaning.
import { posix } from 'node:path';
import { asText, asTexts } from '../facts/values.ts';
import type { Layout } from '../resolve/layout.ts';
import { PATH_LIST_OPTIONS, PATH_OPTIONS, type Project } from '../resolve/tsconfig.ts';
import { typeScriptVersionOf } from '../resolve/typescript-version.ts';

type Options = Record<string, unknown>;

/** TypeScript 6 changed these. */
const OLD_DEFAULTS: Options = { strict: false, types: ['*'], noUncheckedSideEffectImports: false };

/** Removed since, or only about output, which is never written. */
const DROPPED = [
  ...PATH_OPTIONS,
  'outFile',
  'downlevelIteration',
  'esModuleInterop',
  'allowSyntheticDefaultImports',
  'alwaysStrict',
  'composite',
  'incremental',
  'tsBuildInfoFile',
  'emitDeclarationOnly',
  'declarationMap',
  'isolatedDeclarations',
  'plugins',
  'traceResolution',
];

/** Declarations are emitted in memory, to compare shapes, and must then be complete. */
const FORCED: Options = { noEmit: true, stripInternal: false, removeComments: true, noErrorTruncation: false };

/** As an editor treats a file that belongs to no project. */
const LOOSE: Options = {
  allowJs: true,
  jsx: 'preserve',
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  moduleDetection: 'force',
};

export function compilerOptionsOf(project: Project | undefined, layout: Layout, root: string): Options {
  const written = Object.entries(project?.options ?? LOOSE).filter(
    ([name, value]) => value !== null && !DROPPED.includes(name),
  );
  const hasOldDefaults = typeScriptVersionOf(project, layout) < 6;
  const options: Options = {
    ...(hasOldDefaults && OLD_DEFAULTS),
    ...Object.fromEntries(written),
    ...FORCED,
  };
  const lowerCase = (name: string): string => asText(options[name])?.toLowerCase() ?? '';
  const absolute = (path: string): string => posix.join(root, path);

  if (/^es[35]$/.test(lowerCase('target'))) options.target = 'es2015';
  if (/^(|amd|umd|system|none)$/.test(lowerCase('module'))) {
    options.module = /^node(16|next)$/.test(lowerCase('moduleResolution')) ? options.moduleResolution : 'preserve';
  }
  const isOldDefault = !options.moduleResolution && hasOldDefaults && /^(commonjs|es)/.test(lowerCase('module'));
  if (isOldDefault || /^(node|node10|classic)$/.test(lowerCase('moduleResolution'))) {
    // The old resolver did not read `exports`.
    Object.assign(options, { moduleResolution: 'bundler', resolvePackageJsonExports: false });
  }
  for (const name of PATH_LIST_OPTIONS) options[name] &&= asTexts(options[name])?.map(absolute);

  const baseUrl = asText(project?.options.baseUrl);
  const paths = { ...(baseUrl !== undefined && { '*': [posix.join(baseUrl, '*')] }), ...project?.paths };
  options.paths = Object.fromEntries(
    Object.entries(paths).map(([pattern, targets]) => [pattern, targets.map(absolute)]),
  );
  return options;
}
