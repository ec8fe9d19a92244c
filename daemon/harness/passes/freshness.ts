import { resolvePointer } from '../../../common/instructions/pointers.ts';
import { pathMatcher } from '../../../common/path-matcher.ts';
import type { HarnessFinding } from '../../../common/reports/harness.ts';
import { artifactKindOf, type Artifact } from '../artifact.ts';
import { isCode, isDocument } from '../files.ts';
import type { Inventory } from '../inventory.ts';
import { finding } from '../rules.ts';
import { governs } from '../scope.ts';

const DAY = 86_400;
/** A file this short that points to other instructions only hands over to them. */
const FORWARDER_LINES = 5;

/** Time is counted up to the newest commit, so that the same history always gives the same findings. */
export function freshness(inventory: Inventory): HarnessFinding[] {
  const {
    history: { commits },
    settings,
    head,
    worktree,
  } = inventory;
  const now = Math.max(...commits.map(({ time }) => time));
  return inventory.artifacts.flatMap((artifact) => {
    const { path } = artifact;
    const isEdited = head.get(path) !== worktree.get(path);
    if (isEdited || inventory.placements.get(artifact) !== 'loaded' || forwards(artifact, inventory)) return [];
    const at = commits.findIndex(({ paths }) => paths.includes(path));
    const last = commits.at(at);
    if (!last || now - last.time < settings.staleDays * DAY) return [];

    const isGoverned = subjectOf(artifact, inventory);
    const since = commits
      .slice(0, at)
      .filter(({ paths }) => paths.some((file) => !isDocument(file) && isGoverned(file)));
    if (since.length < settings.staleCommits) return [];
    const days = `${at < 0 ? 'over ' : ''}${Math.floor((now - last.time) / DAY)} days`;
    const evidence = `it is unchanged for ${days}, in which the code that it governs had ${since.length} commits`;
    const remedy = `Read it against \`intact harness drift ${last.id.slice(0, 10)}..HEAD\`, and correct what no longer holds.`;
    return [finding('stale', path, 1, evidence, remedy)];
  });
}

function forwards({ path, body, pointers }: Artifact, { worktree }: Inventory): boolean {
  const isShort = body.split('\n').filter((line) => line.trim()).length <= FORWARDER_LINES;
  return isShort && pointers.some(({ target }) => artifactKindOf(resolvePointer(worktree, path, target) ?? ''));
}

/** An agent governs what it writes, and a skill or a prompt the source files that it names. */
function subjectOf(artifact: Artifact, { worktree, settings, kinds }: Inventory): (path: string) => boolean {
  if (artifact.kind === 'guide' || artifact.kind === 'scoped') return governs(artifact);
  const owned = Object.entries(settings.writers).find(
    ([name]) => artifact.kind === 'agent' && artifact.answersTo(name),
  );
  if (owned) return pathMatcher(owned[1]);
  const named = new Set(artifact.pointers.map(({ target }) => resolvePointer(worktree, artifact.path, target)));
  return (path) => named.has(path) && isCode(path, kinds);
}
