import { unique } from '../../../common/collections.ts';
import { pathMatcher } from '../../../common/path-matcher.ts';
import { some, type HarnessFinding } from '../../../common/reports/harness.ts';
import { SETTINGS_FILE } from '../../../common/settings/file.ts';
import { lineAt } from '../../../common/text.ts';
import type { Artifact } from '../artifact.ts';
import type { Inventory } from '../inventory.ts';
import { finding } from '../rules.ts';
import { toolsGranting } from '../tools.ts';

export async function ownership(inventory: Inventory): Promise<HarnessFinding[]> {
  const { writers, observers } = inventory.settings;
  const text = (await inventory.read(SETTINGS_FILE)) ?? '';
  const lineOf = (name: string): number => lineAt(text, text.indexOf(JSON.stringify(name)));
  const agents = inventory.artifacts.filter(({ kind }) => kind === 'agent');
  const findings = [...sharedPaths(inventory, lineOf)];
  for (const name of unique([...Object.keys(writers), ...observers])) {
    const named = agents.filter((agent) => agent.answersTo(name));
    const isObserver = observers.includes(name);
    if (named.length === 0)
      findings.push(
        finding(
          'unknown-owner',
          SETTINGS_FILE,
          lineOf(name),
          `no agent is called "${name}"`,
          'Correct the name, or drop it.',
        ),
      );
    if (isObserver && Object.hasOwn(writers, name))
      findings.push(
        finding(
          'observer-writes',
          SETTINGS_FILE,
          lineOf(name),
          `"${name}" is both an observer and a writer`,
          'Keep it in one list.',
        ),
      );
    for (const agent of named) if (!agent.fault) findings.push(...(isObserver ? asObserver(agent) : asWriter(agent)));
  }
  return findings;
}

function writingTools(agent: Artifact): string[] {
  return unique([...toolsGranting(agent, 'edit'), ...toolsGranting(agent, 'execute')]);
}

function asObserver(agent: Artifact): HarnessFinding[] {
  const tools = writingTools(agent);
  if (tools.length === 0) return [];
  const [evidence, remedy] = tools.includes('*')
    ? ['it is an observer, and has every tool', 'List only tools that read in `tools`.']
    : [`it is an observer, and has ${some(tools)}`, `Take ${tools.join(', ')} out of \`tools\`.`];
  return [finding('observer-writes', agent.path, agent.lineOf('tools'), evidence, remedy)];
}

function asWriter(agent: Artifact): HarnessFinding[] {
  if (writingTools(agent).length > 0) return [];
  const remedy = 'Add `edit` to `tools`, or list it in harness.observers instead.';
  return [
    finding(
      'writer-cannot-write',
      agent.path,
      agent.lineOf('tools'),
      'it owns paths, and has no edit or execute tool',
      remedy,
    ),
  ];
}

function* sharedPaths({ settings, paths }: Inventory, lineOf: (name: string) => number): Generator<HarnessFinding> {
  const writers = Object.entries(settings.writers).map(([name, globs]) => ({
    name,
    globs: [globs].flat(),
    owns: pathMatcher(globs),
  }));
  for (const [at, second] of writers.entries()) {
    for (const first of writers.slice(0, at)) {
      const isShared = (path: string): boolean => first.owns(path) && second.owns(path);
      const files = paths.filter(isShared);
      // Two agents can claim a folder before it has a file.
      const claims = unique([...first.globs, ...second.globs]).filter(
        (glob) => !glob.startsWith('!') && isShared(glob),
      );
      const shared = files.length > 0 ? files : claims;
      if (shared.length === 0) continue;
      const evidence = `"${first.name}" and "${second.name}" both write ${some(shared)}`;
      yield finding(
        'shared-path',
        SETTINGS_FILE,
        lineOf(second.name),
        evidence,
        'Take these from one of them, with a glob that starts with !.',
      );
    }
  }
}
