import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { lintMessage } from '../../common/messages/lint.ts';
import { printable } from '../../common/terminal-text.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { keptMessage } from '../messages/kept-message.ts';
import { readInput } from '../messages/read-input.ts';
import { loadRules } from '../messages/rules.ts';
import { EXIT, print, printJson } from '../output.ts';

export const command = defineCommand(
  'lint-message',
  "check a commit message's form, type and scope",
  'intact lint-message .git/COMMIT_EDITMSG',
  'git log -1 --format=%B | intact lint-message -',
)
  .argument('<file>', 'the file that holds the message, or - for standard input')
  .option('--json', 'print the report as JSON')
  .action((file: string, options: CommonOptions & { json?: boolean }) =>
    withContext(options, async (context) => {
      const path = file === '-' || existsSync(file) ? file : resolve(context.folder, file);
      const text = await readInput(path, 'message file', 'Name the file that git passes to the commit-msg hook.');
      const [message, { conventions }] = await Promise.all([keptMessage(context, text), loadRules(context)]);
      const problems = lintMessage(message, conventions);
      if (options.json) printJson({ schema: 1, valid: problems.length === 0, problems });
      else if (problems.length > 0) {
        const details = [message.split('\n', 1).join(''), ...problems.map((problem) => `  ${problem.message}`)];
        print('✗ This commit message needs a change.', '', ...details.map((line) => `  ${printable(line)}`));
      }
      process.exitCode = problems.length > 0 ? EXIT.blocked : EXIT.fine;
    }),
  );
