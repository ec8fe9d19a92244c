import { Option, type Command } from 'commander';

/** The flags that `plan` and `commit` share. Where none is given, the settings decide. */
export function withPlanOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--by <grouping>', 'split each topic by commit type, or make one commit of it').choices([
        'type',
        'topic',
      ]),
    )
    .option('--hunks', 'let a file be split between commits; --by topic implies it')
    .option('--no-hunks', 'keep each file in one commit, whatever the settings say');
}
