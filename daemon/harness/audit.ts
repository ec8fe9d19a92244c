import { compareText } from '../../common/collections.ts';
import { PASSES, type HarnessReport, type HarnessFinding } from '../../common/reports/harness.ts';
import { gradeAreas } from './grades.ts';
import type { Inventory } from './inventory.ts';
import { maturityOf } from './maturity.ts';
import { budget } from './passes/budget.ts';
import { consistency } from './passes/consistency.ts';
import { distribution } from './passes/distribution.ts';
import { freshness } from './passes/freshness.ts';
import { ownership } from './passes/ownership.ts';
import { structure } from './passes/structure.ts';

export async function auditHarness(inventory: Inventory): Promise<HarnessReport> {
  const found: HarnessFinding[][] = [];
  for (const pass of [structure, budget, consistency, ownership, distribution, freshness])
    found.push(await pass(inventory));
  const findings = found.flat().toSorted(compareFindings);
  return {
    schema: 1,
    artifacts: Array.from(inventory.placements, ([{ path, kind }, placement]) => ({ path, kind, placement })),
    findings,
    unchecked: inventory.unchecked,
    areas: gradeAreas(inventory, findings),
    maturity: await maturityOf(inventory, findings),
  };
}

function compareFindings(a: HarnessFinding, b: HarnessFinding): number {
  return (
    PASSES.indexOf(a.pass) - PASSES.indexOf(b.pass) ||
    compareText(a.rule, b.rule) ||
    compareText(a.artifact, b.artifact) ||
    a.line - b.line ||
    compareText(a.evidence, b.evidence)
  );
}
