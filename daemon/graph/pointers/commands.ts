// Which files a shell command needs. It knows interpreters and a few common options, and passes over all else.
import { parse } from 'shell-quote';
import { isInside, joinPath } from '../../../common/paths.ts';

export interface CommandFiles {
  /** What the commands run or take their settings from, relative to the folder in which they start. */
  needed: string[];
  /** The files and folders that they write, remove or test for. */
  made: string[];
}

/** Stands for a variable or a glob. */
const UNKNOWN = '\u{fffd}';
const MAX_COMMAND_LENGTH = 10_000;
const WRAPPER =
  /^(\w+=.*|npx|bunx|pnpx|cross-env|env|sudo|time|exec|c8|nyc|xvfb-run|then|do|else|pnpm|yarn|uv|poetry|run|-y|--yes|--)$/s;
const INTERPRETER =
  /^(node|nodemon|tsx|ts-node(-\w+)?|babel-node|vite-node|esno|jiti|zx|bun|deno|(ba|z)?sh|source|\.|python[\d.]*|ruby|perl|php|pwsh)$/;
const SCRIPT = /\.([cm]?[jt]sx?|sh|bash|py|rb|pl|php|ps1)$/;
const SETTINGS_OPTION = /^(-[cp]|--(config|project|tsconfig))$/;
const SETTINGS_FILE = /\.([cm]?[jt]s|jsonc?|ya?ml|toml)$/;
const PRELOAD_OPTION = /^(-r|--(require|import|loader))$/;
const INLINE_CODE_OPTION = /^(-[cemp]|--(eval|print|test))$/;
const OUTPUT_OPTION = /^(-[odO]|--(out[\w-]*|dir|file|dest\w*|target-dir))$/;
/** After these, paths start somewhere else. */
const FOLDER_OPTION = /^(-[CF]|--(cwd|prefix|filter|root|workspace|recursive))$/;
const MAKES_ALL_ARGUMENTS = /^(touch|mkdir|rm|rimraf|tee|test|\[\[?|curl|wget)$/;
const MAKES_LAST_ARGUMENT = /^(cp|mv|ln|cpx|ncp|rsync|sass|lessc|git)$/;

interface Command {
  words: string[];
  /** The operator before the next command. */
  end: string;
}

/** `folder` is where the script starts. */
export function filesOfScript(script: string, folder = ''): CommandFiles {
  const files: CommandFiles = { needed: [], made: [] };
  for (const { words, end } of commandsOf(script)) {
    const start = words.findIndex((word) => !WRAPPER.test(word));
    const [program = '', ...args] = start < 0 ? [] : words.slice(start).flatMap(splitOption);
    const placed = (paths: string[]): string[] => paths.filter(isPlainPath).map((path) => joinPath(folder, path));
    if (program === 'cd' || program === 'pushd') {
      // The end of a subshell undoes it, and the rest is not worth following.
      if (args[0] === undefined || !isPlainPath(args[0]) || script.includes('(')) break;
      folder = joinPath(folder, args[0]);
    }
    if (program === 'popd') break;
    files.made.push(...placed(madeBy(program, args)));
    const isElsewhere = program.startsWith('-') || args.some((word) => FOLDER_OPTION.test(word));
    if (end !== '||' && !isElsewhere) files.needed.push(...placed(neededBy(program, args)));
  }
  return files;
}

/** Whether `path` is, or lies in, something that a command makes. */
export function isAmong(made: readonly string[], path: string): boolean {
  return made.some((other) => other === path || (other !== '' && isInside(other, path)));
}

/** Whether the path is that of a script which somebody wrote, and not of a program that was compiled. */
export function isScriptPath(path: string): boolean {
  return SCRIPT.test(path);
}

function commandsOf(script: string): Command[] {
  const commands: Command[] = [];
  // What follows a here-document is data, as far as we can tell.
  const [code = ''] = script.replace(/\\\r?\n/g, ' ').split('<<', 1);
  for (const line of code.split('\n').filter(({ length }) => length <= MAX_COMMAND_LENGTH)) {
    let words: string[] = [];
    for (const token of tokensOf(line)) {
      if (typeof token === 'string') words.push(token);
      else if (!('op' in token)) break;
      else if (token.op === 'glob') words.push(UNKNOWN);
      else if (/[<>]/.test(token.op)) words.push(token.op === '<' ? '<' : '>');
      else {
        commands.push({ words, end: token.op });
        words = [];
      }
    }
    commands.push({ words, end: '' });
  }
  return commands;
}

function tokensOf(line: string): ReturnType<typeof parse> {
  try {
    return parse(line.replace(/\$\{\{[^{}]*\}\}/g, UNKNOWN), () => UNKNOWN);
  } catch {
    // It refuses substitutions that it does not know.
    return [];
  }
}

function splitOption(word: string): string[] {
  return /^(--[\w-]+)=(.*)$/s.exec(word)?.slice(1) ?? [word];
}

function isPlainPath(word: string): boolean {
  return /^[\p{L}\p{N}_.@][\p{L}\p{N}_.@+/ -]*$/u.test(word);
}

function after(option: RegExp, args: readonly string[]): string[] {
  return args.filter((_, at) => option.test(args[at - 1] ?? ''));
}

function neededBy(program: string, args: string[]): string[] {
  const itself = program.includes('/') && !program.includes(' ') ? [program] : [];
  if (!INTERPRETER.test(program)) {
    // What an option means to a script of the repository, or to `cp` and `grep`, is not known.
    if (itself.length > 0 || MAKES_ALL_ARGUMENTS.test(program) || /^(cp|grep|git|echo|wc)$/.test(program))
      return itself;
    return after(SETTINGS_OPTION, args).filter((word) => SETTINGS_FILE.test(word) && !word.startsWith('@'));
  }
  const preloaded = after(PRELOAD_OPTION, args);
  const at = args.findIndex((word) => !preloaded.includes(word) && (SCRIPT.test(word) || word.includes('/')));
  const before = args.slice(0, Math.max(0, at));
  // Any other word before it is the script itself, or a command such as `bun build`.
  const isScript = before.every(
    (word, index) =>
      /^(run|watch)$/.test(word) ||
      (word.startsWith('-') ? !INLINE_CODE_OPTION.test(word) : before[index - 1]?.startsWith('-')),
  );
  return [...preloaded.filter((word) => word.startsWith('.')), ...(at >= 0 && isScript ? args.slice(at, at + 1) : [])];
}

function madeBy(program: string, args: string[]): string[] {
  if (MAKES_ALL_ARGUMENTS.test(program) || (program === 'if' && MAKES_ALL_ARGUMENTS.test(args[0] ?? ''))) return args;
  return [
    ...after(/^>$/, args),
    ...after(OUTPUT_OPTION, args),
    ...(MAKES_LAST_ARGUMENT.test(program) ? args.slice(-1) : []),
  ];
}
