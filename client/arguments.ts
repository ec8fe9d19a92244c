import { IntactError } from '../common/errors.ts';

/** The flags of darccio/darna. Go reads each with one dash or two, and a value after "=" or as the next word. */
const DARNA_FLAG = /^--?(v|dir|committable|select|dependants|commit-msg|prompt-file)(?:=(.*))?$/s;
const TAKES_VALUE = /^--?(dir|commit-msg|prompt-file)$/;

/** Puts the command first, ahead of options that were written before it. Without one, the flags choose it. */
export function normalizeArguments(args: readonly string[]): string[] {
  const at = args.findIndex((arg, index) => !arg.startsWith('-') && !TAKES_VALUE.test(args[index - 1] ?? ''));
  if (at >= 0) {
    const before = args.slice(0, at).map((arg) => arg.replace(/^-dir(?==|$)/, '--dir'));
    return [...args.slice(at, at + 1), ...before, ...args.slice(at + 1)];
  }
  return args.some((arg) => /^(-h|--help|-V|--version)$/.test(arg)) ? [...args] : fromDarna(args);
}

function fromDarna(args: readonly string[]): string[] {
  const flags = new Map<string, string>();
  const rest: string[] = [];
  const words = args.values();
  for (const word of words) {
    const [, name, attached] = DARNA_FLAG.exec(word) ?? [];
    if (!name) rest.push(word);
    else if (TAKES_VALUE.test(`-${name}`)) flags.set(name, attached ?? words.next().value ?? missingValue(word));
    else flags.set(name, /^(0|f|false)$/i.test(attached ?? '') ? '' : 'true');
  }
  const valued = (name: string, option = name): string[] => (flags.get(name) ? [`--${option}=${flags.get(name)}`] : []);
  const switched = (name: string, option: string): string[] => (flags.get(name) ? [option] : []);
  const common = [...valued('dir'), ...rest];
  if (flags.get('commit-msg') || flags.get('prompt-file'))
    return ['message', ...valued('commit-msg', 'agent'), ...valued('prompt-file'), ...common];
  if (flags.get('committable') || flags.get('select'))
    return ['next', ...switched('dependants', '--dependants'), ...common];
  return ['check', ...switched('v', '-v'), ...common];
}

function missingValue(flag: string): never {
  throw new IntactError(`${flag} needs a value`, 'Run `intact --help` for usage.');
}
