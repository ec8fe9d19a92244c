import { groupBy } from '../../../common/collections.ts';
import { isPresent, resolvePointer } from '../../../common/instructions/pointers.ts';
import { folderOf, nameOf } from '../../../common/paths.ts';
import { some, type HarnessFinding } from '../../../common/reports/harness.ts';
import { stageCommand } from '../../../common/terminal-text.ts';
import { artifactKindOf, type Artifact } from '../artifact.ts';
import type { Inventory } from '../inventory.ts';
import { isPartOfSkill, RUNTIME_FOLDERS } from '../placement.ts';
import { finding } from '../rules.ts';

const SKILL_NAME = /^(?=.{1,64}$)[a-z0-9]+(-[a-z0-9]+)*$/;
const FILLER = /^(todo|tbd|fixme)\b|^(describe what this|description of the|replace with)/i;

/** Names that a runtime just misses, each with the name that it would load. */
const NEAR_MISSES: [RegExp, string][] = [
  [/^(\.github\/instructions\/.+?)(\.instruction)?\.md$/, '$1.instructions.md'],
  [/^(\.github\/prompts\/[^/]+)\.md$/, '$1.prompt.md'],
  [/^\.github\/chatmodes\/(.+)\.chatmode\.md$/, '.github/agents/$1.agent.md'],
  [/^(\.\w+\/skills\/[^/]+)\/skills?\.md$/i, '$1/SKILL.md'],
  [/^(\.(?:github|claude|agents)\/skills\/[^/]+)\.md$/, '$1/SKILL.md'],
  [/^agents?\.md$/i, 'AGENTS.md'],
  [/^claude\.md$/i, 'CLAUDE.md'],
  [/^gemini\.md$/i, 'GEMINI.md'],
  [/^\.github\/copilot[-_]?instructions?\.md$/i, '.github/copilot-instructions.md'],
];

export async function distribution(inventory: Inventory): Promise<HarnessFinding[]> {
  const readable = inventory.artifacts.filter(({ fault }) => !fault);
  return [
    ...strays(inventory),
    ...nearMisses(inventory),
    ...(await untracked(inventory)),
    ...readable.flatMap((artifact) => [...skillName(artifact, inventory), ...description(artifact)]),
    ...duplicateNames(readable.filter((artifact) => inventory.placements.get(artifact) === 'loaded')),
  ];
}

/** A whole collection in the wrong place is one finding. */
function strays({ artifacts, placements }: Inventory): HarnessFinding[] {
  const stray = artifacts.filter((artifact) => placements.get(artifact) === 'stray');
  const topOf = (path: string): string => /^(\.github\/)?[^/]*(?=\/)/.exec(path)?.[0] ?? path;
  return [...groupBy(stray, ({ kind, path }) => `${kind} ${topOf(path)}`).values()].flatMap(([first, ...others]) => {
    if (!first) return [];
    const { kind, path } = first;
    const folder = kind === 'guide' ? '.github' : RUNTIME_FOLDERS[kind][0];
    const home = kind === 'skill' ? `${folder}/${others.length > 0 ? 'NAME' : first.name}/` : `${folder}/`;
    const more = others.length > 0 ? `, nor ${others.length} more of its kind under ${topOf(path)}/` : '';
    const remedy = `Move it to ${home} or, if it is installed elsewhere, add "${topOf(path)}" to harness.published.`;
    return [finding('not-loaded', path, 1, `no runtime loads it from here${more}`, remedy)];
  });
}

function nearMisses({ paths, artifacts, worktree, isLeftOut }: Inventory): HarnessFinding[] {
  const isLinked = (page: string): boolean =>
    artifacts.some(({ path, pointers }) =>
      pointers.some(({ target }) => resolvePointer(worktree, path, target) === page),
    );
  return paths.flatMap((path) => {
    const [pattern, name] = NEAR_MISSES.find(([near]) => near.test(path)) ?? [];
    if (!pattern || !name || artifactKindOf(path) || /^readme/i.test(nameOf(path)) || isLeftOut(path)) return [];
    const proper = path.replace(pattern, name);
    if (worktree.has(proper) || isLinked(path)) return [];
    return [finding('not-loaded', path, 1, 'no runtime loads a file of this name', `Rename it to ${proper}.`)];
  });
}

