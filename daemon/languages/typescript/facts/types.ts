import type { Declaration } from '../../../graph/language.ts';
import type { ExportList } from './export-list.ts';
import type { InstallFields } from './install-types.ts';

/** Stands for a whole module where a name is expected. */
export const WHOLE = '*';

/**
 * `member` marks a name that is read off a module object, where a missing one is only `undefined`.
 * `local` is empty when nothing is bound; a local that starts with # is made up, for imports that have no name.
 */
export type ImportedName = [imported: string, local: string, line: number, member?: 1];

/** The local name of an export that is only a type in a comment. */
export const COMMENT_TYPE = '#typedef';

export type ModuleMode = 'import' | 'require';

export interface Import {
  specifier: string;
  line: number;
  /** `path` is a file name taken as it is; `mention` names a module without loading it, as a mock does. */
  kind: 'import' | 'require' | 'dynamic' | 'path' | 'mention';
  names: ImportedName[];
  /** Its `resolution-mode` attribute. */
  mode?: ModuleMode;
  /** The file replaces the module with a mock: one that a function makes, or one that the test runner finds or makes. */
  mock?: 'factory' | 'automatic';
  /** `export *` */
  star?: true;
  /** The code copes with its absence. */
  optional?: true;
  /** It may never be reached, or name something that is made later. */
  doubtful?: true;
}

export interface SyntaxFault {
  line: number;
  message: string;
  /** It may be another dialect's syntax. */
  doubtful?: true;
  /** Some of the tools that read the file cope with it. */
  isTolerated?: true;
  /** Vue 3 rejects it in a template, and Vue 2 may not. */
  passesVue2?: true;
  /** It is the marker of a merge conflict, which no dialect accepts. */
  isConflict?: true;
}

export interface ComponentSummary {
  /** That of its scripts, and so of the code that the compiler reads in its place. */
  language: 'ts' | 'tsx' | 'js';
  /** Its template is written in a language that we cannot read, such as Pug. */
  hasForeignTemplate?: true;
}

export interface ScriptSummary {
  imports: Import[];
  exports: ExportList;
  format: 'esm' | 'commonjs' | 'script';
  /** It may export names that cannot be listed. */
  open?: true;
  /** It declares globals. */
  global?: true;
  /** What its `declare module` blocks add, by specifier. */
  augments?: [specifier: string, names: string[]][];
  /** JavaScript that asks to be checked. */
  tsCheck?: true;
  component?: ComponentSummary;
  syntaxError?: SyntaxFault;
}

/** The declaration that holds a file's `declare global` blocks. */
export const GLOBAL_BLOCK = 'declare global';

export function moduleBlockName(specifier: string): string {
  return `declare module '${specifier}'`;
}

/** See `Section` in graph/usage.ts. What is left out is the same as the declaration's. */
export interface ScriptSection {
  member?: string;
  line?: number;
  hash?: number;
  uses?: string[];
  /** The top-level names that stand only as entries of arrays. */
  listed?: string[];
  /** With spaces between them. */
  reads?: string;
}

export interface ScriptDeclaration extends Declaration {
  /** Top-level names of its file, as `name` or, for a module object, `name.member`. */
  uses: string[];
  /** The hash of what its users can see: bodies behind a written type are left out. */
  shape: number;
  /** The uses within that part, where they are not all of them. */
  shapeUses?: string[];
  /** Its type is worked out from code, so the shape above may change while the real one does not. */
  inferred?: true;
  sections?: ScriptSection[];
  /** For a component: each top-level name that its markup mentions, with a hash of the tags and expressions that do. */
  mentions?: [name: string, hash: number][];
}

export interface ScriptFacts {
  summary: ScriptSummary;
  declarations: ScriptDeclaration[];
}

export type Ranges = Record<string, string>;

export type InstallInput = [path: string, line: number];

export interface ManifestSummary {
  name?: string;
  version?: string;
  type?: string;
  /** `source`, `types`, `module`, `main` and their like, best first. */
  entries: string[];
  /** The one of them that the compiler reads: `typings`, `types` or `main`. */
  typesEntry?: string;
  /** Tables like `paths`, by the range of TypeScript versions that each is for. */
  typesVersions?: unknown;
  /** The config that an `extends` of the package's name means. */
  tsconfig?: string;
  exports?: unknown;
  imports?: unknown;
  workspaces?: string[];
  /** All kinds that are installed for the package itself. */
  dependencies: Ranges;
  peers: Ranges;
  overrides: Ranges;
  catalogs?: Record<string, Ranges>;
  /** It is published with another layout than it has here. */
  isRearranged?: true;
  /** The patches and archives that an install reads. */
  installs?: InstallInput[];
  install: InstallFields;
  /** The line of each dependency. */
  lines: Record<string, number>;
  syntaxError?: SyntaxFault;
}

export interface WorkspaceSummary {
  packages: string[];
  catalogs: Record<string, Ranges>;
  overrides: Ranges;
  patches?: Ranges;
  sharesNoLockfile?: boolean;
  installs?: InstallInput[];
  syntaxError?: SyntaxFault;
}

export interface ConfigSummary {
  /** Absent for JSON that is no TypeScript configuration. */
  config?: {
    extends: string[];
    references: string[];
    compilerOptions: Record<string, unknown>;
    vueOptions: Record<string, unknown>;
    files?: string[];
    include?: string[];
    exclude?: string[];
  };
  /** The line of each entry of `extends` and `references`. */
  lines?: Record<string, number>;
  syntaxError?: SyntaxFault;
}
