// Turns what somebody wrote about a change, such as a test's title, into a subject: imperative, and short enough.
import { lengthOf, SUBJECT_LIMIT } from '../../../common/messages/format.ts';
import { imperativeOf } from '../../../common/messages/verbs.ts';

/** Verbs that tell what software does. The lint has a shorter list, since a mistake there refuses a commit. */
const VERBS = new Set(
  `absorb accept acquire add allow append apply assign attach avoid await bail bind block build bump cache call cancel catch change charge check clean
  clamp clear clone close coalesce coerce collect compare compile compress compute convert copy correct count create decode dedupe deduplicate default defer
  delete deprecate detect disable discard display drop emit enable encode enforce ensure escape exclude execute expand export expose
  extract fail fall fetch fill filter find fire fix flush follow force format forward generate guard handle hide hoist honor
  honour hydrate identify ignore improve include infer inherit inject inline insert invalidate invoke keep leave limit load log maintain make mark mask match
  memoize merge mount narrow normalize notify observe omit override overwrite parse pass patch persist populate prefer preserve prevent print prioritize propagate provide prune read
  reapply rebuild recognize reconcile recover redirect reduce refuse register reject release reload remove rename render replace report require
  reset resolve respect respond restore retain retry return reuse revert rewrite round run sanitize save scaffold select send separate serialize serve
  set show skip sort split start stop store strip support suppress switch sync throw track transform treat trigger trim truncate unmount
  unwrap update upgrade use validate wait warn wrap write
  abort bundle crash deny destroy disallow dispose end exit forbid highlight listen measure move open pause prefill publish quote
  recalculate recompute reconnect redact refetch refresh reopen reorder repair restart restrict resume reveal submit
  surface swap terminate toggle tolerate translate trust unescape unlock unregister unset unsubscribe verify
  disregard mirror prioritise recognise rethrow normalise serialise`.split(/\s+/),
);
const IRREGULAR = new Map(Object.entries({ kept: 'keep', made: 'make' }));
const NEGATION = /^(?:should(?: not|n't| never)|must not|(?:does|do|will)(?: not|n't)|won't|never) /i;
/** "only apply" is as much a command as "apply" is. */
const ONLY = /^(should |must )?only /i;
const PASSIVE = /^(.+?) (?:is|are|should|must)( not)?(?: be)? (\w+ed)( .*)?$/;
const FILLER =
  /(?<![\w.-])(?:correctly|properly|gracefully|always|successfully|as expected|also|still|now|just)(?![\w(-]) ?/gi;
/** Where a sentence may end early and still be true of the change, if less exact. */
const CLAUSE =
  / (?=(?:when|if|even|while|after|before|during|because|since|so|unless|without|with|for|in|inside|on|from|via|instead|and|(?<=\ws )or|but|that|which|by|as|through|across|between|\w+ed by|(?:wrapping|containing|matching|having|using)) )|, | \(| - |: |; /g;
/** Words that wait for more, as "registered" does in "skip watchers registered after the end". */
const DANGLING =
  /^(is|are|was|be|not|no|to|of|and|or|even|only|when|if|with|for|in|on|that|from|by|as|but|same|both|it|you|do|does|has|have|can|will|so|such|than|then|whose|while|where|already|well|soon|thrown|given|taken|written|\S*[-—]|\w{2,}[^e]ed|\w+ly)$/;
/** What nobody wants under any condition. "do not call the hook" is only true with its condition, unlike "do not crash". */
const HARM =
  /\b(crash|panic|throw|leak|overflow|hang|loop|lose|corrupt|duplicate|mutate|truncate|twice|undefined|\w{3,}ed|(crash|fail|throw|leak|hang|los)ing)\b/;
/** A sentence that says no more than how a test ends. */
export const MERE_OUTCOME =
  /^(do not |don't )?(return|throw|pass|fail|respond|call|get|match|render|work|crash|panic|warn|error|load|run)( with)?( an?)?( \S+)?( response| error)?$|\b(correct|expected|valid) \w+$|^return \d{3}\b|^pass (when|if|with) |^pass .*\btests?$/;
/** Who made a change, at the end of a changelog's line. A decorator or a rule of CSS is nobody. */
const CREDIT =
  / \((?:PR|by|thanks)\b[^()]* @[\w-]+\)| by @(?!(?:import|include|use|forward|media|apply|extend|layer)\b)[a-z\d][\w-]*(?=\.?$| in http)(?: in \S+)?/;
const CONDITION = / (when|if|unless|while|on|after|before|during) /;
/** What comes before it is no subject: "prevent the menu" needs its "from closing". */
const COMPLEMENT = /^ from (?!(string|setting)s? )\w+ing\b/;
const NEEDS_AS = /^(do not )?(treat|mark|interpret|count|classify|report) /;
const MIN_WORDS = 3;

/** The sentence as a command: "reject empty names" for "should reject…", "rejects…" or "Rejected…". */
export function commandOf(sentence: string): string | undefined {
  const text = tidied(sentence);
  if (ONLY.test(text)) return commandOf(text.replace(ONLY, '$1'))?.replace(/^/, 'only ');
  const isDenied = NEGATION.test(text);
  const isExpected = isDenied || /^(should|must) /i.test(text);
  const [first = '', ...rest] = text
    .replace(NEGATION, '')
    .replace(/^(should|must) /i, '')
    .split(' ');
  const word = first.toLowerCase();
  if (word === 'handle' && rest[0] === 'with') rest.shift();
  // In "exports are mocks", the first word is a noun.
  if (rest.length === 0 || /^(is|are|was|were)$/.test(rest[0] ?? '')) return undefined;
  if (!isDenied && word === 'work')
    return /^(with|on|for|in) ./.test(rest.join(' ')) ? `support ${rest.slice(1).join(' ')}` : undefined;
  if (/^(be|have|work|get|equal|contain)$/.test(word)) return undefined;
  // "Used for sorting" describes a thing, and asks for nothing.
  if (/^(used|called) (for|by|to|in|when) /i.test(text)) return undefined;
  const verb = isExpected && /^[a-z-]+$/.test(word) && !/(ly|[^e]ed|ing)$/.test(word) ? word : verbOf(word);
  // In "should wrapped items keep…", the word after "should" is no verb.
  if (isExpected && word.endsWith('ed') && verb !== word) return undefined;
  // A second verb must match the first, as in "prunes tasks and removes files".
  const matched = rest.map((next, at) =>
    (isThirdPerson(word) || /^does/i.test(text)) && rest[at - 1] === 'and' && rest[at + 1] && isThirdPerson(next)
      ? (verbOf(next) ?? next)
      : next,
  );
  return verb && [...(isDenied ? ['do not'] : []), imperativeOf(verb) ?? verb, ...matched].join(' ');
}

/** "infer the types" for "the types are inferred" and for "the types should be inferred". */
export function activeOf(sentence: string): string | undefined {
  const [, thing = '', denial, participle = '', rest = ''] = PASSIVE.exec(sentence) ?? [];
  const verb = verbOfPast(participle);
  // With "by", somebody else is the one who acts.
  if (!verb || CONDITION.test(` ${thing} `) || rest.startsWith(' by ')) return undefined;
  return `${denial ? 'do not ' : ''}${verb} ${thing}${rest}`;
}

/** "drop" for "dropped", if it is a verb that we know. */
export function verbOfPast(word: string): string | undefined {
  return [...[/d$/, /ed$/, /.ed$/].map((ending) => word.replace(ending, '')), word.replace(/ied$/, 'y')].find(isVerb);
}

/** "drop" for "dropping", if it is a verb that we know. */
export function verbOfGerund(word: string): string | undefined {
  return word.endsWith('ing') ? verbOfPast(word.replace(/ing$/, 'ed')) : undefined;
}

/** "dropping" for "drop". */
export function gerundOf(verb: string): string {
  const doubles = /^[^aeiou]*[aeiou][bdgmnpt]$|^(emit|omit|commit|submit|reset|unset|prefer|unwrap)$/.test(verb);
  return `${doubles ? verb + verb.at(-1) : verb.replace(/(?<=.[^e])e$/, '')}ing`;
}

/** Without what only a test or a changelog needs: marks, links, numbers of issues and words such as "correctly". */
export function tidied(sentence: string): string {
  return sentence
    .replace(/ (?:from|by|in|see) (?:\[#\d+\]\([^)]*\)|#\d+)/g, '')
    .replace(/\[([^\]]*)\]\([^)]*\)/g, '$1')
    .replace(CREDIT, '')
    .replace(/ \((?:e\.g|i\.e)\.[^)]*\)|,? (?:e\.g|i\.e)\..*/g, '')
    .replace(/(?<=\w):`| \((?:\w+ )+#\d+\)/g, '')
    .replace(/\(?#\d+\)?:?|\*\*|`|\\(?=[\\'"])/g, '')
    .replace(/ right now\b/g, '')
    .replace(/\bw\/o\b/g, 'without')
    .replace(/\bw\/ /g, 'with ')
    .replace(FILLER, '')
    .replace(/\s+/g, ' ')
    .replace(/^[ :]+/, '')
    .replace(/\. .*|[.:, ]+$/, '')
    .trim();
}

/** The longest form that fits a subject: whole, without articles, or up to the start of a clause. */
export function shortened(subject: string, minWords = MIN_WORDS): string | undefined {
  const bare = withoutArticles(subject);
  const canEnd = (start: string, rest: string): boolean =>
    isComplete(start, minWords) &&
    !COMPLEMENT.test(rest) &&
    !(NEEDS_AS.test(start) && rest.includes(' as ')) &&
    (isTrueAlone(start) || !CONDITION.test(rest));
  const starts = Array.from(bare.matchAll(CLAUSE), ({ index }) => bare.slice(0, index)).filter((start) =>
    canEnd(start, bare.slice(start.length)),
  );
  return [subject, bare, ...terseFormsOf(bare), ...starts.toReversed()].find((form) => lengthOf(form) <= SUBJECT_LIMIT);
}

/** A few letters too many should not cost a sentence its condition. Each form is shorter than the one before. */
function terseFormsOf(subject: string): string[] {
  const contracted = subject.replace(/^do not /, "don't ");
  const withIf = contracted.replace(/ when (?=.* (is|are|has) )/, ' if ');
  return [contracted, withIf, withIf.replace(/( if .+) (?:is|are) (?=(?:not \w+|\w+ed|missing|empty)$)/, '$1 ')];
}

/** Whether a command stays true without the condition that came with it. */
export function isTrueAlone(command: string): boolean {
  const isQualified = CONDITION.test(command) || / other /.test(command);
  return !/^(do not|skip|stop) /.test(command) || HARM.test(command) || isQualified;
}

export function withoutArticles(sentence: string): string {
  return sentence.replace(/ (?:an?|the)(?= )/g, '');
}

export function isVerb(word: string): boolean {
  return VERBS.has(word);
}

/** Whether the word is a known verb as it stands after "it", such as "keeps". */
export function isThirdPerson(word: string): boolean {
  return /[^s]s$/.test(word) && !VERBS.has(word) && verbOf(word) !== undefined;
}

/** Whether a sentence may end after these words. */
export function isComplete(start: string, minWords = 2): boolean {
  const words = start.replace(/^do not /, '').split(' ');
  const isOpen = start.split('(').length !== start.split(')').length || start.split('"').length % 2 === 0;
  // A condition that is cut off before its verb is no condition. One such as "when moving items" has begun with it.
  const isHalfCondition = / (when|if|unless|while|that|which|whose|where|after|before|until) (?!\w+ing \S)/.test(start);
  // Such ends wait for the rest too: "both a", "completions, available" and "allow you to see".
  const isHalfPhrase = / both (?!.* and )|, \S+$| (you|users?) to \w+$/.test(start);
  const isDangling = DANGLING.test(words.at(-1) ?? '') && !/ being \w+ed$/.test(start);
  const isCutOff = isOpen || isHalfCondition || isHalfPhrase || isDangling;
  return words.length >= minWords && !isCutOff;
}

/** "keep" for "keeps", if it is a verb that we know. */
export function verbOf(word: string): string | undefined {
  const forms = [word, word.replace(/s$/, ''), word.replace(/es$/, ''), word.replace(/ies$/, 'y')];
  const known = forms.find((form) => VERBS.has(form.replace(/^(re|pre|auto)-/, ''))) ?? IRREGULAR.get(word);
  return known ?? (word.endsWith('ing') ? undefined : imperativeOf(word));
}
