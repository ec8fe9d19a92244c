// The one interface between a language and the graph, the rules and the planner.
import type { RepoLocation } from '../../common/git/run.ts';
import type { Unchecked } from '../../common/reports/check.ts';
import type { Diagnosis } from '../../common/reports/doctor.ts';
import type { Settings } from '../../common/settings/schema.ts';
import type { BlobSource } from '../repo/blobs.ts';
import type { Disk } from '../repo/disk.ts';
import type { Change } from './change.ts';
import type { LanguageView } from './language-view.ts';
import type { TextTest, DeferredFiles } from './on-demand.ts';
import type { Problem } from './problem.ts';
import type { ProjectKnowledge } from './project-knowledge.ts';
import type { Usage } from './usage.ts';
import type { View } from './view.ts';

/** The name under which a file's loose statements count as one declaration. */
export const TOP_LEVEL = '(top level)';

/** Go's methods and fields are named with their type, and used without. */
export function lastPart(symbol: string): string {
  return symbol.slice(symbol.lastIndexOf('.') + 1);
}

export interface Declaration {
  /** Unique in its file. */
  name: string;
  /** A word for people: function, class, type, constant and so on. */
  kind: string;
  line: number;
  /** Its last line. A member of another declaration has none. */
  endLine?: number;
  exported: boolean;
  /** Of its code, comments and formatting apart. */
  hash: number;
}

/** What a blob says, whatever its path. It must survive JSON. */
export interface Facts {
  /** What linking needs of every file. It stays in memory, so keep it small. */
  summary: object;
  /** Decoded only for the files that a question reaches. Brief facts have none. */
  declarations: Declaration[] | undefined;
}

export interface SymbolRef {
  file: string;
  symbol: string;
}

export interface Reference {
  file: string;
  /** In the referring file. */
  line: number;
}

/** An import that leads out of the repository. */
export interface PackageImport {
  name: string;
  /** As it is written, but for Node's own modules, which always start with `node:`. */
  specifier: string;
  line: number;
}

export interface OwnImport {
  /** A file or, in Go, a folder. */
  target: string;
  files: string[];
  line: number;
}

/**
 * What one language's files mean in one snapshot. It does no I/O. Keys are the language's own strings: a file that
 * watches a key is looked at again when a change disturbs that key.
 */
export interface Linker {
  /** What it tells the other languages. */
  readonly knowledge?: ProjectKnowledge;
  /** The keys on which the file's references depend, failed look-ups included. */
  watches(path: string): Iterable<string>;
  /** The keys that the users of this file watch. The file may be of any language. */
  keysOf(path: string): Iterable<string>;
  /** The keys that the change of `path`, of any language, disturbs. */
  disturbs(path: string, before: Linker): Iterable<string> | 'everything';
  /** Further keys, whose watchers may have a new problem in this language although their references lead where they did. */
  rechecks?(path: string, before: Linker): Iterable<string>;
  /** The files of the snapshot that this one refers to directly. */
  references(path: string): readonly Reference[];
  /** `before` is the base's linker: a reference that worked there is known to be the repository's own. */
  problems(path: string, before: Linker): Problem[];
  /** Whether an edit of the file cannot give it a new problem, as long as nothing that it watches is disturbed. */
  keepsReferences?(path: string, before: Linker): boolean;
  /** For a language that has `loadsOnDemand`: a test that the text of each file passes that may watch one of `keys`, if any may. */
  mayWatch?(keys: string[]): TextTest | undefined;
  /** The names that an edit of the file takes from its users. `disturbs` need not cover those users. */
  lostNames?(path: string, before: Linker): readonly string[];
  /** For a linker that has `lostNames`: whether the file asks any other for one of `names`. */
  importsAny?(path: string, names: ReadonlySet<string>): boolean;
  /** Whether the file hands names on without listing them, so that its users are disturbed when it is. */
  forwards?(path: string): boolean;
  /** Whether `other` can alter this file's meaning without being referred to, as configuration and globals can. */
  influences?(other: string, path: string): boolean;
  /** The declarations that a declaration uses directly. */
  uses?(symbol: SymbolRef): SymbolRef[];
  /** A finer account of uses, for drift. Without it, each declaration runs as a whole. */
  readonly usage?: Usage;
  /** The imports of a source file, which boundaries govern. Documents and configuration refer to files without any. */
  ownImports?(path: string): OwnImport[];
  packageImports?(path: string): PackageImport[];
  /** Each exported name with a hash of what its users see. Without this, the exported declarations count. */
  exports?(path: string): Map<string, number | undefined>;
  /** Whether the code may have run despite this problem, so that a later commit's cure of it is mere tidying. */
  mayWorkDespite?(problem: Problem): boolean;
}

