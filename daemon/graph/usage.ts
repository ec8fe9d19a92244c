// What a language may say about how its code is used, beyond which declaration names which.
import type { Linker, SymbolRef } from './language.ts';

/** Code that runs as a whole: a declaration, one member of a class, or the rest of that class. */
export interface Section {
  /** The name by which it is read off an object. Without one, it runs whenever its declaration is used. */
  member?: string;
  line: number;
  hash: number;
  uses: SymbolRef[];
  /** The classes and components that it only enters in a list, as a module does its providers and a router its pages. */
  listed: SymbolRef[];
  /** The names that it reads off any object. */
  reads: string[];
}

/** The step between two snapshots: what is staged, or what is not. */
export interface Edits<Own extends Linker = Linker> {
  before: Own;
  after: Own;
  paths: readonly string[];
  /** The lines of a file that only one of the two versions has. */
  changedText(path: string): Promise<string>;
}

/** One edit changes what a symbol offers, and another changes how a file uses it. */
export interface Meeting {
  user: string;
  userLine: number;
  provider: SymbolRef;
  providerLine: number;
}

export interface Usage {
  sections(symbol: SymbolRef): Section[];
  /** Where `users` meet `providers` and no compiler can tell whether one builds without the other. */
  meetings(users: Edits, providers: Edits): Promise<Meeting[]>;
  /** Why the types of a file cannot be judged, whatever the commit. */
  whyUntyped(path: string): string | undefined;
}
