import { nameOf } from '../paths.ts';

/** `guide` applies to all of its folder; `scoped` to the files that its `applyTo` matches. */
export const INSTRUCTION_KINDS = ['guide', 'scoped', 'agent', 'prompt', 'skill'] as const;

export type InstructionKind = (typeof INSTRUCTION_KINDS)[number];

const BY_NAME = new Map<string, InstructionKind>([
  ['AGENTS.md', 'guide'],
  ['CLAUDE.md', 'guide'],
  ['GEMINI.md', 'guide'],
  ['copilot-instructions.md', 'guide'],
  ['SKILL.md', 'skill'],
]);

const BY_ENDING: [string, InstructionKind][] = [
  ['.instructions.md', 'scoped'],
  ['.agent.md', 'agent'],
  ['.prompt.md', 'prompt'],
];

export function instructionKindOf(path: string): InstructionKind | undefined {
  if (!path.endsWith('.md') || /(^|\/)(node_modules|vendor)\//.test(path)) return undefined;
  return BY_NAME.get(nameOf(path)) ?? BY_ENDING.find(([ending]) => path.endsWith(ending))?.[1];
}
