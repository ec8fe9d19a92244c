// Control characters, and the marks that reorder text on the screen.
// oxlint-disable-next-line no-control-regex
const UNSAFE = /[\u0000-\u001f\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g;

/** Text from a repository, made harmless to a terminal. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function shellQuote(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** A command that stages exactly `paths` when run at the root, or undefined if a name cannot be shown faithfully. */
export function stageCommand(paths: readonly string[]): string | undefined {
  if (paths.some((path) => printable(path) !== path)) return undefined;
  const literal = paths.some((path) => /[*?[\\]|^:/.test(path)) ? ' --literal-pathspecs' : '';
  const separator = paths.some((path) => path.startsWith('-')) ? ' --' : '';
  return `git${literal} add${separator} ${paths.map(shellQuote).join(' ')}`;
}

/** `command` as it is typed at the repository's root, so that it runs in `folder` and leaves the shell where it was. */
export function commandIn(folder: string, command: string): string {
  return folder ? `(cd ${shellQuote(folder.replace(/^-/, './-'))} && ${command})` : command;
}
