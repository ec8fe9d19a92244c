import { execa } from 'execa';
import { ENTRIES } from '../../common/build.ts';
import { isRecord } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import { parseJson } from '../../common/json.ts';

const LOG_CHARACTERS = 4000;

/**
 * Runs a command that prints JSON in a process of its own, which can be cancelled, and from which neither it nor
 * the user's hooks can reach the protocol's streams.
 */
export async function runCommand(
  args: string[],
  { input = '', signal }: { input?: string; signal: AbortSignal },
): Promise<{ report: Record<string, unknown>; log: string }> {
  const { stdout, stderr, shortMessage } = await execa(process.execPath, [ENTRIES.client, ...args], {
    input,
    reject: false,
    env: { NO_COLOR: '1' },
    cancelSignal: signal,
    // An interrupted commit puts the index back, and must have the time for it.
    killSignal: 'SIGINT',
    forceKillAfterDelay: false,
  });
  const { value, error } = parseJson(stdout);
  const log = stderr.slice(-LOG_CHARACTERS);
  if (error || !isRecord(value)) throw new IntactError(log || (shortMessage ?? `${args[0]} printed no report`));
  return { report: value, log };
}
