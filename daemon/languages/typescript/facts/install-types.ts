// The facts of the files that only an install reads.
import type { Ranges, SyntaxFault } from './types.ts';

/** A dependency that has no kind is an ordinary one. */
export type Kinds = Record<string, 'dev' | 'optional'>;

/** What a lockfile records of one of the repository's own packages. */
export interface Importer {
  name?: string;
  ranges: Ranges;
  kinds?: Kinds;
  peers?: Ranges;
  optionalPeers?: string[];
  bins?: string[];
}

export interface LockSummary {
  /** Absent if it does not parse. */
  format?: 'npm' | 'npm 6' | 'pnpm' | 'yarn' | 'berry' | 'bun';
  /** An empty yarn.lock only marks a folder as a project of its own. */
  isEmpty?: true;
  /** By folder. The formats of npm 6 and Yarn 1 have none. */
  importers: Record<string, Importer>;
  /** The locked versions: by path for npm and bun, by `folder name` for pnpm, and by `name@range` for Yarn. */
  versions: Ranges;
  catalogs?: Record<string, Ranges>;
  overrides?: Ranges;
  /** For each patch, its hash, or a text that holds it. */
  patches?: Ranges;
  /** The `name@range`s that some package needs and Berry has not locked, as happens under a resolution. */
  redirected?: string[];
  installsPeers?: boolean;
  omitsLinks?: boolean;
  /** Code or settings may have rewritten the manifests before pnpm read them. */
  hasHooks?: boolean;
  /** The names of all locked packages, between spaces. */
  names: string;
  /** Likewise, the names that other people's packages need. */
  indirect?: string;
  /** Likewise, the names that npm reaches from the root's own dependencies, if there are members too. */
  fromRoot?: string;
  syntaxError?: SyntaxFault;
}

/** What a package.json says to an install, beyond its ranges. */
export interface InstallFields {
  kinds: Kinds;
  /** The ranges in `devDependencies` of names that have another kind as well. */
  alsoDev: Ranges;
  optionalPeers: string[];
  bins: string[];
  /** As in `pnpm@10.1.0`. */
  packageManager?: string;
  /** Each package manager reads other fields. A nested override of npm is written as a path, `parent/name`. */
  overrides: { npm: Ranges; yarn: Ranges; pnpm: Ranges };
  /** pnpm's patch file for each package. */
  patches: Ranges;
}

/** .npmrc or .yarnrc.yml. Only these settings are kept, since the files also hold tokens. */
export interface ManagerSettings {
  catalogs?: Record<string, Ranges>;
  skipsPeers?: boolean;
  /** The lockfile is switched off, or each member has its own. */
  sharesNoLockfile?: boolean;
}

export interface PatchSummary {
  /** As pnpm 10 and later write it, and as earlier ones do. */
  hashes: string[];
  /** Other text may have been decoded otherwise than pnpm does it. */
  isAscii: boolean;
}
