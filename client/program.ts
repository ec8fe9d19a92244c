import { readdirSync } from 'node:fs';
import { Command } from 'commander';
import { version } from '../daemon/build.ts';

/** Each file in commands/ is one command, named like the file. */
interface CommandModule {
  command: Command;
  /** Kept out of the help: only our own hooks call it. */
  hidden?: boolean;
}

const COMMANDS_FOLDER = new URL('./commands/', import.meta.url);

/** The program with the command `wanted` alone, which is quick to load, or with all if there is no such command. */
export async function loadProgram(wanted?: string): Promise<Command> {
  const program = new Command('intact')
    .description('Keeps every commit whole: says whether what is staged would build on a fresh clone.')
    .version(version)
    .enablePositionalOptions()
    .addHelpText(
      'after',
      '\nWith no command, intact runs `check`.\n\nExample:\n  intact init    # check every commit from now on',
    );
  const files = readdirSync(COMMANDS_FOLDER).filter((file) => file.endsWith('.js'));
  const chosen = files.includes(`${wanted}.js`) ? [`${wanted}.js`] : files;
  const modules = await Promise.all(
    chosen.map((file) => import(new URL(file, COMMANDS_FOLDER).href) as Promise<CommandModule>),
  );
  for (const { command, hidden } of modules) program.addCommand(command, { hidden });
  configure(program, 'intact');
  return program;
}

function configure(command: Command, fullName: string): void {
  command.exitOverride().showHelpAfterError(`Run \`${fullName} --help\` for usage.`);
  for (const child of command.commands) configure(child, `${fullName} ${child.name()}`);
}
