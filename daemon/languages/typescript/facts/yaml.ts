import { parse } from 'yaml';
import { asRecord } from './values.ts';

/** Every scalar stays text, so that the range `1.10` is not the number 1.1. */
export function parseYaml(text: string): Record<string, unknown> {
  return asRecord(parse(text, { schema: 'failsafe', uniqueKeys: false, logLevel: 'error' }));
}
