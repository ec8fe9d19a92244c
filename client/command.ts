import { Command } from 'commander';

/** A command with the options that all share, and examples under its help. */
export function defineCommand(name: string, description: string, ...examples: string[]): Command {
  return new Command(name)
    .description(description)
    .option('--dir <path>', 'work on the repository that holds this folder')
    .option('--no-daemon', 'do the work in this process')
    .addHelpText(
      'after',
      `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((example) => `  ${example}`).join('\n')}`,
    );
}
