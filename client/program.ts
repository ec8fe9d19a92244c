import { Command, Help, type HelpConfiguration } from 'commander';
import { version } from '../common/build.ts';

/** Below this, a description gets too little room beside its term, and goes under it. */
const MIN_DESCRIPTION_WIDTH = 36;
const INDENT = 6;

const COMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  audit: () => import('./commands/audit.ts'),
  check: () => import('./commands/check.ts'),
  commit: () => import('./commands/commit.ts'),
  completion: () => import('./commands/completion.ts'),
  daemon: () => import('./commands/daemon.ts'),
  doctor: () => import('./commands/doctor.ts'),
  fix: () => import('./commands/fix.ts'),
  harness: () => import('./commands/harness.ts'),
  hook: () => import('./commands/hook.ts'),
  init: () => import('./commands/init.ts'),
  'lint-message': () => import('./commands/lint-message.ts'),
  mcp: () => import('./commands/mcp.ts'),
  mend: () => import('./commands/mend.ts'),
  message: () => import('./commands/message.ts'),
  next: () => import('./commands/next.ts'),
  plan: () => import('./commands/plan.ts'),
  scopes: () => import('./commands/scopes.ts'),
  status: () => import('./commands/status.ts'),
  uninstall: () => import('./commands/uninstall.ts'),
  why: () => import('./commands/why.ts'),
};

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
export async function loadProgram(wanted = ''): Promise<Command> {
  const program = new Command('intact')
    .description('Keeps every commit whole: says whether what is staged would build on a fresh clone.')
    .version(version)
    .enablePositionalOptions()
    .addHelpText(
      'after',
      '\nWith no command, intact runs `check`.\n\nExamples:\n  intact init\n  intact commit --help',
    );
  const chosen = Object.entries(COMMANDS).filter(([name]) => name === wanted || !Object.hasOwn(COMMANDS, wanted));
  const modules = await Promise.all(chosen.map(([, load]) => load()));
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
