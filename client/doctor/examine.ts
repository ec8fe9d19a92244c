import picocolors from 'picocolors';
import type { RepoLocation } from '../../common/git/run.ts';
import { CONSTITUTION_FILE } from '../../common/messages/conventions.ts';
import { loadConventions } from '../../common/messages/load-conventions.ts';
import { causeOf, failure, hintOf, ok, warning, type Diagnosis } from '../../common/reports/doctor.ts';
import { SETTINGS_FILE } from '../../common/settings/file.ts';
import { loadSettings } from '../../common/settings/load.ts';
import { printable } from '../../common/terminal-text.ts';
import { plural } from '../../common/text.ts';
import { exists } from '../../hooks/files.ts';
import type { Context } from '../context.ts';
import { examineDaemon } from './daemon.ts';
import { examineHooks } from './hooks.ts';
import { examineGit, examinePerl, examineWatcher } from './programs.ts';

export interface DoctorReport {
  schema: 1;
  /** No errors; there may be warnings. */
  ok: boolean;
  checks: Diagnosis[];
}

export async function examine(context: Context, mayStartDaemon: boolean): Promise<DoctorReport> {
  const repo = context.location;
  const examinations: Record<string, () => Diagnosis | Diagnosis[] | Promise<Diagnosis | Diagnosis[]>> = {
    hooks: () => examineHooks(repo),
    settings: () => examineSettings(repo),
    store: () => context.askHere('store-health', {}),
    daemon: () => examineDaemon(repo, mayStartDaemon),
    git: () => examineGit(repo),
    perl: examinePerl,
    watcher: examineWatcher,
    toolchains: () => context.askHere('toolchains', {}),
  };
  const results = await Promise.all(
    Object.entries(examinations).map(async ([name, run]) => {
      try {
        return await run();
      } catch (error) {
        return failure(name, causeOf(error), hintOf(error));
      }
    }),
  );
  const checks = results.flat();
  return { schema: 1, ok: checks.every(({ status }) => status !== 'error'), checks };
}

async function examineSettings({ root }: RepoLocation): Promise<Diagnosis> {
  const { constitution } = await loadConventions(root, loadSettings(root));
  if (!constitution && exists(`${root}/${CONSTITUTION_FILE}`))
    return warning('settings', `${CONSTITUTION_FILE} approves no scopes`, 'add "## Approved Scopes by Commit Type"');
  return ok('settings', exists(`${root}/${SETTINGS_FILE}`) ? `${SETTINGS_FILE} is valid` : 'the defaults');
}

export function renderDoctor({ checks }: DoctorReport, color: boolean): string[] {
  const colors = picocolors.createColors(color);
  const marks = { ok: colors.green('✓'), warning: colors.yellow('!'), error: colors.red('✗') };
  const width = Math.max(...checks.map(({ name }) => name.length));
  const counts = (['error', 'warning'] as const).flatMap((status) => {
    const count = checks.filter((check) => check.status === status).length;
    return count > 0 ? [plural(count, status)] : [];
  });
  return [
    ...checks.flatMap(({ name, status, message, fix }) => [
      `${marks[status]} ${name.padEnd(width)}  ${printable(message)}`,
      ...(fix ? [`${' '.repeat(width + 4)}To fix:  ${colors.bold(printable(fix))}`] : []),
    ]),
    '',
    counts.length > 0 ? `${counts.join(' and ')}.` : 'All is well.',
  ];
}
