import { closest, distance } from 'fastest-levenshtein';
import type { Conventions } from './conventions.ts';
import {
  BODY_WIDTH,
  formatLabel,
  isKebabCase,
  lengthOf,
  parseHeader,
  SUBJECT_LIMIT,
  toKebabCase,
  type Label,
} from './format.ts';
import { imperativeOf } from './verbs.ts';

export interface MessageProblem {
  rule: 'form' | 'type' | 'scope' | 'retired' | 'subject' | 'body';
  message: string;
}

const WRITTEN_BY_GIT = /^(Merge[ d]|Revert "|Reapply "|(fixup|squash|amend)! |Squashed commit of)/;

/** What is wrong with a message, as git will keep it. */
export function lintMessage(message: string, conventions: Conventions): MessageProblem[] {
  const [first = '', ...rest] = message.split('\n');
  if (WRITTEN_BY_GIT.test(first)) return [];
  const header = parseHeader(first);
  if (!header) {
    const cause = first ? 'the first line is not "type(scope): subject"' : 'the message is empty';
    return [{ rule: 'form', message: `${cause}; write it like "fix(cart): round the total"` }];
  }
  return [
    ...labelProblems(header, conventions),
    ...subjectProblems(header.subject).map((text): MessageProblem => ({ rule: 'subject', message: text })),
    ...bodyProblems(rest).map((text): MessageProblem => ({ rule: 'body', message: text })),
  ];
}

function labelProblems(label: Label, conventions: Conventions): MessageProblem[] {
  const { type, scope } = label;
  const retirement = conventions.retirementOf(label);
  if (retirement) {
    const successor = conventions.successorOf(label);
    const old = retirement.scope ? formatLabel(label) : `the type "${type}"`;
    return [{ rule: 'retired', message: `${old} is retired${successor ? `; use ${formatLabel(successor)}` : ''}` }];
  }
  if (!conventions.types.includes(type))
    return [{ rule: 'type', message: `"${type}" is not a type here; ${choices(type, conventions.types)}` }];
  const approved = conventions.approvedScopes(type);
  if (scope === null || approved?.includes(scope)) return [];
  const refusal = (message: string): MessageProblem[] => [{ rule: 'scope', message }];
  if (scope.includes(',')) return refusal(`"${scope}" names several scopes; keep one, or split the commit`);
  if (approved) return refusal(`"${scope}" is not an approved scope of ${type}; ${choices(scope, approved)}`);
  if (isKebabCase(scope)) return [];
  return refusal(`the scope "${scope}" is not one kebab-case word, such as "${toKebabCase(scope) || 'user-form'}"`);
}

function choices(given: string, known: string[]): string {
  const word = given.toLowerCase();
  const near = known.find((name) => word.startsWith(name)) ?? closest(word, known);
  const isNear = word.startsWith(near) || distance(word, near) <= Math.min(2, word.length / 2);
  return isNear ? `did you mean "${near}"?` : `use one of ${known.join(', ')}`;
}

function subjectProblems(subject: string): string[] {
  if (!subject.trim()) return ['the subject is empty'];
  const [word = ''] = subject.split(' ');
  const imperative = imperativeOf(word);
  return [
    word === '' && 'more than one space follows the colon',
    /^\p{Lu}/u.test(subject) && 'the subject must begin in lower case',
    imperative !== undefined && `the subject must be imperative: "${imperative}", not "${word}"`,
    subject.endsWith('.') && 'the subject must not end with a full stop',
    lengthOf(subject) > SUBJECT_LIMIT && `the subject has ${lengthOf(subject)} characters; ${SUBJECT_LIMIT} at most`,
  ].filter((problem) => problem !== false);
}

function bodyProblems(lines: string[]): string[] {
  const problems = lines[0] ? ['a blank line must follow the first'] : [];
  // Links, trailers, comments, quotes and pasted output cannot be wrapped.
  const isProse = (line: string): boolean => line.includes(' ') && !/:\/\/|^( {4}|[\t>#]|\w+(-\w+)+: )/.test(line);
  let isFenced = false;
  for (const [at, line] of lines.entries()) {
    if (line.startsWith('```')) isFenced = !isFenced;
    if (!isFenced && lengthOf(line) > BODY_WIDTH && isProse(line))
      problems.push(`line ${at + 2} has ${lengthOf(line)} characters; wrap the body at ${BODY_WIDTH}`);
  }
  return problems;
}
