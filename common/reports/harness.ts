import type { InstructionKind } from '../instructions/kinds.ts';
import type { Unchecked } from './check.ts';

export const SCORE_FILE = 'QUALITY_SCORE.md';

export const PASSES = ['structure', 'budget', 'consistency', 'ownership', 'distribution', 'freshness'] as const;

export type PassName = (typeof PASSES)[number];

export interface HarnessRule {
  pass: PassName;
  severity: 'error' | 'warning';
  /** What must hold. */
  invariant: string;
  /** The kind of edit that calls for a rerun. */
  rerunOn: string;
}

export interface HarnessFinding extends HarnessRule {
  rule: string;
  artifact: string;
  line: number;
  evidence: string;
  /** The smallest edit that cures it. */
  remedy: string;
}

/** `published`: it is installed elsewhere, so it speaks of another project's files. */
export type Placement = 'loaded' | 'published' | 'stray';

export interface AreaGrade {
  area: string;
  grade: 'A' | 'B' | 'C' | 'D' | 'F';
  /** From 0 to 100. */
  score: number;
  /** Whether the area has instructions of its own, the repository-wide ones only, or none. */
  guidance: 'own' | 'repository-wide' | 'none';
  errors: number;
  warnings: number;
}

export interface Maturity {
  level: number;
  name: (typeof MATURITY_NAMES)[number];
  /** What earned each level. */
  evidence: string[];
  next: string;
}

export const MATURITY_NAMES = ['none', 'documented', 'scoped', 'enforced', 'self-maintained'] as const;

export interface HarnessReport {
  schema: 1;
  artifacts: { path: string; kind: InstructionKind; placement: Placement }[];
  findings: HarnessFinding[];
  unchecked: Unchecked[];
  areas: AreaGrade[];
  maturity: Maturity;
}

export interface AreaDrift {
  area: string;
  /** How many source files, lines of them and exports changed, tests apart. */
  files: number;
  lines: number;
  exports: number;
  /** Its docs that changed too. */
  docs: string[];
  /** It changed much, and none of its docs did. */
  undocumented: boolean;
}

export interface PackageUse {
  name: string;
  /** The files that began, or ceased, to import it. */
  files: string[];
}

export interface ExportDrift {
  file: string;
  added: string[];
  removed: string[];
  changed: string[];
}

export interface DriftReport {
  schema: 1;
  from: string;
  to: string;
  files: { added: string[]; removed: string[]; modified: string[]; renamed: { from: string; to: string }[] };
  /** The packages that only one end of the range imports at all. */
  packages: { added: PackageUse[]; removed: PackageUse[] };
  exports: ExportDrift[];
  areas: AreaDrift[];
}

/** The first few of a list, for a sentence. */
export function some(items: readonly string[], shown = 3): string {
  const rest = items.length - shown;
  return rest > 1 ? `${items.slice(0, shown).join(', ')} and ${rest} more` : items.join(', ');
}
