import { existsSync, realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { builtFile, ENTRIES } from '../../common/build.ts';
import { shellQuote } from '../../common/terminal-text.ts';

/** Each snippet, given the words of the command that prints the line. */
const SNIPPETS = {
  starship: (words: string[]) => `# Add to ~/.config/starship.toml
[custom.intact]
command = ${JSON.stringify(forShell(words))}
when = true
require_repo = true
shell = ["sh"]
format = "([$output]($style) )"`,

  zsh: (words: string[]) => `# Add to ~/.zshrc. A pending verdict is filled in when it arrives.
_intact_line() { ${forShell(words)} "$@" }
_intact_forget() {
  [[ -n \${_intact_fd-} ]] || return 0
  zle -F $_intact_fd 2>/dev/null
  exec {_intact_fd}<&-
  unset _intact_fd
}
_intact_redraw() {
  IFS= read -r -u $1 INTACT_STATUS
  _intact_forget
  zle && zle reset-prompt
}
_intact_precmd() {
  _intact_forget
  INTACT_STATUS=$(_intact_line)
  [[ $INTACT_STATUS == *pending && -o zle ]] || return 0
  exec {_intact_fd}< <(_intact_line --wait)
  zle -F $_intact_fd _intact_redraw
}
autoload -Uz add-zsh-hook
add-zsh-hook precmd _intact_precmd
setopt prompt_subst
[[ $RPROMPT == *INTACT_STATUS* ]] || RPROMPT='\${INTACT_STATUS}'"\${RPROMPT:+ $RPROMPT}"`,

  bash: (words: string[]) => `# Add to ~/.bashrc, after PS1 is set.
_intact_prompt() {
  local last=$?
  INTACT_STATUS=$(${forShell(words)})
  return $last
}
if [[ $PS1 != *INTACT_STATUS* ]]; then PS1='\${INTACT_STATUS:+$INTACT_STATUS }'$PS1; fi
if [[ \${PROMPT_COMMAND-} != *_intact_prompt* ]]; then PROMPT_COMMAND="_intact_prompt\${PROMPT_COMMAND:+;$PROMPT_COMMAND}"; fi`,

  fish: (
    words: string[],
  ) => `# Add to ~/.config/fish/config.fish. If you have a right prompt, add the middle line to it.
function fish_right_prompt
    ${forShell(words, (word) => `'${word.replace(/['\\]/g, '\\$&')}'`)}
end`,

  // tmux expands the command as a format and by strftime, and its own parser reads the quotes around it.
  tmux: (words: string[]) => `# Add to ~/.tmux.conf
set -g status-interval 2
set -g status-right-length 80
set -ga status-right " #(${forShell(words)
    .replace(/[#%]/g, '$&$&')
    .replace(/["\\$]/g, '\\$&')} --dir #{q:pane_current_path})"`,

  claude: () =>
    JSON.stringify({ statusLine: { type: 'command', command: `${forShell(nodeCommand())} --stdin` } }, null, 2),
};

export type Host = keyof typeof SNIPPETS;

export function snippetFor(host: Host): string {
  return SNIPPETS[host](promptCommand());
}

function forShell(words: string[], quote = shellQuote): string {
  return words.map((word, at) => (at === 0 && /^\w+=\w+$/.test(word) ? word : quote(word))).join(' ');
}

function promptCommand(): string[] {
  if (process.platform === 'win32' || !onPath('perl')) return nodeCommand();
  const script = builtFile('hooks/status.pl');
  // Perl complains at length about a locale that it does not have.
  return ['PERL_BADLANG=0', ...(onPath('intact-status') === script ? ['intact-status'] : ['perl', script])];
}

/** A name on PATH is preferred, as it outlives an upgrade of Node. */
function nodeCommand(): string[] {
  const main = ENTRIES.client;
  return [...(onPath('intact') === main ? ['intact'] : [process.execPath, main]), 'status'];
}

/** What a command's name leads to. Folders that only npm and npx add are not on a prompt's PATH. */
function onPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const found = folders.map((folder) => join(folder, name)).find((file) => existsSync(file));
  return found && realpathSync(found);
}
