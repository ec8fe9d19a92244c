import type { Status } from '../../common/reports/status.ts';

export const DEFAULT_FORMAT = '{symbol} {text}';
export const PLACEHOLDERS = [
  'state',
  'symbol',
  'text',
  'staged',
  'errors',
  'warnings',
  'conflicts',
  'unchecked',
] as const;

/** hooks/status.pl does the same. An unknown placeholder stays as it is, where its author will see it. */
export function formatStatus(status: Status, format: string): string {
  return format.replace(/\{(\w+)\}/g, (whole, name) => {
    const field = PLACEHOLDERS.find((placeholder) => placeholder === name);
    return field ? String(status[field]) : whole;
  });
}
