import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { lineAt } from './text.ts';

export interface ParsedJson {
  /** As much as could be read; undefined for an empty text. */
  value: unknown;
  error?: { line: number; message: string };
}

/** Reads JSON that may have comments and trailing commas. */
export function parseJson(text: string): ParsedJson {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return parseLeniently(text);
  }
}

function parseLeniently(text: string): ParsedJson {
  try {
    const errors: ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const [first] = errors;
    if (!first) return { value };
    const words = printParseErrorCode(first.error).replace(/(?<=.)[A-Z]/g, ' $&');
    return { value, error: { line: lineAt(text, first.offset), message: `not valid JSON: ${words.toLowerCase()}` } };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { value: undefined, error: { line: 1, message: 'not valid JSON: it is nested too deeply' } };
  }
}
