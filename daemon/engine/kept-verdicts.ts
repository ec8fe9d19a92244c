import { compareFindings, type Verdict, type Finding } from '../../common/reports/check.ts';
import { isError } from '../check/findings.ts';
import type { Question } from '../check/verdict.ts';
import type { Languages } from '../graph/languages.ts';
import type { Snapshot } from '../repo/snapshot.ts';

interface Kept {
  question: Question;
  verdict: Verdict;
  at: number;
}

/** One for the index, and one for the likeliest next index. */
const KEPT = 2;

/** The last verdicts that waited for all of the compilers' answer. */
export class KeptVerdicts {
  private kept: Kept[] = [];

  constructor(private readonly languages: Languages) {}

  /** A verdict that the compilers did not finish counts only if it is newer than `partialSince`, and never for a hook. */
  find(question: Question, partialSince: number): Verdict | undefined {
    const key = keyOf(question);
    const isEnough = ({ verdict, at }: Kept): boolean =>
      !verdict.isPartial || (isWhole(question) && at >= partialSince);
    return this.kept.find((kept) => keyOf(kept.question) === key && isEnough(kept))?.verdict;
  }

  /** Keeps a whole verdict. A hook's is returned with the compilers' warnings that happen to be ready. */
  add(question: Question, verdict: Verdict): Verdict {
    if (isWhole(question)) {
      this.kept = [{ question, verdict, at: performance.now() }, ...this.kept].slice(0, KEPT);
      return verdict;
    }
    const { report } = verdict;
    const ready =
      this.kept.find((kept) => this.looksSameToCompilers(kept.question, question))?.verdict.report.findings ?? [];
    const isShown = ({ file, line }: Finding): boolean =>
      report.findings.some((own) => own.file === file && own.line === line);
    const warnings = ready.filter(
      (finding) => finding.rule === 'compiler' && !isError(finding) && finding.needs.length === 0 && !isShown(finding),
    );
    return { ...verdict, report: { ...report, findings: [...report.findings, ...warnings].toSorted(compareFindings) } };
  }

  /** An unstaged file that no language reads is known by its time alone, so it gets another id when it is staged. */
  private looksSameToCompilers(a: Question, b: Question): boolean {
    const isAlike = (one: Snapshot, other: Snapshot): boolean =>
      one.diff(other).every((path) => one.has(path) && other.has(path) && this.languages.of(path).length === 0);
    return (
      a.base === b.base &&
      !a.otherParents?.length &&
      !b.otherParents?.length &&
      b.types &&
      isAlike(a.candidate, b.candidate)
    );
  }
}

function isWhole({ wanted = 'everything', strict }: Question): boolean {
  return wanted === 'everything' || strict === true;
}

function keyOf({ base, candidate, cure, otherParents = [], strict = false, types }: Question): string {
  return [...[base, candidate, cure, ...otherParents].map((snapshot) => snapshot.key), strict, types].join(' ');
}
