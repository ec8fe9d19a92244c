import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { codeOf, IntactError } from '../../common/errors.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import { parseJson } from '../../common/json.ts';
import { outlast } from '../series/processes.ts';

const commitId = z.string().regex(/^[0-9a-f]+$/);
/** "mode id", or null where the path is absent. */
const indexEntry = z
  .string()
  .regex(/^\d{6} [0-9a-f]+$/)
  .nullable();

const journalSchema = z.object({
  schema: z.literal(1),
  /** Null for a detached HEAD. */
  branch: z.string().startsWith('refs/').nullable(),
  before: commitId,
  after: commitId,
  /** Each old commit with the one that stands for it now. */
  rewritten: z.array(z.tuple([commitId, commitId])),
  /** `wasAnnounced` is for `git add -N`. */
  index: z.array(z.object({ path: z.string(), before: indexEntry, after: indexEntry, wasAnnounced: z.boolean() })),
  /** False while the branch and the index may disagree. */
  isSettled: z.boolean(),
  /** The git that moves the branch. It outlives us if we are killed. */
  git: z.object({ pid: z.int().min(2), started: z.string() }).optional(),
});

/** All that is needed to undo the last mend. It is on the disk before the branch or the index changes. */
export type Journal = z.infer<typeof journalSchema>;

/** Call it under the index's lock. It waits for a git that a killed run left behind. */
export async function readJournal(location: RepoLocation): Promise<Journal | undefined> {
  let text: string;
  try {
    text = readFileSync(fileIn(location), 'utf8');
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
    return undefined;
  }
  const journal = journalSchema.safeParse(parseJson(text).value).data;
  if (!journal) {
    const hint = `Delete ${fileIn(location)}. \`git reflog\` shows where the branch was.`;
    throw new IntactError('the record of the last `intact mend` is damaged', hint);
  }
  if (journal.git) await outlast(journal.git);
  return journal;
}

/** Undefined removes it. */
export function writeJournal(location: RepoLocation, journal: Journal | undefined): void {
  const file = fileIn(location);
  if (!journal) return rmSync(file, { force: true });
  writeFileSync(`${file}.new`, JSON.stringify(journal), { flush: true });
  renameSync(`${file}.new`, file);
}

/** Each linked worktree has its own, apart from the cache, which people may delete. */
function fileIn({ gitDir }: RepoLocation): string {
  return join(gitDir, 'intact-mend.json');
}
