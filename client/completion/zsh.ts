import { shellQuote } from '../../common/terminal-text.ts';
import { LIST_REVISIONS, type CommandSpec, type Flag, type Values } from './model.ts';

/** It works as a file named _intact on $fpath, and when sourced after compinit. */
export function zshCompletion(specs: CommandSpec[]): string {
  return `#compdef intact git-intact

__intact_revisions() {
  compset -P '*..'
  compadd "$@" -- HEAD \${(f)"$(${LIST_REVISIONS})"}
}

${specs.map(functionOf).join('\n')}
if [[ $funcstack[1] == _intact ]]; then _intact "$@"; else compdef _intact intact git-intact; fi
`;
}

function nameOf(path: string[]): string {
  return ['_intact', ...path].join('_');
}

function functionOf({ path, flags, values, children }: CommandSpec): string {
  const call = (...words: string[]): string => ['_arguments', ...words].join(' \\\n    ');
  const options = flags.flatMap(specsOfFlag).map(shellQuote);
  if (children.length === 0) {
    const rest = values ? [shellQuote(`*:argument:${actionOf(values)}`)] : [];
    return `${nameOf(path)}() {\n  ${call(...options, ...rest)}\n}\n`;
  }
  const commands = children.map((child) => shellQuote(`${child.path.at(-1)}:${child.description}`));
  return `${nameOf(path)}() {
  local curcontext=$curcontext state state_descr line
  local -A opt_args
  local -a subcommands=(
    ${commands.join('\n    ')}
  )
  ${call('-C', ...options, "'1:command:->command'", "'*::argument:->argument'")} && return
  case $state in
    command) _describe command subcommands ;;
    argument) (( $+functions[${nameOf(path)}_$words[1]] )) && ${nameOf(path)}_$words[1] ;;
  esac
}
`;
}

function specsOfFlag({ names, description, value }: Flag): string[] {
  const help = `[${description.replace(/[[\]:\\]/g, '\\$&')}]`;
  return names.map((name) =>
    value ? `${name}${name.startsWith('--') ? '=' : '+'}${help}:value:${actionOf(value)}` : name + help,
  );
}

function actionOf(values: Values): string {
  if (typeof values !== 'string') return `(${values.join(' ')})`;
  return { folder: '_files -/', file: '_files', revision: '__intact_revisions', text: ' ' }[values];
}
