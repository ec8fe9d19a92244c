// Warns of what only the text of a commit shows it to need, and a later commit brings: a file that a changed line names,
// or a name in a generator's input. The later commit stands in for the disk.
//
// These warnings are not stored with a commit's outcome, or each new commit would have the ones before it judged again.
import type { AuditFinding, Commit, Outcome } from '../../common/reports/audit.ts';
import { compareFindings, type Finding } from '../../common/reports/check.ts';
import type { CommitSnapshots } from '../check/comparison.ts';
import { findUnstagedInputs, inputsAmong } from '../check/text/generator-inputs.ts';
import { findMentionedFiles } from '../check/text/mentioned-files.ts';
import type { Tools } from '../check/tools.ts';
import { Snapshot } from '../repo/snapshot.ts';
import type { History } from './history.ts';
import { CURE_DISTANCE, historyPolicy } from './policy.ts';
import type { TreeDiffs } from './tree-diffs.ts';

/** The changed files are read once more for this, which pays in a series under review and not in a long history. */
const MAX_COMMITS = 50;

/** By commit, for those of `commits` that have any. */
export async function findLateNeeds(
  tools: Tools,
  history: History,
  trees: TreeDiffs,
  commits: readonly Commit[],
): Promise<Map<string, AuditFinding[]>> {
  const found = new Map<string, AuditFinding[]>();
  if (history.commits.length > MAX_COMMITS) return found;
  const snapshotOf = trees.snapshotsFrom(undefined, Snapshot.of());
  for (const { commit, parents } of commits.toReversed()) {
    const later = history.lineAfter(commit, CURE_DISTANCE).at(-1);
    if (later === undefined || parents.length > 1 || history.cutOff.has(commit)) continue;
    const [base, candidate] = [await snapshotOf(parents[0]), await snapshotOf(commit)];
    const findings = await lateNeedsOf(tools, { base, candidate }, await snapshotOf(later));
    for (const finding of findings.filter(({ file }) => !tools.checker.isIgnored(file))) {
      const folder = tools.languages.kinds.packageOf(candidate, finding.file) || '.';
      found.set(commit, [...(found.get(commit) ?? []), { ...finding, package: folder }]);
    }
  }
  return found;
}

/** A line that has a finding already, such as a missing import, gets no second one. */
export function withLateNeeds(outcome: Outcome, late: readonly AuditFinding[]): Outcome {
  const news = late.filter(({ file, line }) => !outcome.findings.some((old) => old.file === file && old.line === line));
  return { ...outcome, findings: [...outcome.findings, ...news].toSorted(compareFindings) };
}

async function lateNeedsOf(tools: Tools, commit: CommitSnapshots, later: Snapshot): Promise<Finding[]> {
  const { checker, facts, languages, settings } = tools;
  const { base, candidate } = commit;
  const { kinds } = languages;
  const findings: Finding[] = [];
  if (settings.rules['mentioned-file'] !== 'off') {
    // Prose often tells of files that are yet to be written.
    const paths = base.diff(candidate).filter((path) => kinds.kindOf(path) !== 'docs');
    const where = 'only a later commit adds';
    findings.push(...(await findMentionedFiles({ base, candidate, paths, kinds }, later, checker.blobs, where)));
  }
  if (settings.rules.drift !== 'off' && inputsAmong(base.diff(later), { languages, snapshot: later }).length > 0) {
    const { result } = await checker.check(commit, { policy: historyPolicy(facts), types: false }, async (comparison) =>
      findUnstagedInputs(await comparison.changeTo(candidate), await comparison.view(later), checker.blobs, true),
    );
    findings.push(...result);
  }
  return findings;
}
