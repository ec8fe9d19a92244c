import { readdirSync } from 'node:fs';
import { Command, Help, type HelpConfiguration } from 'commander';
import { version } from '../common/build.ts';

/** Each file in commands/ is one command, named like the file. */
interface CommandModule {
  command: Command;
}

const COMMANDS_FOLDER = new URL('./commands/', import.meta.url);
/** Below this, a description gets too little room beside its term, and goes under it. */
const MIN_DESCRIPTION_WIDTH = 36;
const INDENT = 6;

/** A command that is in no group stays out of the help: only our own hooks call it. */
const COMMAND_GROUPS: Record<string, string[]> = {
  'Check what is staged:': ['check', 'fix', 'why', 'status'],
  'Make commits:': ['plan', 'commit', 'next', 'message', 'lint-message', 'scopes'],
  'History and coding agents:': ['audit', 'mend', 'harness', 'mcp'],
  'Set up:': ['init', 'doctor', 'uninstall', 'completion', 'daemon'],
};

const HELP_LAYOUT: HelpConfiguration = {
  minWidthToWrap: 1,
  subcommandTerm: (command) => command.name(),
  formatItem(term, termWidth, description, helper) {
    const width = helper.helpWidth ?? 80;
    if (!description || width - termWidth - 4 >= MIN_DESCRIPTION_WIDTH)
      return Help.prototype.formatItem.call(helper, term, termWidth, description, helper);
    return `  ${term}\n${helper.boxWrap(description, width - INDENT).replace(/^/gm, ' '.repeat(INDENT))}`;
  },
};

/** The program with the command `wanted` alone, which is quick to load, or with all if there is no such command. */
export async function loadProgram(wanted?: string): Promise<Command> {
  const program = new Command('intact')
    .description('Keeps every commit whole: says whether what is staged would build on a fresh clone.')
    .version(version)
    .enablePositionalOptions()
    .addHelpText(
      'after',
      '\nWith no command, intact runs `check`.\n\nExamples:\n  intact init\n  intact commit --help',
    );
  const files = readdirSync(COMMANDS_FOLDER).filter((file) => file.endsWith('.js'));
  const chosen = files.includes(`${wanted}.js`) ? [`${wanted}.js`] : files;
  const modules = await Promise.all(
    chosen.map((file) => import(new URL(file, COMMANDS_FOLDER).href) as Promise<CommandModule>),
  );
  const commands = new Map(modules.map(({ command }) => [command.name(), command]));
  for (const [group, names] of Object.entries(COMMAND_GROUPS)) {
    program.commandsGroup(group);
    for (const command of names.flatMap((name) => commands.get(name) ?? [])) program.addCommand(command);
  }
  program.helpCommand('help [command]', 'show the flags of a command');
  for (const command of commands.values()) if (!command.parent) program.addCommand(command, { hidden: true });
  configure(program, 'intact');
  return program;
}

function configure(command: Command, fullName: string): void {
  command.configureHelp(HELP_LAYOUT).exitOverride().showHelpAfterError(`Run \`${fullName} --help\` for usage.`);
  for (const child of command.commands) configure(child, `${fullName} ${child.name()}`);
}
