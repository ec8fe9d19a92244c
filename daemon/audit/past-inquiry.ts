import { Inquiry, type Found, type InquirySetting, type Types } from '../check/inquiry.ts';
import type { Change } from '../graph/change.ts';
import type { View } from '../graph/view.ts';
import { isScript } from '../languages/typescript/dialects.ts';
import { mayStillBeInstalled } from '../languages/typescript/problems/dependency-problems.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Unchecked } from '../report/report.ts';
import { isAbsence } from './report.ts';

interface NewProblems {
  problems: Found[];
  unchecked: Unchecked[];
}

/** What all inquiries into one commit share, whatever their cure. */
export interface Known {
  readonly change: Change;
  found?: NewProblems;
}

/**
 * The hook's inquiry, for a cure that is a later commit. An unstaged edit was on the disk when the author ran the code,
 * so it proves a need. A later commit may be mere tidying, so it proves less.
 */
export class PastInquiry extends Inquiry {
  constructor(
    setting: InquirySetting,
    types: Types | undefined,
    private readonly known: Known,
  ) {
    super(setting, types);
  }

  override changeTo(snapshot: Snapshot): Promise<Change> {
    const { change } = this.known;
    return snapshot === change.candidate.snapshot ? Promise.resolve(change) : super.changeTo(snapshot);
  }

  override async newProblems(snapshot: Snapshot): Promise<NewProblems> {
    const { known } = this;
    const { problems, unchecked } =
      snapshot === known.change.candidate.snapshot
        ? (known.found ??= await this.inHindsight(snapshot))
        : await this.inHindsight(snapshot);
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
  if (problem.generated || mayBeHoisted(problem, view)) return { ...problem, neverBlocks: true };
  return problem.rule === 'lockfile' ? problem : { ...problem, doubtful: true };
}

function mayBeHoisted({ rule, file, symbol = '' }: Found, view: View): boolean {
  return rule === 'missing-dependency' && isScript(file) && mayStillBeInstalled(view, file, symbol);
}
