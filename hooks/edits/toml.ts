// TOML has no indentation to match, so new tables go to the end, between marks that let us take them out again.
import { parse } from 'smol-toml';
import { CannotEdit } from './cannot-edit.ts';
import { insertBlock } from './lines.ts';

/** Undefined for a text that is not TOML. */
export function tomlValue(text: string): unknown {
  try {
    return parse(text);
  } catch {
    return undefined;
  }
}

/** `key = value` for each property. TOML spells strings, booleans and lists of them as JSON does. */
export function tomlPairs(values: object): string[] {
  return Object.entries(values).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
}

/** Adds tables, each given by its header and its values. */
export function appendToml(text: string, tables: Record<string, object>): string {
  if (tomlValue(text) === undefined) throw new CannotEdit('it is not valid TOML');
  const lines = Object.entries(tables).flatMap(([header, values]) => [header].concat(tomlPairs(values)));
  const edited = insertBlock(text, text.length, lines);
  if (tomlValue(edited) === undefined)
    throw new CannotEdit(`${lines[0]} would clash with a table that is inline, or has that name`);
  return edited;
}
