import { renderCheck } from './render-check.ts';
import type { CheckReport } from './check.ts';

export interface HookAnswer {
  block: boolean;
  text: string;
}

/** All that a hook has to do: print this, and perhaps block. */
export function hookAnswerOf(report: CheckReport, color: boolean): HookAnswer {
  return { block: report.verdict === 'broken', text: renderCheck(report, { color, quiet: true }) };
}
