import { accessSync, constants, existsSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { IntactError, messageOf } from '../../common/errors.ts';
import { git, type RepoLocation } from '../../common/git/run.ts';
import { lowerPriority } from '../../common/machine-load.ts';
import { brokenCommits, unusableCommits, type AuditReport } from '../../common/reports/audit.ts';
import { withContext } from '../context.ts';
import { EXIT, print, printData, printJson, printTo, wantsColor } from '../output.ts';
import { renderGithub, renderSarif } from './annotations.ts';
import { renderPage } from './html/page.ts';
import { mergeShards } from './merge.ts';
import type { AuditCommandOptions } from './options.ts';
import { explainTodo, renderTodo } from './rebase-todo.ts';
import { renderText, shortId } from './text.ts';

export async function runAudit(revisions: string[], options: AuditCommandOptions): Promise<void> {
  checkOptions(revisions, options);
  if (options.merge) return present(mergeShards(options.merge), options);
  // The hook's answers come first.
  lowerPriority();
  await withContext(options, async (context) => {
    const { location } = context;
    const report = await context.askHere('audit', { ...options, revisions });
    if (options.format === 'rebase-todo') {
      const mending = await context.askHere('rebase-list', { ...options, revisions });
      printData(await renderTodo(location, mending));
      printTo(process.stderr, explainTodo(mending));
    }
    present(report, options, options.format === 'text' ? await mendCommand(location, report) : undefined);
  });
}

/** A long audit should not end in a complaint about its arguments. */
function checkOptions(revisions: string[], { merge, shard, format, html }: AuditCommandOptions): void {
  if (merge && revisions.length > 0)
    throw new IntactError('--merge takes no range', 'The shards say what was audited.');
  if (shard && (format === 'bisect-skip' || html !== undefined))
    throw new IntactError(
      'a shard has only a part of each broken stretch',
      'Save each shard with --json, and use this option with --merge.',
    );
  if ((merge ?? shard) && format === 'rebase-todo')
    throw new IntactError('--format rebase-todo needs the whole series', 'Leave out --shard and --merge.');
  if (html !== undefined) writing(html, () => accessSync(existsSync(html) ? html : dirname(html), constants.W_OK));
}

function present(report: AuditReport, { format, html, verbose }: AuditCommandOptions, mend?: string): void {
  if (format === 'text') print(...renderText(report, { color: wantsColor(), verbose, mendCommand: mend }));
  else if (format === 'json') printJson(report);
  else if (format === 'sarif') printJson(renderSarif(report));
  else if (format === 'github') printData(renderGithub(report));
  else if (format === 'bisect-skip') printData(unusableCommits(report));
  if (format === 'bisect-skip' || format === 'rebase-todo')
    printTo(
      process.stderr,
      report.notes.map((note) => `intact: ${note}`),
    );
  if (html !== undefined) writing(html, () => writeFileSync(html, renderPage(report)));
  process.exitCode = brokenCommits(report).length > 0 ? EXIT.blocked : EXIT.fine;
}

/** Rewriting is suggested only for commits that nobody else has, and that no merge parts from HEAD. */
async function mendCommand(location: RepoLocation, report: AuditReport): Promise<string | undefined> {
  const broken = new Set(brokenCommits(report).map(({ commit }) => commit));
  if (broken.size === 0 || report.shard) return undefined;
  const limit = `--max-count=${report.commits.length + 1}`;
  const args = [
    'rev-list',
    '--first-parent',
    '--parents',
    '--ignore-missing',
    limit,
    'HEAD',
    '--not',
    '--remotes',
    '--',
  ];
  const unpushed = (await git(location, args)).match(/.+/g)?.map((line) => line.split(' ')) ?? [];
  const merge = unpushed.findIndex((ids) => ids.length > 2);
  const straight = merge < 0 ? unpushed : unpushed.slice(0, merge);
  const oldest = straight.findLast(([commit = '']) => broken.has(commit));
  if (!oldest) return undefined;
  // Without a range, `mend` would meet the merge, or commits that this audit has not shown.
  const [, parent] = oldest;
  const needsRange = parent !== undefined && (merge >= 0 || unpushed.length > report.commits.length);
  return needsRange ? `intact mend ${shortId(parent)}..HEAD` : 'intact mend';
}

function writing(file: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new IntactError(`cannot write ${file}: ${messageOf(error)}`, 'Pass --html a file in a folder that exists.');
  }
}
