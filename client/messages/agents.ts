import { isRecord } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';

export interface Agent {
  name: string;
  program: string;
  /** A diff is untrusted text, so each runs with its tools off as far as it allows. */
  call: (instruction: string, diff: string) => { args: string[]; input?: string; env?: Record<string, string> };
  /** The field that holds the answer, for those that print JSON. */
  field?: string;
}

const MENTION = /(?<!\\)@/g;

const joined = (instruction: string, diff: string): string => `${instruction}\n\n${diff}`;
const byStdin =
  (args: string[], env?: Record<string, string>): Agent['call'] =>
  (instruction, diff) => ({ args, input: joined(instruction, diff), env });
/** A prompt that begins with a dash must not pass for an option. */
const asArgument = (prompt: string): string => prompt.replace(/^(?=-)/, ' ').replaceAll('\0', '');
/** Some agents replace `@word` with the file of that name, which may be unstaged. A backslash keeps it text. */
const withoutMentions =
  (call: Agent['call']): Agent['call'] =>
  (instruction, diff) =>
    call(instruction.replace(MENTION, '\\@'), diff.replace(MENTION, '\\@'));

const AGENTS: Agent[] = [
  {
    name: 'claude',
    program: 'claude',
    call: withoutMentions(
      byStdin(['-p', '--tools', '', '--strict-mcp-config', '--no-session-persistence', '--output-format', 'json']),
    ),
    field: 'result',
  },
  {
    name: 'codex',
    program: 'codex',
    call: byStdin(['exec', '--sandbox', 'read-only', '--ephemeral', '--color', 'never', '-']),
  },
  {
    name: 'mistral',
    program: 'vibe',
    call: (instruction, diff) => ({
      args: [
        '-p',
        asArgument(joined(instruction, diff)),
        '--max-turns',
        '1',
        '--output',
        'text',
        '--enabled-tools',
        'NO_SUCH_TOOL',
      ],
    }),
  },
  // opencode merges this into the user's own permissions, and the last rule that matches wins, which may be theirs.
  { name: 'opencode', program: 'opencode', call: byStdin(['run'], { OPENCODE_PERMISSION: '{"*":"deny"}' }) },
  {
    name: 'gemini',
    program: 'gemini',
    call: withoutMentions((instruction, diff) => ({
      args: ['-p', asArgument(instruction), '--output-format', 'json'],
      input: diff,
    })),
    field: 'response',
  },
  { name: 'copilot', program: 'copilot', call: byStdin(['-s', '--no-ask-user', '--deny-tool=shell,write']) },
];

export const AGENT_NAMES = AGENTS.map(({ name }) => name);

export function agentNamed(name: string): Agent {
  const agent = AGENTS.find((known) => known.name === name);
  if (!agent) throw new IntactError(`unknown agent "${name}"`, `Choose one of ${AGENT_NAMES.join(', ')}.`);
  return agent;
}

/** The text that an agent answered, or the failure that it reported in its place. */
export function readAnswer({ field }: Agent, stdout: string): { text: string; isFailure: boolean } {
  const value = field ? jsonIn(stdout) : undefined;
  if (!field || !isRecord(value)) return { text: stdout, isFailure: false };
  const text = isRecord(value.error) ? value.error.message : value[field];
  return { text: typeof text === 'string' ? text : '', isFailure: value.is_error === true || isRecord(value.error) };
}

/** Notices may come before it, and a verbose setting makes it a list of events that ends with the result. */
function jsonIn(stdout: string): unknown {
  try {
    const value: unknown = JSON.parse(stdout.slice(Math.max(0, stdout.search(/^(\{|\[\s*\{)/m))));
    return Array.isArray(value) ? value.at(-1) : value;
  } catch {
    return undefined;
  }
}
