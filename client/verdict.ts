import { realpathSync } from 'node:fs';
import { renderCheck } from '../daemon/report/render-check.ts';
import type { CheckReport } from '../daemon/report/report.ts';
import type { CommonOptions, Context } from './context.ts';
import { print, wantsColor } from './output.ts';

export interface VerdictOptions extends CommonOptions {
  strict?: boolean;
  types: boolean;
  verbose?: boolean;
  json?: boolean;
}

export function askVerdict(context: Context, { strict, types }: VerdictOptions): Promise<CheckReport> {
  return context.ask<CheckReport>('check', { strict, types, fresh: true });
}

export function printVerdict({ location }: Context, report: CheckReport, { verbose }: VerdictOptions): void {
  const inSubfolder = realpathSync('.') !== location.root;
  print(...renderCheck(report, { color: wantsColor(), verbose, inSubfolder }).trimEnd().split('\n'));
}
