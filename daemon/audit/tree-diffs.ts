import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { remember } from '../../common/collections.ts';
import { IntactError, messageOf } from '../../common/errors.ts';
import type { Entry } from '../../common/git/entry.ts';
import { RAW_DIFF, emptyTreeOf, entryOfRawDiff, linesOfRawDiff } from '../../common/git/raw-diff.ts';
import { git, spawnGit, type RepoLocation } from '../../common/git/run.ts';
import type { Snapshot } from '../repo/snapshot.ts';

export type EditList = [path: string, entry: Entry | undefined][];

interface Request {
  resolve: (edits: EditList) => void;
  reject: (error: Error) => void;
}

/** Git repeats a line that names no commit, and flushes. That marks the end of each answer. */
const END = '#\n';
const NOTHING = Buffer.alloc(0);

/** Compares commits through one long-lived `git diff-tree`, since a process costs far more than a comparison. */
export class TreeDiffs {
  private child?: ChildProcessWithoutNullStreams;
  private readonly waiting: Request[] = [];
  private unread: Buffer = NOTHING;
  /** One string for each path. A map finds the very string that it holds far sooner than an equal one. */
  private readonly paths = new Map<string, string>();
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

  /** Gives the snapshots of other commits. Each is made from the last one, since a search asks for ever nearer ones. */
  snapshotsFrom(commit: string | undefined, snapshot: Snapshot): (commit: string | undefined) => Promise<Snapshot> {
    let last = { commit, snapshot };
    return async (next) => {
      const from = last;
      if (next === from.commit) return from.snapshot;
      last = { commit: next, snapshot: from.snapshot.with(await this.between(from.commit, next)) };
      return last.snapshot;
    };
  }

  close(): void {
    this.child?.stdin.end();
  }

  private async filesOf(commit: string): Promise<EditList> {
    const args = ['diff-tree', '-r', ...RAW_DIFF, emptyTreeOf(this.repo), commit];
    const output = await git(this.repo, args).catch((error: unknown) => {
      throw unreadable(messageOf(error));
    });
    return linesOfRawDiff(output).map(([path, line]) => [this.shared(structuredClone(path)), entryOfRawDiff(line)]);
  }

  private shared(path: string): string {
    return remember(this.paths, path, () => path);
  }

  private start(): ChildProcessWithoutNullStreams {
    const child = spawnGit(this.repo, ['diff-tree', '--stdin', '--no-commit-id', '-r', ...RAW_DIFF]);
    let complaint = '';
    child.stdout.on('data', (chunk: Buffer) => this.consume(chunk));
    child.stderr.on('data', (chunk: Buffer) => (complaint += chunk.toString()));
    child.stdin.on('error', () => {});
    child.on('error', (error) => (complaint = error.message));
    child.on('close', () => {
      [this.child, this.unread, this.edits] = [undefined, NOTHING, []];
      for (const { reject } of this.waiting.splice(0)) reject(unreadable(complaint));
    });
    return child;
  }

  /** Each string is decoded by itself, since a slice of a longer one is slow to compare and keeps that one in memory. */
  private consume(chunk: Buffer): void {
    const bytes = this.unread.length > 0 ? Buffer.concat([this.unread, chunk]) : chunk;
    let at = 0;
    while (at + END.length <= bytes.length) {
      if (bytes[at] === END.charCodeAt(0)) {
        this.waiting.shift()?.resolve(this.edits.splice(0));
        at += END.length;
        continue;
      }
      const lineEnd = bytes.indexOf(0, at);
      const pathEnd = lineEnd < 0 ? -1 : bytes.indexOf(0, lineEnd + 1);
      if (pathEnd < 0) break;
      const path = this.shared(bytes.toString('utf8', lineEnd + 1, pathEnd));
      this.edits.push([path, entryOfRawDiff(bytes.toString('latin1', at, lineEnd))]);
      at = pathEnd + 1;
    }
    this.unread = bytes.subarray(at);
  }
}

function unreadable(cause: string): IntactError {
  return new IntactError(
    `the files of some commits cannot be listed: ${cause.trim().split('\n').at(-1) || 'git ended'}`,
    'An audit fetches nothing. Clone with all trees, or run `git fsck` if this clone should have them.',
  );
}
