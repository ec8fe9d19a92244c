// Edits that spell the same behaviour in another way, as a linter asks for. They make a refactoring, and name it.
import { sourceOf } from '../code-clues.ts';
import { tokensOf, type Change, type Rewrite } from './rewrites.ts';
import { within, type Phrase } from './wording.ts';

const DEFINITION = /^(?:(?:export )?(?:const|let|var) ([\w$]+) =|(\w+) :=) (.+?);?$/;
/** A change with more lines does more than name a value. */
const MAX_LINES = 12;
const ASSIGNED = /(?<!(?:const|let|var) |[\w$])[\w$]+(?=(?:, \w+)* [-+*/|&?]{0,2}= |\+\+|--)/g;
const COUNTING_LOOP = /^for (\w+) := 0; \1 < (.+); \1\+\+ \{$/;
const LOOP_COPY = /^(\w+) := \1$/;

/** What was tidied, if that is all of the change. */
export function tidyingOf(change: Change): Phrase[] {
  if (change.old.length + change.fresh.length === 0) return [];
  const [extracted, inlined] = [namedValue(change, 'after'), namedValue(change, 'before')];
  const told = [
    extracted && `extract ${extracted}`,
    inlined && `inline ${inlined}`,
    renamingOf(change),
    change.edit.path.endsWith('.go') && goIdiom(change),
  ].find(Boolean);
  return told ? [within(told)] : [];
}

/** The one name whose value, written out in its place, turns the lines of this side into those of the other. */
function namedValue({ edit, declaration, old, fresh }: Change, side: 'before' | 'after'): string | undefined {
  const [own, other] = side === 'after' ? [fresh, old] : [old, fresh];
  if (own.length > MAX_LINES) return undefined;
  const outside = edit.symbols[side === 'after' ? 'added' : 'removed'];
  const [only] = outside.length === 1 ? outside : [];
  const definitions = [...own, only ? sourceOf(edit[side], only.name).trim() : ''];
  const assigned = new Set(sourceOf(edit[side], declaration.name).match(ASSIGNED));
  const wanted = codeOf(other);
  for (const definition of definitions) {
    const [, declared, short, value] = DEFINITION.exec(definition) ?? [];
    const name = declared ?? short;
    if (!name || !value || wanted.includes(name)) continue;
    // A copy that is taken before its original changes is not that original.
    if (codeOf([value]).some((token) => assigned.has(token))) continue;
    const rest = codeOf(own.filter((line) => line !== definition));
    const written = rest.flatMap((token) => (token === name ? codeOf([value]) : token));
    if (rest.includes(name) && written.join(' ') === wanted.join(' ')) return name;
  }
  return undefined;
}

/** Variables get other names, in every place, and nothing else changes. */
function renamingOf({ edit, declaration, rewrites, locals }: Change): string | undefined {
  if (rewrites.length === 0 || !rewrites.every(({ gone, come }) => gone.length === 1 && come.length === 1))
    return undefined;
  const renames = new Map(rewrites.map(({ gone, come }) => [gone.join(), come.join()]));
  const [old = [], fresh = []] = [edit.before, edit.after].map((version) =>
    codeOf(sourceOf(version, declaration.name).split('\n')),
  );
  const isVariable = (name: string, tokens: string[]): boolean =>
    locals.has(name) &&
    !tokens.some((token) => token.startsWith('`') && token.includes(name) && token.includes('${')) &&
    // As a key or a member, a name is seen from outside.
    tokens.every((token, at) => token !== name || !(/^\??\.$/.test(tokens[at - 1] ?? '') || isKey(tokens, at)));
  const isRenamed = ([from, to]: [string, string]): boolean =>
    from !== declaration.name &&
    isVariable(from, old) &&
    isVariable(to, fresh) &&
    !fresh.includes(from) &&
    !old.includes(to);
  const isWhole = old.map((token) => renames.get(token) ?? token).join(' ') === fresh.join(' ');
  if (!isWhole || new Set(renames.values()).size < renames.size || ![...renames].every(isRenamed)) return undefined;
  const [[from, to] = []] = renames;
  return renames.size === 1 ? `rename ${from} to ${to}` : 'rename variables';
}

/** Whether the token stands in braces as in `{ size }` or `{ size: 1 }`. */
function isKey(tokens: readonly string[], at: number): boolean {
  if (!/^[{,]$/.test(tokens[at - 1] ?? '') || !/^[,:}]$/.test(tokens[at + 1] ?? '')) return false;
  let depth = 0;
  const opener = tokens
    .slice(0, at)
    .findLast((token) => (depth += Number(/^[)\]}]$/.test(token)) - Number(/^[([{]$/.test(token))) < 0);
  return opener === '{';
}

function codeOf(lines: string[]): string[] {
  return tokensOf(lines).filter((token) => token !== ';');
}

function goIdiom({ old, fresh, rewrites }: Change): string | undefined {
  const eachLine = (fits: (line: string, successor: string) => boolean): boolean =>
    old.length === fresh.length && old.every((line, at) => fits(line, fresh[at] ?? ''));
  const eachRewrite = (fits: (rewrite: Rewrite) => boolean): boolean => rewrites.length > 0 && rewrites.every(fits);
  if (fresh.length === 0 && old.every((line) => LOOP_COPY.test(line))) return 'stop copying loop variables';
  if (eachLine(becomesRange)) return 'loop with range over a count';
  if (
    eachLine(
      (line, successor) =>
        line === 'return' && /^return \w+(, \w+)*$/.test(successor) && !/\b(nil|true|false|\d+)\b/.test(successor),
    )
  )
    return 'spell out what is returned';
  const isSignature = fresh.every((line) => /\bfunc\b/.test(line));
  if (isSignature && eachRewrite(({ gone, come }) => gone.length === 1 && come.join() === '_'))
    return 'mark parameters as unused';
  if (eachRewrite(({ gone, come }) => gone.join('') === 'interface{}' && come.join() === 'any'))
    return 'use any instead of interface{}';
  return undefined;
}

function becomesRange(line: string, successor: string): boolean {
  const [, counter, count] = COUNTING_LOOP.exec(line) ?? [];
  return count !== undefined && [`for range ${count} {`, `for ${counter} := range ${count} {`].includes(successor);
}
