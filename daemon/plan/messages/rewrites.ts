// The changed lines of a declaration, compared token by token.
import { diffArrays } from 'diff';
import type { Declaration } from '../../graph/language.ts';
import { changedCode, sourceOf } from '../code-clues.ts';
import type { Edit } from '../edits.ts';

const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|\/\/.*|\d[\w.]*|[\w$]+|[<>=!]==?|=>|:=|&&|\|\||\?[?.]|\S/g;
/** A larger change is no small edit, and comparing costs the square of this. */
const MAX_CHANGED_TOKENS = 80;
const DECLARES = /\b(?:const|let|var) ([\w$]+|[[{][^=]*[\]}])|((?:\w+, )*\w+) :=|\(?([\w$, ]+)\)? =>|^func \((\w+) /g;

/** Tokens that gave way to others. Either list may be empty. */
export interface Rewrite {
  gone: string[];
  come: string[];
  /** All that stands before them in the newer lines. */
  left: string[];
}

/** What happened to one declaration. */
export interface Change {
  edit: Edit;
  declaration: Declaration;
  /** The changed lines of code. */
  old: string[];
  fresh: string[];
  /** Empty if the change is large. */
  rewrites: Rewrite[];
  /** Its variables and inner functions, whose names mean little to a reader of the log. */
  locals: ReadonlySet<string>;
}

export function changeOf(edit: Edit, declaration: Declaration): Change {
  const [old, fresh] = [changedCode(edit.before, declaration.name), changedCode(edit.after, declaration.name)];
  const lines = [edit.before, edit.after].flatMap((version) => sourceOf(version, declaration.name).split('\n'));
  const declared = lines.flatMap((line) => Array.from(line.slice(0, 200).matchAll(DECLARES), (all) => all.slice(1)));
  const locals = new Set(declared.join().match(/[\w$]+/g));
  return { edit, declaration, old, fresh, rewrites: rewritesOf(old, fresh), locals };
}

export function isText(token: string): boolean {
  return /^['"`]./s.test(token);
}

/** The function whose arguments are open at the end of these tokens. */
export function calleeOf(left: readonly string[]): string | undefined {
  let depth = 0;
  const at = left.findLastIndex((token) => (depth += Number(token === ')') - Number(token === '(')) < 0);
  const name =
    at > 0
      ? /(?:[\w$]+\.)?[\w$]+$/.exec(
          left
            .slice(Math.max(0, at - 3), at)
            .join(' ')
            .replace(' . ', '.'),
        )
      : null;
  return name && !/^(if|for|while|switch|return|func|function|async|len|make|append)$/.test(name[0])
    ? name[0]
    : undefined;
}

function rewritesOf(old: string[], fresh: string[]): Rewrite[] {
  const changes = diffArrays(tokensOf(old), tokensOf(fresh), { maxEditLength: MAX_CHANGED_TOKENS }) ?? [];
  const rewrites: Rewrite[] = [];
  const left: string[] = [];
  let open: Rewrite | undefined;
  for (const { added, removed, value } of changes) {
    if (!added && !removed) open = undefined;
    else if (!open) rewrites.push((open = { gone: [], come: [], left: [...left] }));
    open?.[added ? 'come' : 'gone'].push(...value);
    if (!removed) left.push(...value);
  }
  // A formatter moves brackets and commas about.
  return rewrites.filter(({ gone, come }) => [...gone, ...come].some((token) => !/^[(),;]$/.test(token)));
}

export function tokensOf(lines: string[]): string[] {
  return lines.flatMap((line) => line.match(TOKEN) ?? []).filter((token) => !token.startsWith('//'));
}
