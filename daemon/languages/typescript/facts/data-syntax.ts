// Why a JSON, YAML or lock file cannot be read.
import { YAMLParseError } from 'yaml';
import { messageOf } from '../../../../common/errors.ts';
import { lineAt } from '../../../../common/text.ts';
import type { SyntaxFault } from './types.ts';

export function conflictIn(text: string): SyntaxFault | undefined {
  const at = text.includes('<<<<<<< ') ? text.search(/^<{7} /m) : -1;
  return at < 0 ? undefined : { line: lineAt(text, at), message: 'it has a conflict marker', isConflict: true };
}

/** The parser's message goes on to quote the file, over several lines. */
export function yamlFault(error: unknown): SyntaxFault {
  const [cause] = messageOf(error).split(/ at line \d|\n/, 1);
  const line = error instanceof YAMLParseError ? error.linePos?.[0].line : undefined;
  return { line: line ?? 1, message: `not valid YAML: ${cause}` };
}

/** For a text that parses only with comments and trailing commas allowed. */
export function strictJsonFault(text: string): SyntaxFault | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    const at = Number(/position (\d+)/.exec(String(error))?.[1] ?? 0);
    const cause = text.trim() ? 'it has a comment or a trailing comma' : 'it is empty';
    return { line: lineAt(text, at), message: `${cause}, which npm and Node reject`, isTolerated: true };
  }
}
