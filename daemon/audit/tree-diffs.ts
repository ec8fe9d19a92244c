import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { IntactError, messageOf } from '../../common/errors.ts';
import type { Entry } from '../../common/git/entry.ts';
import { RAW_DIFF, emptyTreeOf, entryOfRawDiff, linesOfRawDiff } from '../../common/git/raw-diff.ts';
import { git, spawnGit, type RepoLocation } from '../../common/git/run.ts';

export type EditList = [path: string, entry: Entry | undefined][];

interface Request {
  resolve: (edits: EditList) => void;
  reject: (error: Error) => void;
}

/** Git repeats a line that names no commit, and flushes. That marks the end of each answer. */
const END = '#\n';

/** Compares commits through one long-lived `git diff-tree`, since a process costs far more than a comparison. */
export class TreeDiffs {
  private child?: ChildProcessWithoutNullStreams;
  private readonly waiting: Request[] = [];
  private unread = '';
  private edits: EditList = [];

  constructor(private readonly repo: RepoLocation) {}

  /** The edits that lead from one commit to another. Undefined stands for no files at all. */
  async between(from: string | undefined, to: string | undefined): Promise<EditList> {
    if (from === to) return [];
    if (from === undefined || to === undefined)
      return (await this.filesOf(from ?? to ?? '')).map(([path, entry]) => [path, to && entry]);
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve, reject });
      const { stdin } = (this.child ??= this.start());
      // One write for all the requests of this tick.
      stdin.cork();
      stdin.write(`${to} ${from}\n${END}`);
      process.nextTick(() => stdin.uncork());
    });
  }

  close(): void {
    this.child?.stdin.end();
  }

  private async filesOf(commit: string): Promise<EditList> {
    const args = ['diff-tree', '-r', ...RAW_DIFF, emptyTreeOf(this.repo), commit];
    const output = await git(this.repo, args).catch((error: unknown) => {
      throw unreadable(messageOf(error));
    });
    return linesOfRawDiff(output).map(([path, line]) => [path, entryOfRawDiff(line)]);
  }

  private start(): ChildProcessWithoutNullStreams {
    const child = spawnGit(this.repo, ['diff-tree', '--stdin', '--no-commit-id', '-r', ...RAW_DIFF]);
    let complaint = '';
    child.stdout.setEncoding('utf8').on('data', (chunk: string) => this.consume(chunk));
    child.stderr.on('data', (chunk: Buffer) => (complaint += chunk.toString()));
    child.stdin.on('error', () => {});
    child.on('error', (error) => (complaint = error.message));
    child.on('close', () => {
      [this.child, this.unread, this.edits] = [undefined, '', []];
      for (const { reject } of this.waiting.splice(0)) reject(unreadable(complaint));
    });
    return child;
  }

  private consume(chunk: string): void {
    const text = this.unread + chunk;
    const record = /#\n|(:[^\0]+)\0([^\0]+)\0/y;
    let at = 0;
    for (let match; (match = record.exec(text)); at = record.lastIndex) {
      const [, line, path = ''] = match;
      if (line) this.edits.push([path, entryOfRawDiff(line)]);
      else this.waiting.shift()?.resolve(this.edits.splice(0));
    }
    this.unread = text.slice(at);
  }
}

function unreadable(cause: string): IntactError {
  return new IntactError(
    `the files of some commits cannot be listed: ${cause.trim().split('\n').at(-1) || 'git ended'}`,
    'An audit fetches nothing. Clone with all trees, or run `git fsck` if this clone should have them.',
  );
}
