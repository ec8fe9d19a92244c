// A small workspace, and each kind of edit that may put its lockfile out of date.
import { stringify } from 'yaml';
import type { Files } from '../support/sandbox.ts';

type Manifest = Record<string, any>;

export type Family = 'npm' | 'pnpm' | 'yarn' | 'berry' | 'bun';

export interface Project {
  family: Family;
  root: Manifest;
  lib?: Manifest;
  app: Manifest;
  /** What the root says of overrides, catalogs and patches, wherever the package manager keeps that. */
  settings: Manifest;
  files: Files;
}

export interface Edit {
  only?: Family[];
  /** Its versions disagree, so the most that is right for all is a warning. */
  disputedBy?: Family;
  /** Is part of the base, and so of its lockfile. */
  before?: (project: Project) => unknown;
  edit: (project: Project) => unknown;
}

export function newProject(family: Family): Project {
  const member = family === 'npm' || family === 'yarn' ? '^1.0.0' : 'workspace:^1.0.0';
  return {
    family,
    root: { name: 'shop', private: true, dependencies: { ms: '^2.1.0' }, devDependencies: { debug: '4.3.4' } },
    lib: { name: '@intact-shop/lib', version: '1.0.0', dependencies: { isarray: '^2.0.0' } },
    app: { name: '@intact-shop/app', version: '1.0.0', dependencies: { '@intact-shop/lib': member } },
    settings: {},
    files: { 'local/package.json': { name: 'local', version: '1.0.0' } },
  };
}

export function filesOf({ family, root, lib, app, settings, files }: Project, hasPnpmField = false): Files {
  const { overrides, catalog, patchedDependencies } = settings;
  const workspaces = ['packages/*'];
  const inManifest = {
    npm: { workspaces, overrides },
    pnpm: hasPnpmField ? { packageManager: 'pnpm@9.15.9', pnpm: { ...settings, catalog: undefined } } : {},
    yarn: { workspaces, resolutions: overrides },
    berry: { workspaces, resolutions: overrides },
    bun: { workspaces: { packages: workspaces, catalog }, overrides, patchedDependencies },
  };
  return {
    '.gitignore': 'node_modules\n.yarn\n.pnp.*\n',
    'package.json': { ...root, ...inManifest[family] },
    'packages/lib/package.json': lib ?? null,
    'packages/app/package.json': app,
    ...(family === 'pnpm' && {
      'pnpm-workspace.yaml': stringify({ packages: workspaces, ...(hasPnpmField ? { catalog } : settings) }),
    }),
    ...(family === 'berry' && { '.yarnrc.yml': stringify({ nodeLinker: 'node-modules', catalog }) }),
    ...files,
  };
}

const patch = (word: string): string =>
  `diff --git a/note.txt b/note.txt\nnew file mode 100644\nindex 0000000..1111111\n--- /dev/null\n+++ b/note.txt\n@@ -0,0 +1 @@\n+${word}\n`;

function addPatch({ family, root, settings, files }: Project): void {
  files['patches/debug.patch'] = patch('one');
  if (family === 'berry') root.devDependencies.debug = 'patch:debug@npm%3A4.3.4#./patches/debug.patch';
  else settings.patchedDependencies = { 'debug@4.3.4': 'patches/debug.patch' };
}

function addCatalog({ settings, app }: Project): void {
  settings.catalog = { inherits: '^2.0.1' };
  app.dependencies.inherits = 'catalog:';
}

const addOverride = ({ settings }: Project) => (settings.overrides = { isarray: '2.0.4' });
const addLocal = ({ root }: Project) => (root.dependencies.local = 'file:./local');
const addPeer = ({ app }: Project) => (app.peerDependencies = { inherits: '^2.0.0' });
const CATALOGS: Family[] = ['pnpm', 'berry', 'bun'];
const PATCHES = CATALOGS;

