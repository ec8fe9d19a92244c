import { stripVTControlCharacters } from 'node:util';
import { execa } from 'execa';
import { IntactError } from '../../common/errors.ts';
import { parseHeader } from '../../common/messages/format.ts';
import { readAnswer, type Agent } from './agents.ts';

const WITHOUT = 'Without --agent, intact writes the message itself.';
const MAX_ANSWER_BYTES = 4 * 1024 * 1024;

export interface Question {
  instruction: string;
  diff: string;
  cwd: string;
  timeoutSeconds: number;
  signal: AbortSignal;
}

/** The one line that an agent proposes. */
export async function askAgent(agent: Agent, question: Question): Promise<string> {
  const line = headerIn(await askAgentAtLength(agent, question));
  if (!line) throw new IntactError(`${agent.name} gave an empty answer`, `Try again. ${WITHOUT}`);
  return line;
}

/** All that an agent answers. */
export async function askAgentAtLength(agent: Agent, question: Question): Promise<string> {
  const { instruction, diff, cwd, timeoutSeconds, signal } = question;
  signal.throwIfAborted();
  const { args, input = '', env } = agent.call(instruction, diff);
  // In a group of its own, so that the children that it starts can be ended with it.
  const detached = process.platform !== 'win32';
  const child = execa(agent.program, args, { cwd, input, env, detached, reject: false, maxBuffer: MAX_ANSWER_BYTES });
  let isLate = false;
  const stop = (): void => {
    try {
      if (child.pid) process.kill(detached ? -child.pid : child.pid, 'SIGKILL');
    } catch {
      // It has just ended by itself.
    }
    for (const stream of [child.stdout, child.stderr]) stream.destroy();
  };
  const timer = setTimeout(() => {
    isLate = true;
    stop();
  }, timeoutSeconds * 1000);
  signal.addEventListener('abort', stop);
  const result = await child;
  clearTimeout(timer);
  signal.removeEventListener('abort', stop);
  signal.throwIfAborted();

  if (result.code === 'ENOENT')
    throw new IntactError(
      `the agent ${agent.name} is not installed: \`${agent.program}\` was not found on PATH`,
      WITHOUT,
    );
  if (isLate) {
    const hint = `Try again, or raise agentTimeoutSeconds in .intact.json. ${WITHOUT}`;
    throw new IntactError(`${agent.name} timed out: no answer within ${timeoutSeconds} s`, hint);
  }
  const { text, isFailure } = readAnswer(agent, result.stdout ?? '');
  if (result.failed || isFailure) {
    const cause = lastLineOf(isFailure ? text : result.stderr || text) ?? result.code ?? `exit code ${result.exitCode}`;
    throw new IntactError(
      `${agent.name} failed: ${cause}`,
      `Run \`${agent.program}\` to see whether it works. ${WITHOUT}`,
    );
  }
  return stripVTControlCharacters(text);
}

function lastLineOf(text: string): string | undefined {
  return stripVTControlCharacters(text).trim().split('\n').at(-1)?.slice(0, 300) || undefined;
}

/** Agents wrap their answer in fences, quotes and remarks. */
function headerIn(text: string): string | undefined {
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => !/^```\w*$/.test(line))
    .map((line) => line.replace(/^(`+|\*\*|["'])(.*)\1$/, '$2').trim())
    .filter(Boolean);
  const isHeader = (line: string): boolean => /^[a-z]/.test(line) && Boolean(parseHeader(line)?.subject);
  return lines.find(isHeader) ?? lines[0];
}
