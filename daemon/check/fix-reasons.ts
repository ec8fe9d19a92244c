import { explainFinding, type Finding } from '../../common/reports/check.ts';
import { findingOf } from './findings.ts';
import type { Fix } from './fix.ts';

/** Why the fix holds each path that no finding asks for: another file of the fix would bring a problem without it. */
export function reasonsFor(
  fix: Fix,
  findings: readonly Finding[],
  further: readonly Finding[],
): Record<string, string> {
  const asked = new Set(findings.flatMap(({ needs }) => needs));
  const causes = [...Array.from(fix.needs, ([problem, needs]) => findingOf(problem, needs)), ...further].toSorted(
    // A finding that needs few paths says most about each.
    (a, b) => a.needs.length - b.needs.length,
  );
  return Object.fromEntries(
    fix.paths
      .filter((path) => !asked.has(path))
      .map((path) => {
        const cause = causes.find(({ needs }) => needs.includes(path));
        return [path, cause ? explainFinding(cause) : 'it is the other half of a rename'];
      }),
  );
}
