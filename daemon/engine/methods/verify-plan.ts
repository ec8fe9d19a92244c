import { z } from 'zod';
import { IntactError } from '../../../common/errors.ts';
import type { Contents, Verification } from '../../../common/reports/plan.ts';
import { summaryOfHunk, type Hunk } from '../../check/hunks/file-hunks.ts';
import { listingOf } from '../../check/hunks/listing.ts';
import { assignHunks } from '../../plan/assignment.ts';
import { hunksBetween } from '../../plan/pending-hunks.ts';
import { readPending, type Pending } from '../../plan/pending.ts';
import { movesBetween, repairSeries, whyDropped } from '../../plan/repair.ts';
import { verifySeries } from '../../plan/verify.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import type { Session } from '../session.ts';

const lists = z.array(z.array(z.string()));
const verifyParams = z.object({ commits: lists, hunks: lists.optional(), repair: z.boolean().default(false) });

type Judgement = Pick<Verification, 'broken' | 'unchecked' | 'cut' | 'repair'>;

export async function run(session: Session, params: unknown): Promise<Verification> {
  const asked = verifyParams.safeParse(params).data;
  if (!asked) throw new IntactError('"commits" must be a list of lists of paths, and "hunks" one of lists of ids');
  const pending = await readPending(session.repository, params);
  const { headId, head, index, fingerprint, leftOut } = pending;
  const unchanged = asked.commits.flat().filter((path) => !Object.hasOwn(fingerprint, path));
  return {
    ...(unchanged.length > 0 ? { broken: null, unchecked: [] } : await judge(session, pending, asked)),
    unchanged,
    untracked: Object.keys(fingerprint).filter((path) => !head.has(path) && !index.has(path)),
    leftOut,
    head: headId ?? null,
    fingerprint,
  };
}

async function judge(session: Session, pending: Pending, asked: z.infer<typeof verifyParams>): Promise<Judgement> {
  const { checker } = session;
  const { head, goal } = pending;
  const byFiles = (): Snapshot[] => prefixesOf(asked.commits).map((files) => head.taking(goal, files));
  if (!asked.hunks && !asked.repair) return verifySeries(checker, pending, byFiles());

  const hunks = await hunksBetween(session, head, goal, asked.hunks ? undefined : []);
  const assigned = assignHunks(
    hunks,
    asked.commits.map((files, at) => ({ files, hunks: asked.hunks?.[at] })),
  );
  const verify = (commits: Hunk[][]): Promise<Judgement> =>
    verifySeries(
      checker,
      pending,
      prefixesOf(commits).map((taken) => hunks.snapshotWith(taken)),
    );
  const contentsOf = (commits: Hunk[][]): Contents[] => commits.map((own) => listingOf(hunks, own));
  const judgement = {
    ...(await verify(assigned)),
    cut: { hunks: hunks.all.map(summaryOfHunk), commits: contentsOf(assigned) },
  };
  if (!asked.repair || !judgement.broken) return judgement;
  const repaired = await repairSeries(checker, hunks, assigned);
  const { broken, unchecked } = await verify(repaired);
  if (broken) return judgement;
  const moves = movesBetween(hunks, assigned, repaired);
  const blocked = await whyDropped(checker, hunks, repaired.flat(), moves);
  return { ...judgement, repair: { moves, commits: contentsOf(repaired), unchecked, blocked } };
}

/** For each commit, what it and the ones before it hold. */
function prefixesOf<Item>(commits: readonly Item[][]): Item[][] {
  return commits.map((_, at) => commits.slice(0, at + 1).flat());
}
