// The program behind the bin `intact`.
import { CommanderError } from 'commander';
import { codeOf } from '../common/errors.ts';
import { printable } from '../common/terminal-text.ts';
import { isDebugging, listenToTrace } from '../common/trace.ts';
import { normalizeArguments } from './arguments.ts';
import { EXIT, reportFailure } from './output.ts';
import { loadProgram } from './program.ts';

// A reader that has had enough, such as `head`, is no failure and must not interrupt a command's work.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') process.exitCode = EXIT.couldNotRun;
  });
}

if (isDebugging()) listenToTrace((line) => process.stderr.write(`intact: debug: ${printable(line)}\n`));

async function run(): Promise<void> {
  const args = normalizeArguments(process.argv.slice(2));
  await (await loadProgram(args[0])).parseAsync(args, { from: 'user' });
}

run().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.fine : EXIT.couldNotRun;
  else reportFailure(error);
});
