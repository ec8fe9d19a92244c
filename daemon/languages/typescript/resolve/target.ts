import type { Consumer } from './conditions.ts';
import type { FileProbe } from './file-probe.ts';

export type Target =
  /** `isGuess`: it may stand for something else, such as build output. `undeclared`: a package that no manifest lists. */
  | { kind: 'file'; path: string; isGuess?: boolean; undeclared?: string }
  | { kind: 'package'; name: string; isDeclared: boolean; lookedFor?: string[] }
  /** Built in, in a submodule, outside the repository, or ignored by the settings. */
  | { kind: 'foreign' }
  /** `source`: the file from which a config would build this output. */
  | { kind: 'missing'; lookedFor: string[]; isDoubtful?: boolean; isOutput?: boolean; source?: string };

/** Who asks what one import means. */
export interface Request extends Consumer {
  folder: string;
  probe: FileProbe;
  /** The importer is TypeScript. */
  prefersTypes: boolean;
}

export const FOREIGN: Target = { kind: 'foreign' };

export function missingAt(path: string, probe: FileProbe): Target {
  return probe.isOpaque(path) ? FOREIGN : { kind: 'missing', lookedFor: probe.spellings(path) };
}
