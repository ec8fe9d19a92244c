import type { Declaration } from '../../../graph/language.ts';

export interface Import {
  path: string;
  line: number;
  /** A name, `.` or `_`. */
  alias?: string;
}

export interface SourceSummary {
  /** Empty if the file has no package clause. */
  package: string;
  packageLine: number;
  /** The expression of its `//go:build` line. */
  constraint?: string;
  imports: Import[];
  embeds?: [pattern: string, line: number][];
  /** The quoted `#include`s of its cgo preamble. */
  includes?: [header: string, line: number][];
  /** It has `#cgo` lines, which may bring headers and libraries from elsewhere. */
  hasCgoFlags?: true;
  /** It declares a function without a body, which assembly has to supply. */
  lacksBody?: true;
  /** A hash of all that other files can see of it. */
  surface: number;
  /** `words` are all its identifiers, any of which it may declare. Unless `isCertain`, the grammar may be at fault. */
  syntaxError?: { line: number; message: string; isCertain: boolean; words: string[] };
}

/**
 * How an expression is reached from a name outside the function, as steps joined by dots. After `b := shop.New(1)`,
 * `b.Size` is `shop.New.(1).Size`. A step is a name, a call with its count of arguments, `=key` in a composite literal,
 * or one of `STEP`.
 */
export type Chain = string;

export const STEP = {
  /** Starts a chain of which nothing is known. */
  unknown: '?',
  valueOfType: '!',
  /** From a value to a slice, array or map of such values. */
  container: '{}',
  element: '[]',
  /** A call whose arguments cannot be counted. */
  call: '()',
} as const;

export interface GoDeclaration extends Declaration {
  /** A member's name is `Type.member`. */
  kind: 'function' | 'method' | 'type' | 'field' | 'variable' | 'constant';
  /** Like `hash`, without a function's body. */
  surface: number;
  uses: [chain: Chain, line: number][];
  /** How many of the first `uses` are outside a function's body. */
  surfaceUses: number;
  /** The value that it holds or first returns. For a type, a value of the type that it is defined as. */
  value?: Chain;
  parameters?: number;
  variadic?: true;
  form?: 'struct' | 'alias';
  /** Values of the types whose members a type takes on. */
  embedded?: Chain[];
  /** The members of the unnamed and local types inside it. */
  innerMembers?: string[];
}

export interface Requirement {
  path: string;
  version: string;
  line: number;
}

export interface Replacement {
  path: string;
  /** Absent if every version is replaced. */
  version?: string;
  /** A module's path, or a folder if there is no `targetVersion`. */
  target: string;
  targetVersion?: string;
  line: number;
}

/** go.mod or go.work. */
export interface ModSummary {
  module?: string;
  go?: string;
  goLine?: number;
  requires: Requirement[];
  replaces: Replacement[];
  uses: [folder: string, line: number][];
  /** The programs that `go tool` runs. */
  tools?: [importPath: string, line: number][];
  /** The folders that `./...` leaves out. */
  ignores?: string[];
  /** The first directive that we do not know. A newer Go may. */
  unknown?: [verb: string, line: number];
  syntaxError?: { line: number; message: string };
}

/** go.sum or vendor/modules.txt. */
export interface ListSummary {
  /** Each is `path version`. In go.sum, the version may end with `/go.mod`. A vendored package is a path alone. */
  entries: string[];
}
