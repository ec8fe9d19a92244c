import { unique } from '../../../../common/collections.ts';
import type { Change } from '../../../graph/change.ts';
import { WHOLE } from '../facts/types.ts';
import type { Project } from '../resolve/tsconfig.ts';
import { linkerOf } from './linker-of.ts';
import type { Reach } from './reach.ts';
import { reconfigured } from './seeds.ts';

/** All in which a change can cause or cure a compiler's error. */
export class Impact {
  readonly files: ReadonlySet<string>;
  private readonly edited: ReadonlySet<string>;
  /** The files that it can bear on anywhere, through a global or a compiler option. */
  private readonly whole: ReadonlySet<string>;

  constructor(
    change: Change,
    private readonly reach: Reach,
    rootsOf: (project: Project) => string[],
  ) {
    const { projects } = linkerOf(change.candidate).layout;
    const widened = unique(
      [...reach.carriers()].flatMap((file) => [...projects.listing(file), projects.governing(file)]),
    );
    const inWidened = widened.flatMap((project) =>
      project ? rootsOf(project) : change.candidate.snapshot.paths().filter((file) => !projects.governing(file)),
    );
    this.edited = new Set(change.paths);
    this.whole = new Set([...inWidened, ...reconfigured(change, rootsOf)]);
    this.files = new Set([...reach.files, ...this.whole]);
  }

  /**
   * The files in which both changes bear on the same declaration. A barrel that hands on one name of each change is
   * not among them, and neither is a file that uses each change in another function.
   */
  sharedWith(other: Impact): string[] {
    return [...this.files].filter((file) => other.files.has(file) && this.meetsIn(file, other));
  }

  private meetsIn(file: string, other: Impact): boolean {
    if (this.whole.has(file) || other.whole.has(file) || (this.edited.has(file) && other.edited.has(file))) return true;
    const [own, theirs] = [this.reach.partsOf(file), other.reach.partsOf(file)];
    // An edit may be that of a comment such as `@ts-expect-error`, which no declaration's facts show.
    if (this.edited.has(file) && hasCode(theirs.names)) return true;
    if (other.edited.has(file) && hasCode(own.names)) return true;
    return overlap(own.names, theirs.names) || overlap(own.handedOn, theirs.handedOn);
  }
}

/** The made-up names of re-exports start with #. */
function hasCode(names: ReadonlySet<string>): boolean {
  return [...names].some((name) => !name.startsWith('#'));
}

function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  if (a.size === 0 || b.size === 0) return false;
  return a.has(WHOLE) || b.has(WHOLE) || [...a].some((name) => b.has(name));
}
