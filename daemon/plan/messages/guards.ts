// A new guard that ends in an error refuses something that used to pass. Its condition or its message says what.
import { unique } from '../../../common/collections.ts';
import { lastPart } from '../../graph/language.ts';
import { isComment, KEYWORDS, MAX_LINE_LENGTH, sourceOf, STRING } from '../code-clues.ts';
import { openersOf, ownLinesIn } from '../edits.ts';
import { FEW_LINES } from './details.ts';
import type { Change } from './rewrites.ts';
import { SECRET_NAME, within, type Phrase } from './wording.ts';

const IF = /^(?:\} )?(?:else )?if (?:\((.*)\)(?: \{| (throw .*))?|(.*) \{)$/;
/** In Go, an error is the last thing that a function returns. */
const FAILS =
  /^(throw |panic\(|return (.*, )?&?(\w+\.)?(Errorf\(|errors\.New\(|[eE]rr([A-Z]\w*)?$|(?!Skip)\w+Error\{|([nN]ew|[bB]ad|[iI]nvalid|[uU]nknown)\w*Error\())/;
/** A guard may log or tidy up before it leaves. */
const MAX_BODY_LINES = 3;
const CHECKED_CALL = /^(?:.*, )?\w*[eE]rr :?= ((?:\w+\.)*\w+)\(.*; \w*[eE]rr != nil$/;
const MESSAGE = /(?:Errorf|errors\.New|panic|new \w*Error)\((['"`])(.+?)\1/;
/** Only such a message is repeated. Any other text in quotes may be a secret. */
const PLAIN_WORDS = /^[A-Za-z][a-z_-]{0,24}( ([a-z][a-z_-]{0,24}|[A-Z][a-z]{1,12}|[A-Z]{2,5}))+$/;
/** Behind a word such as "invalid", this would make a sentence and no thing. */
const NO_VERB = String.raw`(?!.* (?:is|are|was|were|must|cannot|not) )`;
/** Such an end says no more than that something was wrong, or waits for the value that followed it. */
const EMPTY_ENDING =
  /\b(input|value|argument|data|type|state|error|request|response)s?$| (at|for|in|of|on|from|with)( \w+)?$/;

const SUBJECT_BY_MESSAGE: [RegExp, string][] = [
  [new RegExp(`^${NO_VERB}(invalid|unknown|unsupported|unexpected|empty|illegal) (.+)`), 'reject an $1 $2'],
  [new RegExp(`^${NO_VERB}(duplicate|negative|malformed) (.+)`), 'reject a $1 $2'],
  [/^missing (?:required )?(.+)|^(.+) (?:is required|must be (?:set|given|specified|provided))$/, 'require $1$2'],
  [/^(.+) (?:cannot|must not) be empty$/, 'reject an empty $1'],
  [/^(.+) must (be .+)/, 'require $1 to $2'],
  [/^(.+) (?:is|are) not (?:supported|allowed)$/, 'reject $1'],
];
const VALUE = String.raw`(?:[\w$]+\.)*([\w$]{3,})`;
const SUBJECT_BY_TERM: [RegExp, string][] = [
  [new RegExp(`^${VALUE} < 0$`), 'reject a negative $1'],
  [
    new RegExp(`^(?:${VALUE} ===? (?:""|'')|len\\(${VALUE}\\) == 0|${VALUE}\\.length === 0)$`),
    'reject an empty $1$2$3',
  ],
  [new RegExp(`^${VALUE} ===? ['"](\\W{1,3})['"]$`), 'reject "$2" as $1'],
];

interface Guard {
  /** The parts of its condition that the old code did not have. */
  terms: string[];
  /** Undefined if it has none, or had it before. */
  message: string | undefined;
}

/** What the one new guard of a declaration refuses, in the words of its message or else of its condition. */
export function refusalsOf(change: Change): Phrase[] {
  const guards = guardsIn(change);
  const [first] = guards;
  if (!first || unique(guards.map(({ terms }) => terms.join())).length > 1) return [];
  const [term = '', ...otherTerms] = first.terms;
  const byTerm = otherTerms.length === 0 ? translated(term, SUBJECT_BY_TERM) : undefined;
  const byMessage = first.message && !EMPTY_ENDING.test(first.message) && translated(first.message, SUBJECT_BY_MESSAGE);
  return [byTerm, byMessage].flatMap((subject) => (subject ? within(subject) : []));
}

/** Where a guard says less: the call whose error it checks, or the value that it looks at. */
export function checksOf(change: Change): Phrase[] {
  const terms = guardsIn(change).flatMap((guard) => guard.terms);
  const unchecked = change.old.filter((line) => !/err/i.test(line)).join('\n');
  const callees = unique(terms.map((term) => CHECKED_CALL.exec(term)?.[1]));
  const [callee] = callees.length === 1 ? callees : [];
  // A call that is new is there for its own sake, and its check only comes along.
  if (callee && (unchecked.includes(`${callee}(`) || callee.endsWith('.Err')))
    return [within(`check the error of ${callee.replace(/\.Err$/, '').replace(/^\w{1,2}\./, '')}`)];
  if (terms.some((term) => /\b(\w*Err|err\w*|ok)\b/.test(term))) return [];
  const known = new Set(sourceOf(change.edit.before, change.declaration.name).match(/[\w$]+/g));
  const valuesIn = (term: string): string[] =>
    (term.replace(STRING, '').match(/(?<![\w$.])[a-z][\w$.]*(?![\w$.(])/g) ?? [])
      .map((path) => lastPart(path.replace(/\.length$/, '')))
      .filter((name) => name.length > 2 && !KEYWORDS.has(name) && known.has(name));
  const [value] = valuesIn(terms[0] ?? '').filter((name) => terms.every((term) => valuesIn(term).includes(name)));
  return value ? [within(`validate ${value}`)] : [];
}

function guardsIn({ edit: { before, after }, declaration, old: gone, fresh }: Change): Guard[] {
  const own = ownLinesIn(after, declaration).filter(({ text }) => text.length <= MAX_LINE_LENGTH && IF.test(text));
  if (own.length === 0 || fresh.length > FEW_LINES) return [];
  // A condition that has lost a part may now refuse less than it did.
  const kept = new Set(own.flatMap(({ text }) => termsOf(text)));
  if (!gone.flatMap(termsOf).every((term) => kept.has(term) || CHECKED_CALL.test(term))) return [];
  const old = sourceOf(before, declaration.name);
  const lines = after.text.split('\n');
  return own.flatMap(({ number, text }) => {
    const exit = IF.exec(text)?.[2] ?? exitOf(lines.slice(number, number + MAX_BODY_LINES));
    const terms = termsOf(text).filter((term) => !old.includes(term));
    if (!exit || terms.length === 0) return [];
    const isCaught = openersOf(lines, number).some((opener) => opener.trim() === 'try {');
    if (isCaught) return [];
    const message = MESSAGE.exec(exit)?.[2];
    const mayRepeat = message !== undefined && !old.includes(message) && !SECRET_NAME.test(message);
    return [{ terms, message: mayRepeat ? plainPartOf(message) : undefined }];
  });
}

/** The conditions of which each is enough to enter the block. An `||` in brackets may be negated, and stays whole. */
function termsOf(line: string): string[] {
  const [, scripted, , bare] = IF.exec(line) ?? [];
  const condition = scripted ?? bare;
  if (condition === undefined) return [];
  const terms = condition.split(' || ');
  return terms.every((term) => term.split('(').length === term.split(')').length) ? terms : [condition];
}

/** The statement with which a block fails, unless it ends or branches first. */
function exitOf(body: readonly string[]): string | undefined {
  const lines = body.map((line) => line.trim().slice(0, MAX_LINE_LENGTH)).filter((line) => !isComment(line));
  const at = lines.findIndex((line) => /^(\}|return\b|throw |panic\(|if |for |switch )/.test(line));
  // A formatter puts a long message on a line of its own.
  return FAILS.test(lines[at] ?? '') ? lines.slice(at, lines[at]?.endsWith('(') ? at + 2 : at + 1).join('') : undefined;
}

/** "invalid width" of "%s: Invalid width %d". */
function plainPartOf(message: string): string | undefined {
  return message
    .split(': ')
    .map((part) => part.replace(/ ['"`\\]*(%[+#]?\w|\$\{[^}]*\})['"`\\]*$|\.$/, ''))
    .find((part) => PLAIN_WORDS.test(part))
    ?.replace(/^[A-Z](?=[a-z]+ )/, (letter) => letter.toLowerCase());
}

function translated(text: string, table: readonly [RegExp, string][]): string | undefined {
  const [pattern, subject = ''] = table.find(([form]) => form.test(text)) ?? [];
  // A plural takes no article.
  return pattern && text.replace(pattern, subject).replace(/^reject an? (?=.*[^su]s$)/, 'reject ');
}
