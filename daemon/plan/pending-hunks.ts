import { blobOf } from '../../common/git/entry.ts';
import { composeRows } from '../../common/git/rows.ts';
import type { CutFile, ListedHunk } from '../../common/reports/hunk-list.ts';
import { diffsOf } from '../check/hunks/diffs.ts';
import { summaryOfHunk } from '../check/hunks/file-hunks.ts';
import { Hunks } from '../check/hunks/hunks.ts';
import { HunkNeeds } from '../check/hunks/needs.ts';
import type { Tools } from '../check/tools.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Pending } from './pending.ts';

type Cutting = Pick<Tools, 'repository' | 'checker'>;

/** `only` limits the paths that are cut. */
export async function hunksBetween(
  { repository, checker: { graph } }: Cutting,
  head: Snapshot,
  goal: Snapshot,
  only?: readonly string[],
): Promise<Hunks> {
  return Hunks.between(repository, await graph.moveTo(head), await graph.view(goal), only);
}

/** Each hunk of the work with its diff and what it needs, for whoever writes a plan. */
export async function listHunks(
  tools: Cutting,
  { head, goal }: Pending,
  only?: readonly string[],
): Promise<ListedHunk[]> {
  const { graph } = tools.checker;
  const hunks = await hunksBetween(tools, head, goal, only);
  const needs = new HunkNeeds(hunks, await graph.view(head), await graph.view(goal));
  const diffs = await diffsOf(hunks, tools.repository.blobs);
  return hunks.all.map((hunk) =>
    Object.assign(summaryOfHunk(hunk), { needs: needs.of(hunk).map(({ id }) => id), diff: diffs.get(hunk.id) ?? '' }),
  );
}

/** What the client needs to commit `paths` in parts. */
export async function cutFiles(tools: Cutting, { head, index, goal }: Pending, paths: string[]): Promise<CutFile[]> {
  const hunks = await hunksBetween(tools, head, goal, paths);
  const inIndex = await hunksBetween(tools, head, head.taking(index, paths), paths);
  const files: CutFile[] = [];
  for (const path of paths) {
    const rows = hunks.rowsOf(path);
    const staged = inIndex.of(path).flatMap(({ id, whole }) => (whole || !hunks.get(id) ? [] : id));
    const entry = rows.length > 0 ? index.get(path) : undefined;
    const content = entry ? await tools.repository.blobs.read(blobOf(entry)) : 'absent';
    const isMix = typeof content !== 'string' && content.equals(composeRows(rows, (id) => staged.includes(id)));
    const mode = head.get(path)?.startsWith('x:') ? '100755' : '100644';
    files.push({ path, mode, hunks: hunks.of(path).map(summaryOfHunk), rows, staged: isMix ? staged : null });
  }
  return files;
}
