import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { codeOf, IntactError } from '../../common/errors.ts';
import { git, type RepoLocation } from '../../common/git/run.ts';
import { parseJson } from '../../common/json.ts';
import { ancestorsOf, folderOf } from '../../common/paths.ts';
import { Backup } from '../backup.ts';
import { setEntries, type GitTarget } from '../git-write.ts';
import {
  branchOf,
  changesBetween,
  headOf,
  indexFileOf,
  patiently,
  saveIndex,
  stagedAgainst,
  type Difference,
} from '../index-files.ts';
import { identify, isRunning, outlast, startedWith } from './processes.ts';

const processSchema = z.object({ pid: z.int().min(2), started: z.string() });
const commitSchema = z
  .string()
  .regex(/^[0-9a-f]+$/)
  .nullable();
/** If the real index still has `from` at the path, it gets `to`, or with null what was committed, and needs no backup. */
const restagingSchema = z.object({ path: z.string(), from: z.string(), to: z.string().nullable() });
const stateSchema = z.object({
  owner: processSchema.extend({ pid: z.int().min(1) }),
  index: z.string(),
  branch: z.string().nullable(),
  start: commitSchema,
  /** The last commit that the real index has caught up with. */
  tip: commitSchema,
  /** Set while a `git commit` may have moved HEAD past `tip`. */
  isCommitting: z.boolean(),
  /** That commit takes the place of `tip`. */
  isAmending: z.boolean().optional(),
  restagings: z.array(restagingSchema).optional(),
  git: processSchema.optional(),
});

export type Restaging = z.infer<typeof restagingSchema>;
type State = z.infer<typeof stateSchema>;

/** What a run of `intact commit` has done so far, on disk before each step, so that no death loses track of it. */
export class Journal {
  readonly backup: Backup;

  private constructor(
    private readonly location: RepoLocation,
    readonly state: State,
  ) {
    this.backup = new Backup(location);
  }

  /** Starts a run, in place of one that has stopped. */
  static async begin(real: GitTarget, start: string | null): Promise<Journal> {
    const { location } = real;
    const branch = await branchOf(location);
    const state = {
      owner: identify(process.pid),
      index: indexFileOf(real),
      branch,
      start,
      tip: start,
      isCommitting: false,
    };
    // The folder appears whole or not at all, and only one of two runs can put it there.
    const draft = mkdtempSync(`${folderIn(location)}-`);
    try {
      await saveIndex(real, join(draft, 'index-before'));
      writeFileSync(join(draft, 'state.json'), JSON.stringify(state));
      Journal.read(location)?.discard();
      renameSync(draft, folderIn(location));
    } catch (error) {
      if (codeOf(error) !== 'ENOTEMPTY') throw error;
      throw new IntactError(
        'another `intact commit` has just begun here',
        `If none has, delete ${folderIn(location)}.`,
      );
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
    return new Journal(location, state);
  }

  /** The journal of a run that has stopped, once any `git commit` that it left behind has ended too. */
  static async ofStoppedRun(location: RepoLocation): Promise<Journal | undefined> {
    const journal = Journal.read(location);
    if (journal?.state.git) await outlast(journal.state.git);
    // A run that was killed just after it started git had no time to write down the process.
    else if (journal?.state.isCommitting)
      for (const orphan of startedWith(journal.messageArgument)) await outlast(orphan);
    return journal;
  }

  private static read(location: RepoLocation): Journal | undefined {
    const folder = folderIn(location);
    let text: string;
    try {
      text = readFileSync(join(folder, 'state.json'), 'utf8');
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
      return undefined;
    }
    const state = stateSchema.safeParse(parseJson(text).value).data;
    if (!state) throw new IntactError('the record of the last `intact commit` is damaged', `Delete ${folder}.`);
    if (isRunning(state.owner)) {
      const message = `another \`intact commit\` is running here (process ${state.owner.pid})`;
      throw new IntactError(
        message,
        `Let it finish, or stop it with Ctrl-C. If that is another program, delete ${folder}.`,
      );
    }
    return new Journal(location, state);
  }

  get real(): GitTarget {
    return { location: this.location, index: this.state.index };
  }

  /** The index that commits are made from. The real one is never reset. */
  get work(): GitTarget {
    return { location: this.location, index: this.file('index-work') };
  }

  file(name: 'index-before' | 'index-work' | 'message'): string {
    return join(folderIn(this.location), name);
  }

  update(changes: Partial<State>): void {
    const file = join(folderIn(this.location), 'state.json');
    writeFileSync(`${file}.new`, JSON.stringify(Object.assign(this.state, changes)), { flush: true });
    renameSync(`${file}.new`, file);
  }

  /** Whether HEAD is where this run left it, or at the commit that it was making when it died. */
  async ownsHead(): Promise<boolean> {
    const { location, state } = this;
    const head = await headOf(location);
    if ((await branchOf(location)) !== state.branch) return false;
    if (head === state.tip) return true;
    if (!head || !state.isCommitting) return false;
    const parentsOf = async (commit: string): Promise<string | null> =>
      (await git(location, ['rev-parse', `${commit}^@`])).trim() || null;
    const expected = state.isAmending && state.tip ? await parentsOf(state.tip) : state.tip;
    return (await parentsOf(head)) === expected && (await stagedAgainst(this.work, head)).length === 0;
  }

  /** Gives the real index the paths that were committed since `tip`, and leaves all others as they are staged. */
  async catchUp(): Promise<Difference[]> {
    const { location, real, state } = this;
    const head = await headOf(location);
    const committed = head && head !== state.tip ? await changesBetween(location, state.tip, head) : [];
    if (committed.length > 0) {
      const previous = new Map(committed.map(({ path, old }) => [path, old]));
      const files = new Set(committed.filter(({ fresh }) => fresh).map(({ path }) => path));
      const folders = new Set([...files].flatMap((path) => ancestorsOf(folderOf(path))));
      const isInTheWay = (path: string): boolean =>
        folders.has(path) || ancestorsOf(folderOf(path)).some((folder) => files.has(folder));
      const stale = (await stagedAgainst(real, head)).filter(({ path }) => previous.has(path) || isInTheWay(path));
      const restagingOf = ({ path, fresh }: Difference): Restaging | undefined =>
        // After a death between writing the index and noting that, the index has `to` already.
        state.restagings?.find((own) => own.path === path && [own.from, own.to ?? own.from].includes(fresh ?? ''));
      await this.backup.keep(
        stale.filter((entry) => entry.fresh !== previous.get(entry.path) && !restagingOf(entry)),
        state.tip,
      );
      await patiently(state.index, () =>
        setEntries(
          real,
          stale.map((entry) => [entry.path, restagingOf(entry)?.to ?? entry.old]),
        ),
      );
    }
    this.update({ tip: head, isCommitting: false, isAmending: undefined, restagings: undefined, git: undefined });
    return committed;
  }

  /** Hands `git commit` its message. No other process has this argument. */
  get messageArgument(): string {
    return `--file=${this.file('message')}`;
  }

  discard(): void {
    const folder = folderIn(this.location);
    const bin = `${folder}-done`;
    rmSync(bin, { recursive: true, force: true });
    // A folder that is half deleted would read as a run that began without an index.
    renameSync(folder, bin);
    rmSync(bin, { recursive: true, force: true });
  }
}

/** Each linked worktree has its own, apart from the cache, which people may delete. */
function folderIn({ gitDir }: RepoLocation): string {
  return join(gitDir, 'intact-commit');
}
