// The one interface between a language and the graph, the rules and the planner.
import type { Change } from './change.ts';
import type { View } from './view.ts';
import type { BlobSource } from '../repo/blobs.ts';
import type { Disk } from '../repo/disk.ts';
import type { Rule, Unchecked } from '../../common/reports/check.ts';
import type { Settings } from '../../common/settings/schema.ts';

/** The name under which a file's loose statements count as one declaration. */
export const TOP_LEVEL = '(top level)';

export interface Declaration {
  /** Unique in its file. */
  name: string;
  /** A word for people: function, class, type, constant and so on. */
  kind: string;
  line: number;
  exported: boolean;
  /** Of its code, comments and formatting apart. */
  hash: number;
}

/** What a blob says, whatever its path. It must survive JSON. */
export interface Facts {
  /** What linking needs of every file. It stays in memory, so keep it small. */
  summary: object;
  /** Decoded only for the files that a question reaches. */
  declarations: Declaration[];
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

/** Something that is wrong in one snapshot. Whether it is a finding depends on the others. */
export interface Problem {
  rule: Rule;
  file: string;
  line: number;
  symbol?: string;
  message: string;
  /** Ways to recognise it in another version of the file, strictest first. None may hold a line number. */
  identities: string[];
  /** The identity of a larger problem that would hide this one, as a missing file hides a missing export. */
  within?: string;
  /** What it is when no staging cures it. When one does, it is an error. */
  uncured: 'error' | 'warning' | 'unchecked' | 'nothing';
  /** What `unchecked` says of it, where the message would mislead. */
  whyUnchecked?: string;
  /** It may be no fault at all, so dropping the reference proves nothing: only another file's edit is a cure. */
  doubtful?: boolean;
  /** The paths at which a missing file was looked for, likeliest first. */
  lookedFor?: string[];
  /** Where the file's name is not known: the folders, how the name ends, and a word that the file must hold. */
  lookedIn?: { folders: string[]; extension: string; word?: string };
  /** Those paths are build output, so finding one ignored is no surprise. */
  generated?: boolean;
  /** The tools accept it as it is. It shows that a file was forgotten, but it broke no build. */
  isHarmless?: boolean;
  /** Staging could cure it, but should not: the cure is build output that nobody has ignored. */
  neverBlocks?: boolean;
}

/**
 * The meaning of one snapshot's files. It does no I/O. Keys are the language's own strings: a file that watches a key
 * is looked at again when a change disturbs that key.
 */
export interface Linker {
  /** The keys on which the file's references depend, failed look-ups included. */
  watches(path: string): Iterable<string>;
  /** The keys that the users of this file watch. */
  keysOf(path: string): Iterable<string>;
  /** The keys that the change of `path`, of any language, disturbs. */
  disturbs(path: string, before: Linker): Iterable<string> | 'everything';
  /** Whether the file hands names on without listing them, so that its users are disturbed when it is. */
  forwards(path: string): boolean;
  /** The files of the snapshot that this one refers to directly. */
  references(path: string): readonly Reference[];
  /** Whether `other` can alter this file's meaning without being referred to, as configuration and globals can. */
  influences(other: string, path: string): boolean;
  /** The declarations that a declaration uses directly. */
  uses(symbol: SymbolRef): SymbolRef[];
  /** `before` is the base's linker: a reference that worked there is known to be the repository's own. */
  problems(path: string, before: Linker): Problem[];
}

export interface Diagnosis {
  problems: Problem[];
  unchecked: Unchecked[];
}

/** The language's own compiler, looking at snapshots. Work should stop soon after `signal` aborts. */
export interface Compiler {
  /** The files in which the change can cause or cure an error. */
  affected(change: Change, signal: AbortSignal): Promise<string[]>;
  /** The errors in `files`, which are all present in the view. */
  diagnose(view: View, files: readonly string[], signal: AbortSignal): Promise<Diagnosis>;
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
  /** A linker of a nearby snapshot, and the paths that differ from it, to reuse what those leave alone. */
  previous?: { linker: Linker; changed: readonly string[] };
}

export type Extractor = (text: string, dialect: string) => Facts | Promise<Facts>;

export interface Language {
  readonly name: string;
  /** How this language reads the file, if it does: source, or configuration. Unique among languages. */
  dialectOf(path: string): string | undefined;
  /** Called in a parser thread only, so that no other thread loads a parser. */
  loadExtractor(): Promise<Extractor>;
  link(view: View, context: LinkContext): Linker;
  createCompiler?(context: CompilerContext): Promise<Compiler>;
}
