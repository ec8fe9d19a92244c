import { closest, distance } from 'fastest-levenshtein';
import { isRecord, unique } from '../../../common/collections.ts';
import type { InstructionKind } from '../../../common/instructions/kinds.ts';
import { some, type HarnessFinding } from '../../../common/reports/harness.ts';
import type { Artifact } from '../artifact.ts';
import type { Inventory } from '../inventory.ts';
import { finding } from '../rules.ts';
import { appliesToEverything, applyToMatcher } from '../scope.ts';
import { ALIAS_NAMES, isPortable, toolsGranting } from '../tools.ts';
import { missingPaths } from './paths.ts';

const BUILT_IN_AGENTS = ['*', 'agent', 'ask', 'edit', 'plan', 'explore'];

const RETIRED: [kind: InstructionKind, key: string, remedy: string][] = [
  ['agent', 'infer', 'Replace it with `disable-model-invocation` and `user-invocable`.'],
  ['agent', 'user-invokable', 'Rename it to `user-invocable`.'],
  ['prompt', 'mode', 'Rename it to `agent`.'],
];

const IGNORED_FIELDS = new Map([
  ['vscode', ['mcp-servers']],
  ['github-copilot', ['agents', 'handoffs', 'argument-hint']],
]);

export async function consistency(inventory: Inventory): Promise<HarnessFinding[]> {
  const agents = inventory.artifacts.filter(({ kind }) => kind === 'agent');
  const readable = inventory.artifacts.filter(({ fault }) => !fault);
  return [
    ...(await missingPaths(inventory)),
    ...readable.flatMap((artifact) => [
      ...retiredKeys(artifact),
      ...unknownAgents(artifact, agents),
      ...(artifact.kind === 'scoped' && inventory.placements.get(artifact) === 'loaded'
        ? applyTo(artifact, inventory)
        : []),
      ...(artifact.kind === 'agent' ? [...ignoredFields(artifact), ...tools(artifact)] : []),
    ]),
  ];
}

function retiredKeys(artifact: Artifact): HarnessFinding[] {
  return RETIRED.filter(([kind, key]) => kind === artifact.kind && key in artifact.fields).map(([, key, remedy]) =>
    finding('retired-key', artifact.path, artifact.lineOf(key), `\`${key}\` is retired`, remedy),
  );
}

function* applyTo(artifact: Artifact, { paths, worktree }: Inventory): Generator<HarnessFinding> {
  const { path, pointers } = artifact;
  const line = artifact.lineOf('applyTo');
  if (appliesToEverything(artifact)) {
    const folders = unique(pointers.map(({ target }) => target.split('/')[0] ?? '')).filter(
      (top) => top && worktree.hasFolder(top),
    );
    const narrower = folders.length === 1 ? `, such as "${folders[0]}/**"` : '';
    const remedy = `Name the files that it is about${narrower}, or move its text to the repository-wide instructions.`;
    yield finding('apply-to-everything', path, line, '`applyTo` attaches it to every request', remedy);
    return;
  }
  const globs = artifact.list('applyTo') ?? [];
  const dead = globs.filter((glob) => !paths.some(applyToMatcher(glob)));
  // If another glob matches, an unused file type is only foresight. A folder that does not exist is still a mistake.
  const wrong = dead.length === globs.length ? dead : dead.filter((glob) => /^[^*{]+\//.test(glob));
  if (wrong.length > 0)
    yield finding('apply-to-unmatched', path, line, `no file matches ${some(wrong)}`, 'Correct the glob, or drop it.');
}

function* unknownAgents(artifact: Artifact, agents: readonly Artifact[]): Generator<HarnessFinding> {
  const { handoffs } = artifact.fields;
  const handedTo = (Array.isArray(handoffs) ? handoffs : []).flatMap((handoff: unknown) =>
    isRecord(handoff) && typeof handoff.agent === 'string' ? handoff.agent : [],
  );
  const targets = {
    agents: artifact.kind === 'agent' ? (artifact.list('agents') ?? []) : [],
    handoffs: artifact.kind === 'agent' ? handedTo : [],
    agent: artifact.kind === 'prompt' ? [artifact.text('agent') ?? 'agent'] : [],
  };
  for (const [key, names] of Object.entries(targets)) {
    for (const name of unique(names)) {
      if (BUILT_IN_AGENTS.includes(name.toLowerCase()) || agents.some((agent) => agent.answersTo(name))) continue;
      const near =
        agents.length > 0
          ? closest(
              name,
              agents.map((agent) => agent.name),
            )
          : '';
      const remedy =
        distance(name, near) <= name.length / 3
          ? `Name "${near}", if that is meant.`
          : 'Add that agent, or drop the entry.';
      yield finding(
        'unknown-agent',
        artifact.path,
        artifact.lineOf(key),
        `\`${key}\` names "${name}", and no agent here is called that`,
        remedy,
      );
    }
  }
}

function ignoredFields(agent: Artifact): HarnessFinding[] {
  const target = agent.text('target') ?? '';
  return (IGNORED_FIELDS.get(target) ?? [])
    .filter((key) => key in agent.fields)
    .map((key) =>
      finding(
        'ignored-field',
        agent.path,
        agent.lineOf(key),
        `${target} ignores \`${key}\``,
        `Drop \`${key}\`, or change \`target\`.`,
      ),
    );
}

function* tools(agent: Artifact): Generator<HarnessFinding> {
  const { path, fields, isClaudeAgent } = agent;
  const line = agent.lineOf('tools');
  if ((fields.tools ?? undefined) === undefined && !('disallowedTools' in fields)) {
    const example = isClaudeAgent ? 'Read, Grep, Glob' : '[read, search]';
    yield finding(
      'tools-omitted',
      path,
      line,
      'without `tools`, it has every tool',
      `List what it needs, such as \`tools: ${example}\`.`,
    );
  }
  if (isClaudeAgent) return;

  const isCloud = fields.target === 'github-copilot';
  if (!isCloud && agent.list('agents')?.length && toolsGranting(agent, 'agent').length === 0)
    yield finding(
      'cannot-delegate',
      path,
      line,
      'it lists `agents`, but `tools` lacks `agent`',
      'Add `agent` to `tools`.',
    );
  const ignored = (agent.list('tools') ?? []).filter(
    (tool) => tool !== '*' && !isPortable(tool) && (isCloud ? isEditorOnly(tool) : isMisspelt(tool)),
  );
  if (ignored.length > 0) {
    const evidence = `${agent.text('target') ?? 'the runtime'} silently ignores ${some(ignored, 6)}`;
    yield finding('ignored-tool', path, line, evidence, `Use ${ALIAS_NAMES.join(', ')} or server/tool.`);
  }
}

function isEditorOnly(tool: string): boolean {
  const [set = '', member] = tool.split('/');
  return member === undefined || ['vscode', ...ALIAS_NAMES].includes(set);
}

/** Extensions give VS Code tools of any name, so only a near miss of an alias is known to be wrong. */
function isMisspelt(tool: string): boolean {
  const letters = (word: string): string => Array.from(word).toSorted().join('');
  return (
    tool !== 'todos' && ALIAS_NAMES.some((alias) => distance(tool, alias) === 1 || letters(tool) === letters(alias))
  );
}
