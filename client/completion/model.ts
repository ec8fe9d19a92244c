import type { Argument, Command, Option } from 'commander';

/** What may be typed for a value: one of some words, a path, a git revision, or anything. */
export type Values = readonly string[] | 'folder' | 'file' | 'revision' | 'text';

export interface Flag {
  /** With their dashes. */
  names: string[];
  description: string;
  value?: Values;
}

export interface CommandSpec {
  /** The words after `intact`. Empty for the program itself. */
  path: string[];
  description: string;
  flags: Flag[];
  /** For its arguments, or its subcommands. */
  values?: Values;
  children: CommandSpec[];
}

/** The program and every command that the help shows. */
export function specsOf(program: Command): CommandSpec[] {
  const root = specOf(program, []);
  // With no command named, intact runs `check`.
  const check = root.children.find(({ path }) => path[0] === 'check');
  root.flags.push(...(check?.flags ?? []).filter(({ names }) => !names.includes('--help')));
  const flatten = (spec: CommandSpec): CommandSpec[] => [spec, ...spec.children.flatMap(flatten)];
  return flatten(root);
}

function specOf(command: Command, path: string[]): CommandSpec {
  const help = command.createHelp();
  const children = help.visibleCommands(command).map((child) => specOf(child, [...path, child.name()]));
  const names = children.flatMap((child) => child.path.slice(-1));
  const helpCommand = children.find((child) => child.path.at(-1) === 'help');
  if (helpCommand) helpCommand.values = names;
  const [argument] = command.registeredArguments;
  return {
    path,
    description: command.description(),
    flags: help.visibleOptions(command).map((option) => ({
      names: [option.short, option.long].filter((name) => name !== undefined),
      description: option.description,
      value: option.required || option.optional ? valuesOf(option, option.flags.replace(/^[^<[]*/, '')) : undefined,
    })),
    values: children.length > 0 ? names : argument && valuesOf(argument, argument.name()),
    children,
  };
}

function valuesOf(taker: Option | Argument, placeholder: string): Values {
  if (taker.argChoices) return taker.argChoices;
  if (taker.name() === 'dir') return 'folder';
  return /path|file/.test(placeholder) ? 'file' : /range|revision/.test(placeholder) ? 'revision' : 'text';
}

export const LIST_REVISIONS = "git for-each-ref --format='%(refname:short)' 2>/dev/null";
