// Changes that only bring a statement or two, or only take them away. A subject can say what those do.
import { unique } from '../../../common/collections.ts';
import { lastPart } from '../../graph/language.ts';
import { KEYWORDS, STRING, TRAILING_COMMENT } from '../code-clues.ts';
import { actionOf } from './details.ts';
import type { Change } from './rewrites.ts';
import { within, type Phrase } from './wording.ts';

const MAX_LINES = 6;
const ASSIGNMENT = /^(?:[\w$!?]+\.)*#?([\w$]{2,}) (\?\?|\|\||)= (.+)$/;
const EMPTY_VALUE = /^(\[\]|\{\}|''|0|null|nil|undefined|void 0)$/;
const PROPERTY = /^([A-Za-z]\w{3,}): .*,$/;
const CALL = /^(?:await |void |defer )?((?:[\w$]+[!?]?\.)*[\w$]+)(?:\?\.)?\(.*\),?$/;
const LOGGER = /(?:^|\.)(?:console|s?log|logger)\.(error|warn|info|debug|log|print)(f|ln)?\(/i;
const SKIPS = /^continue\b|\) continue$/;

export function statementsOf({ old, fresh, declaration }: Change): Phrase[] {
  const isAdded = old.length === 0;
  const lines = (isAdded ? fresh : old).map((line) => line.replace(TRAILING_COMMENT, '').replace(/^_ = |;$/g, ''));
  if ((!isAdded && fresh.length > 0) || lines.length > MAX_LINES || declaration.kind === 'type') return [];
  const skipped = isAdded && lines.some((line) => SKIPS.test(line)) && skippedBy(lines[0] ?? '');
  if (skipped) return [within(`skip ${skipped}`)];
  // The branch around a statement says when, and the statement says what.
  const steps = lines.filter((line) => /\w/.test(line) && !/^(\} )?(if\b.*|else) \{$/.test(line));
  const [only, ...others] = unique(steps.map((line) => (isAdded ? doingOf(line) : undoingOf(line))));
  return only && others.length === 0 ? [within(only)] : [];
}

/** What a loop passes over under this condition. */
function skippedBy(condition: string): string | undefined {
  const empty = /^if \(?(?:[\w$]+\.)*([\w$]{3,}) ===? (?:""|'')\)?[ )]/.exec(condition)?.[1];
  const isKnown = /^if _, (\w+) := \w+\[.+\]; \1 \{$|^if \((seen|visited)\w*\.has\(/.test(condition);
  return empty ? `an empty ${empty}` : isKnown && /seen|visited|exists|dup/i.test(condition) ? 'duplicates' : undefined;
}

function doingOf(line: string): string | undefined {
  const level = LOGGER.exec(line)?.[1]?.toLowerCase();
  if (level) return `log ${{ error: 'errors', warn: 'a warning' }[level] ?? 'more'}`;
  const [, name, unlessSet, value = ''] =
    ASSIGNMENT.exec(line.replace(STRING, (text) => text.replace(/["`]/g, "'"))) ?? [];
  if (name && !value.startsWith('append('))
    return unlessSet ? `give ${name} a default` : `${EMPTY_VALUE.test(value) ? 'reset' : 'set'} ${name}`;
  const callee = calleeIn(line);
  return callee && (actionOf(lastPart(callee)) ?? `call ${callee}`);
}

function undoingOf(line: string): string | undefined {
  if (LOGGER.test(line)) return 'log less';
  const name = (ASSIGNMENT.exec(line) ?? PROPERTY.exec(line))?.[1];
  const callee = calleeIn(line);
  return name ? `stop setting ${name}` : callee && `stop calling ${callee}`;
}

/** With its receiver, without which `close` or `add` says too little. */
function calleeIn(line: string): string | undefined {
  const parts = CALL.exec(line)?.[1]?.replace(/[!?]/g, '').split('.') ?? [];
  const name = parts
    .filter((part, at) => at > 0 || parts.length === 1 || !/^(this|\w{1,2})$/.test(part))
    .slice(-2)
    .join('.');
  return name && !KEYWORDS.has(name) && !/(^|\.)(push|add|set|delete|on|hook|use)$/.test(name) ? name : undefined;
}
