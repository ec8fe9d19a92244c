import { compareText } from '../../common/collections.ts';
import type { InstructionKind } from '../../common/instructions/kinds.ts';
import type { Unchecked } from '../../common/reports/check.ts';
import { gradeAreas, type AreaGrade } from './grades.ts';
import { maturityOf, type Maturity } from './maturity.ts';
import { budget } from './passes/budget.ts';
import { consistency } from './passes/consistency.ts';
import { distribution } from './passes/distribution.ts';
import { freshness } from './passes/freshness.ts';
import { ownership } from './passes/ownership.ts';
import { structure } from './passes/structure.ts';
import type { Placement } from './placement.ts';
import { PASSES, type HarnessFinding } from './rules.ts';
import type { Survey } from './inventory.ts';

export interface HarnessReport {
  schema: 1;
  artifacts: { path: string; kind: InstructionKind; placement: Placement }[];
  findings: HarnessFinding[];
  unchecked: Unchecked[];
  areas: AreaGrade[];
  maturity: Maturity;
}

export async function auditHarness(survey: Survey): Promise<HarnessReport> {
  const found: HarnessFinding[][] = [];
  for (const pass of [structure, budget, consistency, ownership, distribution, freshness])
    found.push(await pass(survey));
  const findings = found.flat().toSorted(compareFindings);
  return {
    schema: 1,
    artifacts: Array.from(survey.placements, ([{ path, kind }, placement]) => ({ path, kind, placement })),
    findings,
    unchecked: survey.unchecked,
    areas: gradeAreas(survey, findings),
    maturity: await maturityOf(survey, findings),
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
