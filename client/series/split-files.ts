import { unique } from '../../common/collections.ts';
import { composeRows } from '../../common/git/rows.ts';
import type { CutFile } from '../../common/reports/hunk-list.ts';
import type { Contents, HunkSummary } from '../../common/reports/plan.ts';
import type { Context } from '../context.ts';
import { writeBlob } from '../git-write.ts';
import type { Difference } from '../index-files.ts';
import type { Restaging } from './journal.ts';

/** The files that a run commits in parts, and which of their hunks it has committed. */
export class SplitFiles {
  private files = new Map<string, CutFile>();
  private readonly done = new Set<string>();

  constructor(private readonly context: Context) {}

  get hunks(): HunkSummary[] {
    return [...this.files.values()].flatMap(({ hunks }) => hunks);
  }

  has(path: string): boolean {
    return this.files.has(path);
  }

  /** Cuts `paths` against the present HEAD, in place of all that was cut before. */
  async cut(paths: string[]): Promise<void> {
    const files = paths.length > 0 ? await this.context.ask('cut-files', { paths: unique(paths) }) : [];
    this.files = new Map(files.map((file) => [file.path, file]));
    this.done.clear();
  }

  markDone({ hunks = [] }: Contents): void {
    for (const id of hunks) this.done.add(id);
  }

  /** The entries of the commit's files of which it leaves something out. The others are taken as `git add` takes them. */
  async partialEntries(commit: Contents): Promise<Map<string, string>> {
    const taken = this.takenWith(commit);
    const entries = new Map<string, string>();
    for (const file of this.filesOf(commit)) {
      if (file.hunks.some(({ id }) => !taken.has(id)))
        entries.set(file.path, `${file.mode} ${await this.store(file, taken)}`);
    }
    return entries;
  }

  /** How the real index keeps the hunks that the user staged, when a commit takes others of the same file. */
  async restagings(commit: Contents, staged: readonly Difference[]): Promise<Restaging[]> {
    const taken = this.takenWith(commit);
    const restagings: Restaging[] = [];
    for (const file of this.filesOf(commit)) {
      const from = staged.find(({ path }) => path === file.path)?.fresh;
      if (!from || !file.staged) continue;
      const [mode, id] = from.split(' ');
      if (id !== (await this.store(file, new Set([...this.done, ...file.staged])))) continue;
      const awaited = mode === file.mode ? file.staged : file.hunks.map((hunk) => hunk.id);
      const isUsedUp = awaited.every((hunk) => taken.has(hunk));
      const to = isUsedUp ? null : `${mode} ${await this.store(file, new Set([...taken, ...file.staged]))}`;
      restagings.push({ path: file.path, from, to });
    }
    return restagings;
  }

  private takenWith({ hunks = [] }: Contents): Set<string> {
    return new Set([...this.done, ...hunks]);
  }

  private filesOf({ files, hunks = [] }: Contents): CutFile[] {
    const own = new Set(hunks);
    return files
      .flatMap((path) => this.files.get(path) ?? [])
      .filter((file) => file.hunks.some(({ id }) => own.has(id)));
  }

  private store({ rows }: CutFile, ids: ReadonlySet<string>): Promise<string> {
    return writeBlob(
      this.context,
      composeRows(rows, (id) => ids.has(id)),
    );
  }
}
