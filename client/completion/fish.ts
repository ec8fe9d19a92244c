import { LIST_REVISIONS, type CommandSpec, type Values } from './model.ts';

export function fishCompletion(specs: CommandSpec[]): string {
  const paths = specs.slice(1).map(({ path }) => quote(`/${path.join('/')}`));
  return `# fish completion for intact

# Whether the command typed so far is $argv[1], such as /audit.
function __intact_at
    set -l typed ''
    set -l previous
    for word in (commandline -opc)[2..]
        if test "$previous" != --dir; and contains -- "$typed/$word" ${paths.join(' ')}
            set typed "$typed/$word"
        end
        set previous $word
    end
    test "$typed" = "$argv[1]"
end

function __intact_revisions
    set -l kept (string match -r -- '^.*\\.\\.' (commandline -ct))
    printf '%s\\n' "$kept"HEAD "$kept"(${LIST_REVISIONS})
end

complete -c intact -e
complete -c intact -f
complete -c git-intact -w intact
${specs.flatMap(linesOf).join('\n')}
`;
}

function linesOf({ path, flags, values, children }: CommandSpec): string[] {
  const start = `complete -c intact -n ${quote(['__intact_at', ...(path.length > 0 ? [`/${path.join('/')}`] : [])].join(' '))}`;
  const words =
    children.length > 0
      ? children.map((child) => `-a ${child.path.at(-1)} -d ${quote(child.description)}`)
      : values && values !== 'text'
        ? [offer(values)]
        : [];
  const options = flags.map(({ names, description, value }) =>
    [
      ...names.map((name) => (name.startsWith('--') ? `-l ${name.slice(2)}` : `-s ${name.slice(1)}`)),
      `-d ${quote(description)}`,
      ...(value ? ['-r', offer(value)] : []),
    ].join(' '),
  );
  return [...words, ...options].map((line) => `${start} ${line}`);
}

function offer(values: Values): string {
  if (typeof values !== 'string') return `-f -a ${quote(values.join(' '))}`;
  const lists = { folder: "-f -a '(__fish_complete_directories)'", revision: "-f -a '(__intact_revisions)'" };
  return { ...lists, file: '-F', text: '-f' }[values];
}

/** In fish a backslash is special within single quotes too. */
function quote(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}
