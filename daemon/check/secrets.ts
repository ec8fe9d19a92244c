// Advice gets followed without a second look, above all by agents, so `fix` and `needs` never name a secret.
import { looksLikeSecret } from '../../common/secrets.ts';
import type { Settings } from '../../common/settings/schema.ts';
import { isDoubtful } from '../graph/problem.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Comparison } from './comparison.ts';
import type { RatedProblem } from './findings.ts';
import { resultOf } from './severity.ts';

/** `cure` without its new and edited secrets. To stage the removal of one gives nothing away. */
export function withoutSecrets(candidate: Snapshot, cure: Snapshot): Snapshot {
  const secrets = candidate.diff(cure).filter((path) => cure.has(path) && looksLikeSecret(path));
  return secrets.length > 0 ? cure.taking(candidate, secrets) : cure;
}

/** A finding that only a secret would cure still blocks. It names the file, and leaves the choice to the author. */
export async function namingSecrets(
  findings: readonly RatedProblem[],
  comparison: Comparison,
  { offered, whole }: { offered: Snapshot; whole: Snapshot },
  settings: Settings,
): Promise<RatedProblem[]> {
  const secrets = offered.diff(whole);
  const uncured = findings.filter((finding) => !finding.isCurable && !isDoubtful(finding));
  if (secrets.length === 0 || uncured.length === 0) return [...findings];
  const cured = new Set(await comparison.curedIn(whole, uncured));
  const view = await comparison.view(whole);
  return findings.map((finding) => {
    if (!cured.has(finding)) return finding;
    const used = secrets.filter((path) => path === finding.file || view.dependencies(finding.file).includes(path));
    const severity = resultOf(finding, true, settings) === 'error' ? 'error' : finding.severity;
    const withheld = used.length > 0 ? used : secrets;
    return { ...finding, severity, withheld };
  });
}
