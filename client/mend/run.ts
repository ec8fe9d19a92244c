import { createInterface } from 'node:readline';
import { IntactError } from '../../common/errors.ts';
import { refuseDuringOperation } from '../../common/git/operation.ts';
import { listOf } from '../../common/messages/format.ts';
import { rewrittenIn } from '../../common/reports/mend.ts';
import { printable } from '../../common/terminal-text.ts';
import { shortId } from '../audit/text.ts';
import type { Context } from '../context.ts';
import { branchOf } from '../index-files.ts';
import { EXIT, print, printJson, printTo, wantsColor } from '../output.ts';
import { applyMending, refuseAfterKilledMend } from './apply.ts';
import { otherBranchesWith } from './branch.ts';
import { renderMending, renderOutcome } from './render.ts';
import { reportAfter, reportOn } from './report.ts';
import { undoMend } from './undo.ts';

export interface MendOptions {
  yes?: boolean;
  dryRun?: boolean;
  json?: boolean;
  types: boolean;
}

/** Works out the mend, shows it, asks and applies it. Returns the exit code. */
export async function runMend(context: Context, revisions: string[], options: MendOptions): Promise<number> {
  const { location } = context;
  const { yes, dryRun, json, types } = options;
  refuseDuringOperation(location);
  if (!yes && !dryRun && !process.stdin.isTTY) {
    const hint = 'See what would move with `intact mend --dry-run`, and move it with `intact mend --yes`.';
    throw new IntactError('there is no terminal to ask on, and no --yes', hint);
  }
  await refuseAfterKilledMend(context);
  const branch = await branchOf(location);
  const mending = await context.askHere('mend', { revisions, types, index: context.index });
  const [first] = rewrittenIn(mending);
  let report = reportOn(mending, first ? await otherBranchesWith(location, first.commit, branch) : []);

  const stream = json ? process.stderr : process.stdout;
  const asks = first !== undefined && !yes && !dryRun;
  if (!json || asks) printTo(stream, renderMending(report, wantsColor(stream)));
  if (asks) printTo(stream, renderOutcome(report, wantsColor(stream)));
  if (asks && !(await confirm('Mend? [y]es, [n]o: '))) report = { ...report, status: 'declined' };
  else if (first && !dryRun) report = reportAfter(report, await applyMending(context, branch, mending));

  if (json) printJson(report);
  else print(...renderOutcome(report, wantsColor()));
  const staysBroken = report.status === 'declined' || report.commits.some(({ result }) => result === 'broken');
  return staysBroken ? EXIT.blocked : EXIT.fine;
}

export async function runUndo(context: Context, { json }: MendOptions): Promise<void> {
  const result = await undoMend(context);
  if (json) return printJson(result);
  const { head, keptStaged } = result;
  print(
    `Undid the mend. HEAD (${shortId(head)}) and the index are as they were.`,
    ...(keptStaged.length > 0
      ? [printable(`What you have staged of ${listOf(keptStaged, 3)} since stays staged.`)]
      : []),
  );
}

/** The end of the input is a no. */
async function confirm(question: string): Promise<boolean> {
  const reader = createInterface({ input: process.stdin, terminal: false });
  try {
    process.stderr.write(question);
    for await (const line of reader) {
      const answer = /^(?:(y|yes)|n|no)$/i.exec(line.trim());
      if (answer) return answer[1] !== undefined;
      process.stderr.write(question);
    }
    return false;
  } finally {
    reader.close();
  }
}