async function untracked({ artifacts, hidden, index, disk }: Inventory): Promise<HarnessFinding[]> {
  const ignored = hidden.map(async (path) => {
    const evidence = `git ignores it (${await disk.ignoreRule(path)})`;
    return finding(
      'untracked',
      path,
      1,
      evidence,
      'Drop that rule and add the file or, if it is private, list it in `ignore`.',
    );
  });
  const unadded = artifacts
    .filter(({ path }) => !isPresent(index, path))
    .map(({ path }) =>
      finding('untracked', path, 1, 'git does not track it', stageCommand([path]) ?? 'Add it to git.'),
    );
  return [...unadded, ...(await Promise.all(ignored))];
}

function skillName(artifact: Artifact, { worktree }: Inventory): HarnessFinding[] {
  const { path, kind, stem } = artifact;
  const name = artifact.text('name');
  if (kind !== 'skill' || !name || isPartOfSkill(worktree, path)) return [];
  // A skill at the root has no folder name to match, since a clone can be called anything.
  if (SKILL_NAME.test(name) && (name === stem || stem === '')) return [];
  const evidence = SKILL_NAME.test(name)
    ? `it is called "${name}", in the folder "${stem}"`
    : `"${name}" is not 1 to 64 lowercase letters, digits and hyphens`;
  const remedy = SKILL_NAME.test(stem) ? `Write \`name: ${stem}\`.` : 'Give the skill and its folder one such name.';
  return [finding('skill-name', path, artifact.lineOf('name'), evidence, remedy)];
}

function description(artifact: Artifact): HarnessFinding[] {
  const { path, kind, fields } = artifact;
  const text = artifact.text('description');
  if (kind === 'scoped' && !text && !fields.applyTo) {
    const evidence = 'with neither `applyTo` nor `description`, nothing attaches it';
    return [finding('undiscoverable', path, 1, evidence, 'Add `applyTo` with the globs that it is about.')];
  }
  // People pick prompts by name. A model picks agents and skills by their descriptions.
  if (!text || (kind !== 'agent' && kind !== 'skill')) return [];
  const words = [...new Intl.Segmenter('en', { granularity: 'word' }).segment(text)].filter(
    ({ isWordLike }) => isWordLike,
  );
  if (words.length >= 3 && !FILLER.test(text) && !artifact.answersTo(text)) return [];
  const remedy = 'Say in a sentence what it does and when to use it.';
  return [
    finding(
      'undiscoverable',
      path,
      artifact.lineOf('description'),
      `its description is only "${text.slice(0, 80)}"`,
      remedy,
    ),
  ];
}

/** One name under two runtimes' folders is a copy for each, not a clash. */
function duplicateNames(artifacts: readonly Artifact[]): HarnessFinding[] {
  const named = artifacts.filter(({ kind }) => kind === 'agent' || kind === 'prompt' || kind === 'skill');
  const shelfOf = ({ path, kind }: Artifact): string => folderOf(kind === 'skill' ? folderOf(path) : path);
  const keyOf = (artifact: Artifact): string =>
    [artifact.kind, shelfOf(artifact), artifact.text('target'), artifact.name.toLowerCase()].join('\0');
  return [...groupBy(named, keyOf).values()].flatMap((namesakes) =>
    namesakes.slice(1).map((artifact) => {
      const others = namesakes.filter((other) => other !== artifact).map(({ path }) => path);
      const evidence = `"${artifact.name}" is also the name of ${some(others)}`;
      return finding('duplicate-name', artifact.path, artifact.lineOf('name'), evidence, 'Give it a name of its own.');
    }),
  );
}
