import { groupBy } from '../collections.ts';
import { printable } from '../terminal-text.ts';
import { renderBrokenHead, type BrokenHead } from './broken-head.ts';
import type { CheckReport, Unchecked } from './check.ts';
import { renderCheck } from './render-check.ts';

export interface HookAnswer {
  block: boolean;
  text: string;
}

/** All that a hook has to do: print this, and perhaps block. A harmless commit gets no text. */
export function hookAnswerOf(report: CheckReport, color: boolean, head: BrokenHead | null = null): HookAnswer {
  const { verdict, findings, unchecked } = report;
  // The other entries are true of every commit here, or are about generated files. `intact check` lists them.
  const inDoubt = unchecked.filter(({ kind }) => kind !== undefined);
  const text = findings.length > 0 ? renderCheck({ ...report, unchecked: [] }, { color }) : '';
  const block = verdict === 'broken';
  return { block, text: text + doubts(inDoubt, block) + (head ? renderBrokenHead(head, color) : '') };
}

const NAMED_FILES = 8;

function doubts(entries: readonly Unchecked[], isBlocked: boolean): string {
  const lines = Array.from(
    groupBy(entries, ({ reason }) => reason),
    ([reason, own]) => {
      const files = own.slice(0, NAMED_FILES).map(({ file }) => file);
      const rest = own.length > files.length ? ` and ${own.length - files.length} more` : '';
      return printable(`intact: not checked in ${files.join(', ')}${rest}: ${reason}`);
    },
  );
  if (!isBlocked && entries.some(({ kind }) => kind === 'out-of-time'))
    lines.push('intact: the commit goes ahead, but may not build on its own. To find out:  intact audit -n 1 --types');
  return lines.map((line) => `${line}\n`).join('');
}
