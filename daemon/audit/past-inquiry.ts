import { Inquiry, type Found, type InquirySetting, type Types } from '../check/comparison.ts';
import { unmatched } from '../check/matching.ts';
import { groupBy } from '../../common/collections.ts';
import type { Change } from '../graph/change.ts';
import type { View } from '../graph/view.ts';
import { languageOf } from '../engine/languages.ts';
import { isScript } from '../languages/typescript/dialects.ts';
import { mayStillBeInstalled } from '../languages/typescript/problems/dependency-problems.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Unchecked } from '../../common/reports/check.ts';

interface NewProblems {
  problems: Found[];
  unchecked: Unchecked[];
}

/** What all inquiries into one commit share, whatever their cure. */
export interface Known {
  readonly change: Change;
  readonly absentIn: (snapshot: Snapshot) => string[];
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

  /** A new file's problem is not cured by the removal of an old file that had the same, as if by a rename. */
  override async curedIn(snapshot: Snapshot, problems: readonly Found[]): Promise<Found[]> {
    const cured = await super.curedIn(snapshot, problems);
    const { base } = this.known.change;
    const inNewFiles = cured.filter(
      ({ source, file }) => source === 'graph' && !base.snapshot.has(file) && snapshot.has(file),
    );
    const staying = new Set<Found>();
    for (const [file, own] of groupBy(inNewFiles, (problem) => problem.file)) {
      const language = languageOf(file);
      const left = language ? (await this.view(snapshot)).linker(language).problems(file, base.linker(language)) : [];
      const gone = unmatched(own, left);
      for (const problem of own) if (!gone.includes(problem)) staying.add(problem);
    }
    return cured.filter((problem) => !staying.has(problem));
  }

  private async inHindsight(snapshot: Snapshot): Promise<NewProblems> {
    const { problems, unchecked } = await super.newProblems(snapshot);
    if (problems.length === 0) return { problems, unchecked };
    const view = await this.view(snapshot);
    const absent = this.known.absentIn(snapshot);
    return { problems: problems.map((problem) => withLessProof(problem, view, absent)), unchecked };
  }
}

function withLessProof(problem: Found, view: View, absent: string[]): Found {
  const config = absent.find((path) => view.linkerOf(problem.file)?.influences(path, problem.file));
  if (config !== undefined)
    return { ...problem, uncured: 'unchecked', whyUnchecked: `${config} is not in this clone`, neverBlocks: true };
  if (problem.uncured === 'error' || problem.source === 'compiler') return problem;
  // Committing generated code, or declaring a package that was within reach all along, mends nothing.
  if (problem.generated || problem.isHarmless || mayBeHoisted(problem, view)) return { ...problem, neverBlocks: true };
  return problem.rule === 'lockfile' ? problem : { ...problem, doubtful: true };
}

function mayBeHoisted({ rule, file, symbol = '' }: Found, view: View): boolean {
  return rule === 'missing-dependency' && isScript(file) && mayStillBeInstalled(view, file, symbol);
}
