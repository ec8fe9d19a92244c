import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { IntactError, messageOf } from '../../common/errors.ts';
import { SCORE_FILE, type HarnessReport } from '../../common/reports/harness.ts';
import { printable } from '../../common/terminal-text.ts';
import { replaceFile } from '../../hooks/files.ts';
import { GUIDANCE } from './render-audit.ts';

const START = '<!-- intact harness audit: start -->';
const END = '<!-- intact harness audit: end -->';

/** Replaces the grades between our two marks, and keeps every other byte of the file. */
export function writeScore(root: string, report: HarnessReport): void {
  const file = join(root, SCORE_FILE);
  const stats = lstatSync(file, { throwIfNoEntry: false });
  if (stats && !stats.isFile())
    throw new IntactError(`${SCORE_FILE} is not a plain file`, 'Move it away, or leave out --write.');
  // Latin-1 carries any bytes through unchanged.
  const old = stats ? readFileSync(file, 'latin1') : '# Quality score\n';
  if (old.includes('\0')) throw new IntactError(`${SCORE_FILE} is not UTF-8 text`, 'Save it as UTF-8.');
  const newline = old.includes('\r\n') ? '\r\n' : '\n';
  const block = Buffer.from([START, '', ...scoreLines(report), '', END].join(newline)).toString('latin1');
  const end = old.lastIndexOf(END);
  const start = end < 0 ? -1 : old.lastIndexOf(START, end);
  const text =
    start < 0 ? `${old}${newline}${block}${newline}` : old.slice(0, start) + block + old.slice(end + END.length);

  try {
    replaceFile(file, Buffer.from(text, 'latin1'));
  } catch (error) {
    throw new IntactError(
      `cannot write ${SCORE_FILE}: ${messageOf(error)}`,
      'Make the folder writable, or leave out --write.',
    );
  }
}

function scoreLines({ areas, maturity }: HarnessReport): string[] {
  return [
    `Maturity: level ${maturity.level} of 5, ${maturity.name}.`,
    '',
    `Next: ${printable(maturity.next).replaceAll('<', '&lt;')}`,
    '',
    '| Area | Grade | Score | Guidance | Errors | Warnings |',
    '| --- | --- | --- | --- | --- | --- |',
    ...areas.map(({ area, grade, score, guidance, errors, warnings }) => {
      const name = printable(area).replace(/[\\`*_[\]<>|&]/g, '\\$&');
      return `| ${[name, grade, score, GUIDANCE[guidance], errors, warnings].join(' | ')} |`;
    }),
  ];
}
