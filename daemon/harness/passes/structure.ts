import { isRecord } from '../../../common/collections.ts';
import type { InstructionKind } from '../../../common/instructions/kinds.ts';
import type { HarnessFinding } from '../../../common/reports/harness.ts';
import type { Artifact } from '../artifact.ts';
import type { Inventory } from '../inventory.ts';
import { finding } from '../rules.ts';

type Expectation = [key: string, accepts: (value: unknown) => boolean, expected: string];

const MAX_SKILL_DESCRIPTION = 1024;

const isText = (value: unknown): value is string => typeof value === 'string';
const isFlag = (value: unknown): boolean => typeof value === 'boolean';
const isNames = (value: unknown): boolean => isText(value) || (Array.isArray(value) && value.every(isText));
const isHandoffs = (value: unknown): boolean =>
  Array.isArray(value) && value.every((handoff) => isRecord(handoff) && isText(handoff.agent) && isText(handoff.label));

const NAMED: Expectation[] = [
  ['name', isText, 'text'],
  ['description', isText, 'text'],
];

const EXPECTATIONS: Record<InstructionKind, Expectation[]> = {
  guide: [],
  scoped: [...NAMED, ['applyTo', isText, 'one string of comma-separated globs']],
  prompt: [...NAMED, ['tools', isNames, 'a list of tool names']],
  skill: NAMED,
  agent: [
    ...NAMED,
    ['target', (value) => value === 'vscode' || value === 'github-copilot', 'vscode or github-copilot'],
    ['tools', isNames, 'a list of tool names'],
    ['agents', isNames, 'a list of agent names'],
    ['handoffs', isHandoffs, 'a list of entries, each with `label` and `agent`'],
    ['user-invocable', isFlag, 'true or false'],
    ['disable-model-invocation', isFlag, 'true or false'],
  ],
};

export function structure({ artifacts, settings }: Inventory): HarnessFinding[] {
  return artifacts.flatMap((artifact) => [
    ...frontMatter(artifact),
    ...missingSections(artifact, settings.requiredSections[artifact.kind] ?? []),
  ]);
}

function* frontMatter(artifact: Artifact): Generator<HarnessFinding> {
  const { path, kind, fault, fields } = artifact;
  if (fault) {
    const remedy =
      'Put valid YAML between two --- lines at the very top; quote a value that holds ": " or starts with *.';
    yield finding('front-matter', path, fault.line, `the front matter cannot be read: ${fault.message}`, remedy);
    return;
  }
  const isBlank = (key: string): boolean => (fields[key] ?? '') === '' || (isText(fields[key]) && !artifact.text(key));
  for (const key of requiredKeys(artifact).filter(isBlank)) {
    const value = key === 'name' ? artifact.stem : 'what it does, and when to use it';
    yield finding(
      'required-field',
      path,
      artifact.lineOf(key),
      `it has no \`${key}\``,
      `Add \`${key}: ${value}\` to the front matter.`,
    );
  }
  for (const [key, accepts, expected] of EXPECTATIONS[kind]) {
    if (isBlank(key) || accepts(fields[key])) continue;
    const written = artifact.lines[artifact.lineOf(key) - 1]?.trim().slice(0, 80);
    yield finding(
      'field-value',
      path,
      artifact.lineOf(key),
      `\`${written}\` is not ${expected}`,
      `Make \`${key}\` ${expected}.`,
    );
  }
  const length = artifact.text('description')?.length ?? 0;
  if (kind === 'skill' && length > MAX_SKILL_DESCRIPTION) {
    const evidence = `\`description\` has ${length} characters, and the limit is ${MAX_SKILL_DESCRIPTION}`;
    yield finding(
      'field-value',
      path,
      artifact.lineOf('description'),
      evidence,
      `Cut ${length - MAX_SKILL_DESCRIPTION} characters.`,
    );
  }
}

function requiredKeys({ kind, isClaudeAgent }: Artifact): string[] {
  if (kind === 'skill' || isClaudeAgent) return ['name', 'description'];
  return kind === 'agent' ? ['description'] : [];
}

function missingSections({ path, headings, firstBodyLine }: Artifact, required: readonly string[]): HarnessFinding[] {
  const words = (text: string): string =>
    ` ${text
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join(' ')} `;
  return required
    .filter((title) => !headings.some((heading) => words(heading).includes(words(title))))
    .map((title) =>
      finding('required-section', path, firstBodyLine, `no heading says "${title}"`, `Add a section "${title}".`),
    );
}
