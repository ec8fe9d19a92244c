import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { messageOf } from '../../common/errors.ts';
import { git, outputOf, type RepoLocation } from '../../common/git/run.ts';
import { isExecutable } from '../../common/programs.ts';
import { printable } from '../../common/terminal-text.ts';
import { gitWrite, writingOptions } from '../git-write.ts';
import { printTo } from '../output.ts';
import { identify } from '../series/processes.ts';
import { writeJournal, type Journal } from './journal.ts';

/** Moves the journal's branch in one step, and only if it is still at `from`. The journal is written first. */
export async function moveBranch(
  location: RepoLocation,
  journal: Journal,
  { from, to, reason }: { from: string; to: string; reason: string },
): Promise<void> {
  // In a process group of its own, git finishes and leaves no lock behind when ours is killed.
  const child = spawn('git', ['update-ref', '--no-deref', '--create-reflog', '-m', reason, '--stdin'], {
    ...writingOptions({ location, index: undefined }),
    detached: process.platform !== 'win32',
  });
  try {
    // Git does nothing until it has its input, so the journal knows of every git that could move the branch.
    writeJournal(location, { ...journal, isSettled: false, git: child.pid ? identify(child.pid) : undefined });
  } catch (error) {
    child.stdin.end();
    throw error;
  }
  await outputOf(child, { input: `update ${journal.branch ?? 'HEAD'} ${to} ${from}\n` });
}

/** The other local branches that hold `commit`. */
export async function otherBranchesWith(location: RepoLocation, commit: string, own: string | null): Promise<string[]> {
  const refs = await git(location, ['for-each-ref', '--format=%(refname)', `--contains=${commit}`, 'refs/heads']);
  return refs
    .split('\n')
    .filter((ref) => ref && ref !== own)
    .map((ref) => ref.slice('refs/heads/'.length));
}

/** Gives the new commits the notes of the old ones, where git is set to do so for a rebase. */
export async function copyNotes(location: RepoLocation, rewritten: Journal['rewritten']): Promise<void> {
  await gitWrite({ location, index: undefined }, ['notes', 'copy', '--for-rewrite=rebase'], linesOf(rewritten)).catch(
    (error: unknown) => warn('notes were not carried over', error),
  );
}

/** Tells the hook as a rebase does. Its failure cannot take the move back. */
export async function runPostRewrite(location: RepoLocation, rewritten: Journal['rewritten']): Promise<void> {
  const named = await gitWrite({ location, index: undefined }, ['rev-parse', '--git-path', 'hooks/post-rewrite']);
  const hook = resolve(location.root, named.replace(/\n$/, ''));
  if (!isExecutable(hook)) return;
  // The shell also runs a script that names no interpreter, as git does. Standard output is the report's alone.
  const child = spawn('sh', ['-c', '"$0" rebase', hook], {
    cwd: location.root,
    stdio: ['pipe', process.stderr, process.stderr],
  });
  child.stdin.on('error', () => {}).end(linesOf(rewritten));
  await once(child, 'exit').catch((error: unknown) => warn('post-rewrite did not run', error));
}

function linesOf(rewritten: Journal['rewritten']): string {
  return rewritten.map((pair) => `${pair.join(' ')}\n`).join('');
}

function warn(what: string, error: unknown): void {
  printTo(process.stderr, [printable(`intact: ${what}: ${messageOf(error)}`)]);
}
