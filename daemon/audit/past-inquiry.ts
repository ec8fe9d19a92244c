import { Inquiry, type Found } from '../check/inquiry.ts';
import type { View } from '../graph/view.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Unchecked } from '../report/report.ts';
import { isAbsence } from './report.ts';

export interface NewProblems {
  problems: Found[];
  unchecked: Unchecked[];
}

/**
 * The hook's inquiry, for a cure that is a later commit. An unstaged edit was on the disk when the author ran the code,
 * so it proves a need. A later commit may be mere tidying, so it proves less.
 */
export class PastInquiry extends Inquiry {
  private known?: { snapshot: Snapshot; found: NewProblems };

  /** Takes over what an inquiry with another cure has found. */
  knowing(snapshot: Snapshot, found: NewProblems): this {
    this.known = { snapshot, found };
    return this;
  }

  override async newProblems(snapshot: Snapshot): Promise<NewProblems> {
    const { problems, unchecked } =
      this.known?.snapshot === snapshot ? this.known.found : await this.inHindsight(snapshot);
    return { problems, unchecked: [...unchecked] };
  }

  private async inHindsight(snapshot: Snapshot): Promise<NewProblems> {
    const { problems, unchecked } = await super.newProblems(snapshot);
    if (problems.length === 0) return { problems, unchecked };
    const view = await this.view(snapshot);
    const absent = snapshot.paths().filter((path) => isAbsence(view.whyUnreadable(path)));
    return { problems: problems.map((problem) => withLessProof(problem, view, absent)), unchecked };
  }
}

function withLessProof(problem: Found, view: View, absent: string[]): Found {
  const config = absent.find((path) => view.linkerOf(problem.file)?.influences(path, problem.file));
  if (config !== undefined)
    return { ...problem, uncured: 'unchecked', whyUnchecked: `${config} is not in this clone`, neverBlocks: true };
  if (problem.uncured === 'error' || problem.source === 'compiler') return problem;
  // Committing generated code, or declaring a package that was within reach all along, mends nothing.
  if (problem.generated || 'mayBeHoisted' in problem) return { ...problem, neverBlocks: true };
  return problem.rule === 'lockfile' ? problem : { ...problem, doubtful: true };
}
