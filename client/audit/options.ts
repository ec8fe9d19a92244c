import { InvalidArgumentError } from 'commander';
import type { Shard } from '../../common/reports/audit.ts';
import type { CommonOptions } from '../context.ts';

export const FORMATS = ['text', 'json', 'sarif', 'github', 'bisect-skip', 'rebase-todo'] as const;

export interface AuditCommandOptions extends CommonOptions {
  maxCount?: number;
  notRemotes?: boolean;
  types?: boolean;
  shard?: Shard;
  merge?: string[];
  format: (typeof FORMATS)[number];
  html?: string;
  verbose?: boolean;
}

export function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}

export function parseShard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count) throw new InvalidArgumentError('Give I/N with I from 1 to N, such as 2/4.');
  return { index, count };
}
