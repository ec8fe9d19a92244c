import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { signatureOf } from '../../common/file-signature.ts';
import { decodeText } from '../../common/text.ts';
import { KEEP_SHARED_INDEXES } from '../git-write.ts';
import { keptMessage } from '../messages/kept-message.ts';
import type { Journal, Restaging } from './journal.ts';
import { identify } from './processes.ts';

interface Attempt {
  /** Null is a death by signal. */
  code: number | null;
  /** What the user wrote in the editor, if a hook then refused it. */
  refused?: string;
}

interface CommitOptions {
  edit: boolean;
  amend: boolean;
  restagings: Restaging[];
  signal: AbortSignal;
}

/** Commits the journal's work index, with the user's hooks, signing and editor. */
export async function gitCommit(
  journal: Journal,
  message: string,
  { edit, amend, restagings, signal }: CommitOptions,
): Promise<Attempt> {
  const { location, index } = journal.work;
  writeFileSync(journal.file('message'), `${message}\n`);
  // Hooks inherit GIT_DIR, and one that runs git elsewhere is misled by it, so it is set only where it was.
  const place =
    process.env.GIT_DIR || process.env.GIT_WORK_TREE ? { GIT_DIR: location.gitDir, GIT_WORK_TREE: location.root } : {};
  const args = [
    'commit',
    '--quiet',
    journal.messageArgument,
    ...(edit ? ['--edit'] : []),
    ...(amend ? ['--amend'] : []),
  ];
  const draft = join(location.gitDir, 'COMMIT_EDITMSG');
  const earlierDraft = signatureOf(draft);
  journal.update({ isCommitting: true, isAmending: amend, restagings, git: undefined });
  const child = spawn('git', [...KEEP_SHARED_INDEXES, '-c', 'i18n.commitEncoding=UTF-8', ...args], {
    cwd: location.root,
    // Our own hook then speaks only to block: it would warn of the edits that the next commits bring.
    env: { ...process.env, ...place, GIT_INDEX_FILE: index, INTACT_SERIES: '1' },
    // Standard output is the summary's alone.
    stdio: [process.stdin.isTTY ? 'inherit' : 'ignore', process.stderr, process.stderr],
  });
  const exit = once(child, 'exit') as Promise<[number | null]>;
  const stop = (): void => void child.kill('SIGTERM');
  signal.addEventListener('abort', stop);
  try {
    if (child.pid) journal.update({ git: identify(child.pid) });
  } finally {
    await exit;
    signal.removeEventListener('abort', stop);
  }
  const code = child.exitCode;
  if (!edit || code !== 1 || signatureOf(draft) === earlierDraft) return { code };
  return { code, refused: await keptMessage(journal.work, decodeText(readFileSync(draft))) };
}
