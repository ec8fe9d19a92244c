import { shellQuote } from '../../common/terminal-text.ts';
import { LIST_REVISIONS, type CommandSpec, type Values } from './model.ts';

/** It needs neither the bash-completion package nor a bash newer than the 3.2 of macOS. */
export function bashCompletion(specs: CommandSpec[]): string {
  const paths = specs.slice(1).map(({ path }) => shellQuote(keyOf(path)));
  const valueCases = specs.flatMap(({ path, flags }) =>
    flags.flatMap(({ names, value }) =>
      value
        ? [`    ${names.map((name) => shellQuote(keyOf(path) + ':' + name)).join('|')}) ${offer(value)}; return ;;`]
        : [],
    ),
  );
  const commandCases = specs.map(({ path, flags, values = 'text' }) => {
    const names = flags.flatMap((flag) => flag.names);
    return `    ${shellQuote(keyOf(path))}) if [[ $current == -* ]]; then ${offer(names)}; else ${offer(values)}; fi ;;`;
  });
  return `# bash completion for intact

# Offers the lines of its input that continue the current word. \`compgen -W\` would expand them.
_intact_offer() {
  local line kept=\${1-}
  while IFS= read -r line; do
    if [[ $kept$line == "$current"* ]]; then printf -v line '%q' "$line"; COMPREPLY+=("$kept$line"); fi
  done
}

_intact_paths() {
  local line
  compopt -o filenames 2>/dev/null
  while IFS= read -r line; do COMPREPLY+=("$line"); done < <(compgen "$1" -- "$current")
}

_intact() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD - 1]} command= at
  COMPREPLY=()
  # bash makes three words of --format=json.
  if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD - 2]}; fi
  for ((at = 1; at < COMP_CWORD; at++)); do
    [[ \${COMP_WORDS[at - 1]} == --dir ]] && continue
    case $command/\${COMP_WORDS[at]} in ${paths.join('|')}) command=$command/\${COMP_WORDS[at]} ;; esac
  done
  case \${command:-/}:$previous in
${valueCases.join('\n')}
  esac
  case \${command:-/} in
${commandCases.join('\n')}
  esac
}

complete -F _intact intact git-intact
`;
}

function keyOf(path: string[]): string {
  return `/${path.join('/')}`;
}

function offer(values: Values): string {
  if (values === 'text') return ':';
  if (values === 'folder') return '_intact_paths -d';
  if (values === 'file') return '_intact_paths -f';
  // What stands before the name, as in main..topic, stays.
  if (values === 'revision') return `_intact_offer "\${current%"\${current##*..}"}" < <(echo HEAD; ${LIST_REVISIONS})`;
  return `_intact_offer < <(printf '%s\\n' ${values.map(shellQuote).join(' ')})`;
}