export interface CompilerReport {
  problems: Problem[];
  unchecked: Unchecked[];
}

/** The language's own compiler, looking at snapshots. Work should stop soon after `signal` aborts. */
export interface Compiler {
  /** The files in which the change can cause or cure an error. */
  affected(change: Change, signal: AbortSignal): Promise<string[]>;
  /**
   * The files that both changes can bear on, among those that either edits or among the others. Only there can an
   * error arise that `staged` brings and `unstaged` cures. Without this, all that `staged` affects counts.
   */
  affectedByBoth?(staged: Change, unstaged: Change, among: 'edited' | 'others', signal: AbortSignal): Promise<string[]>;
  /** The errors in `files`, which are all present in the view. */
  diagnose(view: View, files: readonly string[], signal: AbortSignal): Promise<CompilerReport>;
  /** Ends its processes and drops what it knows. It starts again when next asked. */
  close(): Promise<void>;
}

export interface CompilerContext {
  root: string;
  blobs: BlobSource;
  disk: Disk;
  settings: Settings;
}

export interface LinkContext {
  disk: Disk;
  settings: Settings;
  /** What all languages know of this snapshot's projects. It must not be asked before `link` has returned. */
  project: ProjectKnowledge;
  /** For a language that has `loadsOnDemand`. */
  deferred: Pick<DeferredFiles, 'paths' | 'has' | 'requireAll' | 'requireMatching'>;
  /** A linker of a nearby snapshot, and the paths that differ from it, to reuse what those leave alone. */
  previous?: { linker: Linker; changed: readonly string[] };
}

/** With `mayBeBrief`, it may leave out declarations that are costly to work out and that linking seldom needs. */
export type Extractor = (text: string, dialect: string, mayBeBrief?: boolean) => Facts | Promise<Facts>;

/** What the plan, the audit and the harness must know of a language's paths. */
export interface FilePatterns {
  source?: RegExp;
  test?: RegExp;
  /** The configuration of its build tools, and of its linters. */
  build?: RegExp;
  lint?: RegExp;
  /** The names of the files that make a folder a package, each with the names of its lockfiles. */
  manifests?: Record<string, readonly string[]>;
}

/** The part of a language that turns blobs into facts. */
export interface Reader {
  readonly name: string;
  /**
   * How it reads the file, if it does. Several languages may read one file, each with facts of its own. The facts are
   * stored under the dialect, so no two languages may use the same word.
   */
  dialectOf(path: string): string | undefined;
  /** Called in a parser thread only, so that no other thread loads a parser. */
  loadExtractor(): Promise<Extractor>;
}

export interface Language extends Reader {
  readonly files?: FilePatterns;
  /** Whether a cold hook may leave the file unparsed until it is needed. See on-demand.ts. */
  loadsOnDemand?(path: string): boolean;
  /** Most questions about one of its files need most others. So they wait only while none of them is edited. */
  readonly loadsAsWhole?: boolean;
  link(view: LanguageView, context: LinkContext): Linker;
  /** Why a problem that is about to block may be none, in the view of the language's own tools. It may be slow. */
  secondOpinion?(linker: Linker, problem: Problem, disk: Disk): Promise<string | undefined>;
  createCompiler?(context: CompilerContext): Promise<Compiler>;
  /** Set if code is generated from its files. Whether the file at `path`, with this text, may use that of `input`. */
  mayUseOutput?(input: string, path: string, text: string): boolean;
  /** Whether an error of its compiler blocks even if no staging cures it. Otherwise such an error only warns. */
  readonly trustsCompiler?: boolean;
  /** What `intact doctor` says of its toolchain. Empty if the repository needs none. */
  examineToolchain?(location: RepoLocation): Promise<Diagnosis[]>;
}
