/** Puts the command first: `check` where none is named, and ahead of options that were written before it. */
export function normalizeArguments(args: readonly string[]): string[] {
  const at = args.findIndex((arg, index) => !arg.startsWith('-') && args[index - 1] !== '--dir');
  if (at >= 0) return [...args.slice(at, at + 1), ...args.toSpliced(at, 1)];
  return args.some((arg) => /^(-h|--help|-V|--version)$/.test(arg)) ? [...args] : ['check', ...args];
}
