import { compareText } from '../../common/collections.ts';
import { isFile } from '../../common/git/entry.ts';
import { git, splitNul } from '../../common/git/run.ts';
import type { InstructionKind } from '../../common/instructions/kinds.ts';
import { whyTooComplex } from '../../common/markdown-tree.ts';
import { pathMatcher } from '../../common/path-matcher.ts';
import type { Unchecked } from '../../common/reports/check.ts';
import type { Placement } from '../../common/reports/harness.ts';
import type { Settings } from '../../common/settings/schema.ts';
import type { Tools } from '../check/tools.ts';
import type { FileKinds } from '../graph/file-kinds.ts';
import type { Disk } from '../repo/disk.ts';
import type { RepoState } from '../repo/repository.ts';
import { Artifact, artifactKindOf } from './artifact.ts';
import { textReader, type ReadText } from './files.ts';
import { readHistory, type History } from './history.ts';
import { Placements, RUNTIME_FOLDERS } from './placement.ts';

/** All that the passes look at. They judge the working tree, which is what an agent reads. */
export interface Inventory extends Pick<RepoState, 'head' | 'index' | 'worktree'> {
  /** Of the working tree, sorted. */
  paths: readonly string[];
  artifacts: readonly Artifact[];
  placements: ReadonlyMap<Artifact, Placement>;
  /** Instruction files that a runtime loads here, and that git ignores. */
  hidden: readonly string[];
  history: History;
  settings: Settings['harness'];
  unchecked: Unchecked[];
  read: ReadText;
  disk: Disk;
  kinds: FileKinds;
  isLeftOut: (path: string) => boolean;
  /** Those of `paths` that an ignore rule covers, whether they exist or not. */
  ignoredAmong: (paths: readonly string[]) => Promise<Set<string>>;
}

const SHELVED = /(^|\/)[._]*(archived?|deprecated|(test-?)?fixtures?|test-?data|templates?)_*\//;

export async function takeInventory({ repository, location, settings, disk, languages }: Tools): Promise<Inventory> {
  const { headId, head, index, worktree } = await repository.state();
  const read = textReader(worktree, repository.blobs);
  const paths = worktree.paths().toSorted(compareText);
  const isLeftOut = pathMatcher(settings.ignore);
  const places = await Placements.of(worktree, read, settings.harness.published);
  const placements = new Map<Artifact, Placement>();
  const unchecked: Unchecked[] = [];

  const admit = async (path: string, kind: InstructionKind): Promise<string | undefined> => {
    const placement = await places.placementOf(path, kind);
    // A skill may well be called "templates".
    const isShelved = SHELVED.test(kind === 'skill' ? path.replace(/[^/]+\/SKILL\.md$/, '') : path);
    if (isShelved && (placement !== 'loaded' || !path.startsWith('.'))) return 'it is archived, or a sample';
    const text = await read(path);
    if (text === undefined) return 'it is not text, or its content is not in this clone';
    const reason = whyTooComplex(text);
    if (!reason) placements.set(new Artifact(path, kind, text), placement);
    return reason;
  };
  for (const file of paths) {
    const kind = artifactKindOf(file);
    const reason = kind && !isLeftOut(file) && isFile(worktree.get(file) ?? '') && (await admit(file, kind));
    if (reason) unchecked.push({ file, reason });
  }

  const loadedFrom = [
    'AGENTS.md',
    'CLAUDE.md',
    'GEMINI.md',
    '.github/copilot-instructions.md',
    ...Object.values(RUNTIME_FOLDERS).flat(),
  ];
  const ignored = await git(location, [
    'ls-files',
    '-z',
    '--others',
    '--ignored',
    '--exclude-standard',
    '--',
    ...loadedFrom,
  ]);
  const history = await readHistory(location, headId);
  if (history.gap) unchecked.push({ file: '.', reason: `freshness: ${history.gap}` });
  return {
    head,
    index,
    worktree,
    paths,
    artifacts: [...placements.keys()],
    placements,
    hidden: splitNul(ignored).filter((path) => artifactKindOf(path) && !isLeftOut(path)),
    history,
    settings: settings.harness,
    unchecked,
    read,
    disk,
    kinds: languages.kinds,
    isLeftOut,
    ignoredAmong: async (candidates) => {
      const input = candidates.map((path) => `./${path}\0`).join('');
      const output = await git(location, ['check-ignore', '--no-index', '-z', '--stdin'], { input, okCodes: [1, 128] });
      return new Set(splitNul(output).map((path) => path.slice(2)));
    },
  };
}
