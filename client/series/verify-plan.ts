import { unique } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import { listOf, type Message } from '../../common/messages/format.ts';
import type { Contents, HunkSummary, LeftOut, Move, Plan, Verification } from '../../common/reports/plan.ts';
import { plural } from '../../common/text.ts';
import type { Context } from '../context.ts';
import { hunksByFile } from '../render-hunks.ts';
import { filesChangedError, headMovedError } from './stale-plan.ts';

/** A plan as a person or an agent wrote it. */
export interface WrittenPlan extends Partial<Pick<Plan, 'head' | 'fingerprint'>> {
  commits: (Message & Partial<Contents>)[];
}

export interface VerifiedPlan extends Pick<Verification, 'broken'> {
  /** It has a commit for each that was written, so some may be empty. */
  plan: Plan;
  /** What would mend a broken one. */
  moves: Move[];
  /** The plan after those moves. */
  repaired?: Plan;
}

/** `name` is for errors, and `own` is the plan's own file. */
export async function verifyPlan(
  context: Context,
  written: WrittenPlan,
  { name, own }: { name: string; own?: string },
): Promise<VerifiedPlan> {
  const files = written.commits.map((commit) => unique(commit.files ?? []).filter((path) => path !== own));
  const hunks = written.commits.some((commit) => commit.hunks)
    ? written.commits.map((commit) => commit.hunks ?? [])
    : undefined;
  // A stale plan has stale ids too, and that is the lesser news.
  if (hunks) refuseIfStale(written, await context.ask('verify-plan', { commits: [], without: own }), own);
  else refuseRepeatedFiles(files, name);
  const query = { commits: files, hunks, without: own };
  const now = await context.ask('verify-plan', query);
  refuseIfStale(written, now, own);
  if (now.unchanged.length > 0) {
    const message = `${name} names files that have no change to commit: ${listOf(now.unchanged, 5)}`;
    throw new IntactError(message, "Paths are relative to the repository's root.");
  }
  const planOf = (contents: Contents[]): Plan => ({
    schema: 1,
    commits: written.commits.map(({ type, scope, subject, body }, at) => {
      const held = { files: contents[at]?.files ?? [], ...(hunks && { hunks: contents[at]?.hunks }) };
      return Object.assign({ type, scope, subject, body }, held, {
        reason: '',
        guessed: false,
        vague: false,
        forced: false,
      });
    }),
    ...(now.cut && { hunks: now.cut.hunks }),
    blocked: null,
    leftOut: [...now.leftOut, ...unplanned(contents, Object.keys(now.fingerprint), now.cut?.hunks ?? [])],
    unchecked: now.unchecked,
    head: now.head,
    fingerprint: now.fingerprint,
  });
  const plan = planOf(now.cut?.commits ?? files.map((paths) => ({ files: paths })));
  const repair = now.broken ? (await context.ask('verify-plan', { ...query, repair: true })).repair : undefined;
  const repaired = repair && { ...planOf(repair.commits), unchecked: repair.unchecked, blocked: repair.blocked };
  return { plan, broken: now.broken, moves: repair?.moves ?? [], repaired };
}

/** The answer for an agent. */
export function reportOn({ plan, broken, moves, repaired }: VerifiedPlan): object {
  const sound = broken ? repaired : plan;
  const remedy = repaired ? `After ${plural(moves.length, 'move')}, every commit does.` : 'No move mends it.';
  return {
    schema: 1,
    builds: !broken,
    summary: broken ? `The commit at ${broken.at} would not build. ${remedy}` : 'Every commit builds.',
    broken,
    moves,
    plan: sound
      ? { commits: withoutEmptyCommits(sound).commits, head: plan.head, fingerprint: plan.fingerprint }
      : null,
    leftOut: (sound ?? plan).leftOut,
    unchecked: (sound ?? plan).unchecked,
  };
}

export function withoutEmptyCommits(plan: Plan): Plan {
  return { ...plan, commits: plan.commits.filter(({ files }) => files.length > 0) };
}

function unplanned(commits: Contents[], changed: string[], hunks: HunkSummary[]): LeftOut[] {
  const files = new Set(commits.flatMap((commit) => commit.files));
  const ids = new Set(commits.flatMap((commit) => commit.hunks ?? []));
  const split = new Set(hunks.filter(({ id }) => ids.has(id)).map(({ file }) => file));
  const parts = hunksByFile(hunks.filter(({ id, file }) => split.has(file) && !ids.has(id)));
  return [
    ...changed.filter((file) => !files.has(file)).map((file) => ({ file, reason: 'is in no commit of the plan' })),
    ...Array.from(parts, ([file, names]) => ({ file, reason: `has hunks in no commit of the plan: ${names}` })),
  ];
}

function refuseRepeatedFiles(commits: string[][], name: string): void {
  const seen = new Set<string>();
  const repeated = commits.flat().filter((path) => seen.has(path) || !seen.add(path));
  if (repeated.length === 0) return;
  throw new IntactError(
    `${name} has ${listOf(unique(repeated), 5)} in more than one commit`,
    'To split a file, start from `intact plan --hunks --json`, and list its hunks.',
  );
}

/** A file that is new and untracked alters no commit, and is often a copy of the plan. */
function refuseIfStale({ head, fingerprint }: WrittenPlan, now: Verification, own: string | undefined): void {
  if (head !== undefined && head !== now.head) throw headMovedError();
  if (!fingerprint) return;
  const untracked = new Set(now.untracked);
  const tracked = Object.keys(now.fingerprint).filter((path) => !untracked.has(path));
  const changed = unique([...Object.keys(fingerprint), ...tracked]).filter(
    (path) => path !== own && fingerprint[path] !== now.fingerprint[path],
  );
  if (changed.length > 0) throw filesChangedError(changed);
}
