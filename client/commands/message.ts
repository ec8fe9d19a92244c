import { formatHeader } from '../../common/messages/format.ts';
import { printable } from '../../common/terminal-text.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { agentWriter, type AgentOptions } from '../messages/agent-message.ts';
import { AGENT_NAMES } from '../messages/agents.ts';
import { printData, printJson, printTo } from '../output.ts';
import { EXIT_INTERRUPTED, withInterruption } from '../series/interruption.ts';

export const command = defineCommand(
  'message',
  'print a first line for a commit of what is staged',
  'git commit -m "$(intact message)"',
  'intact message --agent claude',
)
  .option('--agent <name>', `have an agent write it: ${AGENT_NAMES.join(', ')}`)
  .option('--prompt-file <path>', "the agent's instructions, in place of the built-in ones")
  .option('--json', 'print the message as JSON')
  .action((options: CommonOptions & AgentOptions & { json?: boolean }) =>
    withContext(options, async (context) => {
      const write = await agentWriter(context, options);
      if (!write) {
        const message = await context.ask('message');
        const line = formatHeader(message);
        return options.json ? printJson({ schema: 1, line, ...message }) : printData([printable(line)]);
      }
      const answer = await withInterruption((signal) =>
        write(context, signal).catch((error: unknown) => {
          if (!signal.aborted) throw error;
        }),
      );
      if (!answer) process.exitCode = EXIT_INTERRUPTED;
      else if (options.json) printJson({ schema: 1, ...answer });
      else {
        printData([answer.line]);
        // A prompt of the user's own may ask for another form.
        if (options.promptFile === undefined)
          printTo(
            process.stderr,
            answer.objections.map((text) => `intact: note: ${printable(text)}`),
          );
      }
    }),
  );
