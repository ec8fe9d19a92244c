// What a commit lacks may be on the disk all the same, hidden by an ignore rule of any kind.
import { childOf } from '../../common/paths.ts';
import type { Disk } from '../repo/disk.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { NewProblem } from './policy.ts';

const HEADER_LENGTH = 1000;
const GENERATED_HEADER =
  /@generated\b|\bauto-?generated\b|\b(automatically|code|file (is|was|has been)) generated\b|\bgenerated (automatically|by|file)\b/i;

/** The problem, in other words and no longer an error, if an ignored file would cure it. */
export async function withIgnoredTarget(problem: NewProblem, cure: Snapshot, disk: Disk): Promise<NewProblem> {
  const isHidden = (path: string): boolean => !cure.has(path) && disk.isFile(path);
  const path = problem.lookedFor?.find(isHidden) ?? inFolders(problem, disk, isHidden);
  const rule = path && (await disk.ignoreRule(path));
  if (!rule) return problem;
  if (problem.lacksGeneratedFile || GENERATED_HEADER.test(disk.read(path)?.slice(0, HEADER_LENGTH) ?? ''))
    return { ...problem, certainty: 'unknown', cost: 'build', whyUnchecked: `${path} is generated` };
  const message = `needs ${path}, which git ignores (${rule}), so a fresh clone will not have it`;
  return { ...problem, rule: 'ignored-source', message, certainty: 'likely', cost: 'build' };
}

function inFolders(
  { lookedIn, certainty }: NewProblem,
  disk: Disk,
  isHidden: (path: string) => boolean,
): string | undefined {
  if (!lookedIn || certainty !== 'certain') return undefined;
  const { folders, extension, word } = lookedIn;
  return folders
    .flatMap((folder) =>
      disk
        .namesIn(folder)
        .filter((name) => !name.startsWith('.'))
        .map((name) => childOf(folder, name)),
    )
    .filter((path) => path.endsWith(extension) && isHidden(path))
    .find(
      (path) =>
        word === undefined ||
        disk
          .read(path)
          ?.split(/[^\p{L}\p{N}_]+/u)
          .includes(word),
    );
}