export const edits: Record<string, Edit> = {
  'a script': { edit: ({ root }) => (root.scripts = { test: 'true' }) },
  'a new dependency': { edit: ({ root }) => (root.dependencies.inherits = '^2.0.0') },
  'a new dependency of a member': { edit: ({ app }) => (app.devDependencies = { inherits: '^2.0.0' }) },
  'a new optional dependency': { edit: ({ root }) => (root.optionalDependencies = { inherits: '^2.0.0' }) },
  'a dependency that another package has': { edit: ({ app }) => (app.dependencies.isarray = '^2.0.0') },
  'a dependency that is locked under another range': { edit: ({ app }) => (app.dependencies.isarray = '^2.0.1') },
  'a dependency removed': { edit: ({ root }) => delete root.devDependencies },
  'a dependency removed that another package has': {
    before: ({ app }) => (app.dependencies.isarray = '^2.0.0'),
    edit: ({ app }) => delete app.dependencies.isarray,
  },
  'a range that the locked version meets': { edit: ({ root }) => (root.dependencies.ms = '^2.1.1') },
  'a range that it does not meet': { edit: ({ lib }) => (lib!.dependencies.isarray = '^1.0.0') },
  'a tag': { edit: ({ lib }) => (lib!.dependencies.isarray = 'latest') },
  'an alias': { edit: ({ root }) => (root.dependencies.heir = 'npm:inherits@^2.0.0') },
  'an alias with a new range': {
    before: ({ root }) => (root.dependencies.heir = 'npm:inherits@^2.0.0'),
    edit: ({ root }) => (root.dependencies.heir = 'npm:inherits@^1.0.0'),
  },
  'another kind of dependency': {
    edit: ({ lib }) => Object.assign(lib!, { devDependencies: lib!.dependencies, dependencies: undefined }),
  },
  'a dependency made optional': {
    edit: ({ lib }) => Object.assign(lib!, { optionalDependencies: lib!.dependencies, dependencies: undefined }),
  },
  'a new peer': { edit: addPeer },
  'a new optional peer': {
    edit: (project) => [addPeer(project), (project.app.peerDependenciesMeta = { inherits: { optional: true } })],
  },
  'a peer that is a dependency too': {
    before: ({ app }) => (app.devDependencies = { inherits: '^2.0.1' }),
    edit: addPeer,
  },
  'a wider range of a peer': { before: addPeer, edit: ({ app }) => (app.peerDependencies.inherits = '^1 || ^2') },
  'a peer removed': { before: addPeer, edit: ({ app }) => delete app.peerDependencies },
  'a new member': {
    edit: ({ files }) => (files['packages/cli/package.json'] = { name: '@intact-shop/cli', version: '1.0.0' }),
  },
  'a new member with a dependency': {
    edit: ({ files }) =>
      (files['packages/cli/package.json'] = { name: '@intact-shop/cli', dependencies: { ms: '^2.1.0' } }),
  },
  'a package outside the workspace': {
    edit: ({ files }) => (files['demo/package.json'] = { name: 'demo', dependencies: { inherits: '^2.0.0' } }),
  },
  'a member removed': {
    before: ({ app }) => (app.dependencies = { isarray: '^2.0.0' }),
    edit: (project) => delete project.lib,
  },
  'a member renamed': { edit: ({ app }) => (app.name = '@intact-shop/web') },
  'the root renamed': { edit: ({ root }) => (root.name = 'store') },
  'a new version of a member': { edit: ({ lib }) => (lib!.version = '1.1.0') },
  'a new range for a member': {
    edit: ({ lib, app }) => [
      (lib!.version = '2.0.0'),
      (app.dependencies[lib!.name] = app.dependencies[lib!.name].replace('1', '2')),
    ],
  },
  'a member as a new dependency': { edit: ({ root, app }) => Object.assign(root.dependencies, app.dependencies) },
  'a folder as a new dependency': { edit: addLocal },
  'a new dependency of such a folder': {
    disputedBy: 'pnpm',
    before: addLocal,
    edit: ({ files }) => Object.assign(files['local/package.json']!, { dependencies: { inherits: '^2.0.0' } }),
  },
  'a new override': { disputedBy: 'npm', edit: addOverride },
  'an override of an indirect dependency': {
    before: ({ root }) => delete root.dependencies,
    edit: ({ settings }) => (settings.overrides = { ms: '2.0.0' }),
  },
  'an override of nothing': { edit: ({ settings }) => (settings.overrides = { inherits: '2.0.4' }) },
  'an override changed': {
    disputedBy: 'npm',
    before: addOverride,
    edit: ({ settings }) => (settings.overrides.isarray = '2.0.3'),
  },
  'an override removed': { before: addOverride, edit: ({ settings }) => delete settings.overrides },
  'a new range under an override': {
    disputedBy: 'npm',
    before: addOverride,
    edit: ({ lib }) => (lib!.dependencies.isarray = '^1.0.0'),
  },
  'a new catalog entry in use': { only: CATALOGS, edit: addCatalog },
  'a new catalog entry not in use': {
    only: CATALOGS,
    before: addCatalog,
    edit: ({ settings }) => (settings.catalog.wrappy = '^1.0.0'),
  },
  'a catalog entry changed': {
    only: CATALOGS,
    before: addCatalog,
    edit: ({ settings }) => (settings.catalog.inherits = '^1.0.0'),
  },
  'a catalog entry that the locked version meets': {
    only: CATALOGS,
    before: addCatalog,
    edit: ({ settings }) => (settings.catalog.inherits = '^2.0.2'),
  },
  'a new patch': { only: PATCHES, edit: addPatch },
  'a patch edited': {
    only: PATCHES,
    before: addPatch,
    edit: ({ files }) => (files['patches/debug.patch'] = patch('two')),
  },
  'a patch removed': {
    only: ['pnpm', 'bun'],
    before: addPatch,
    edit: ({ settings }) => delete settings.patchedDependencies,
  },
};
