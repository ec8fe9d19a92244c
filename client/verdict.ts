import { realpathSync } from 'node:fs';
import type { CheckReport } from '../common/reports/check.ts';
import { renderCheck } from '../common/reports/render-check.ts';
import type { CommonOptions, Context } from './context.ts';
import { print, wantsColor } from './output.ts';

export interface VerdictOptions extends CommonOptions {
  strict?: boolean;
  types: boolean;
  verbose?: boolean;
  json?: boolean;
}

export function askVerdict(context: Context, { strict, types }: VerdictOptions): Promise<CheckReport> {
  return context.ask('check', { strict, types, fresh: true });
}

export function printVerdict({ location }: Context, report: CheckReport, { verbose }: VerdictOptions): void {
  const inSubfolder = realpathSync('.') !== location.root;
  print(...renderCheck(report, { color: wantsColor(), verbose, inSubfolder }).trimEnd().split('\n'));
}
