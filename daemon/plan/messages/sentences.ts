// Turns what somebody wrote about a change, such as a test's title, into a subject: imperative, and short enough.
import { lengthOf, SUBJECT_LIMIT } from '../../../common/messages/format.ts';
import { imperativeOf } from '../../../common/messages/verbs.ts';

/** Verbs that tell what software does. The lint has a shorter list, since a mistake there refuses a commit. */
const VERBS = new Set(
  `accept add allow append apply assign attach avoid await bail bind block build cache call cancel catch charge check clean
  clear clone close coerce collect compare compile compress compute convert copy count create decode dedupe default defer
  delete deprecate detect disable discard display drop emit enable encode enforce ensure escape exclude execute expand expose
  extract fail fall fetch fill filter find fire fix flush follow force format forward generate guard handle hide hoist honor
  honour hydrate ignore improve include infer inherit inject insert invoke keep leave limit load log maintain make mark match
  merge mount normalize omit override overwrite parse pass patch persist prefer preserve prevent print propagate provide read
  rebuild recognize recover redirect reduce refuse register reject release reload remove rename render replace report require
  reset resolve respect respond restore retain retry return reuse rewrite round run sanitize save select send serialize serve
  set show skip sort split start stop store strip support sync throw track transform treat trigger trim truncate unmount
  unwrap update use validate wait warn wrap write`.split(/\s+/),
);
const NEGATION = /^(?:should(?: not|n't| never)|must not|(?:does|do|will)(?: not|n't)|won't|never) /i;
const FILLER = /\b(?:correctly|properly|successfully|as expected|also|still|now|just) ?/gi;
/** Where a sentence may end early and still be true of the change, if less exact. */
const CLAUSE =
  / (?=(?:when|if|even|while|after|before|during|because|since|so|unless|without|with|for|in|inside|on|from|via|instead|and|but|that|which|by|as) )|, | \(| - |: |; /g;
const MIN_WORDS = 3;

/** The sentence as a command: "reject empty names" for "should reject…", "rejects…" or "Rejected…". */
export function commandOf(sentence: string): string | undefined {
  const text = tidied(sentence);
  const isDenied = NEGATION.test(text);
  const isExpected = isDenied || /^(should|must) /i.test(text);
  const [first = '', ...rest] = text
    .replace(NEGATION, '')
    .replace(/^(should|must) /i, '')
    .split(' ');
  const word = first.toLowerCase();
  if (rest.length === 0) return undefined;
  if (!isDenied && word === 'work')
    return /^(with|on|for|in) ./.test(rest.join(' ')) ? `support ${rest.slice(1).join(' ')}` : undefined;
  if (/^(be|have|work|get|equal|contain)$/.test(word)) return undefined;
  const verb = isExpected && /^[a-z-]+$/.test(word) && !word.endsWith('ly') ? word : verbOf(word);
  return verb && [...(isDenied ? ['do not'] : []), imperativeOf(verb) ?? verb, ...rest].join(' ');
}

/** Without what only a test or a changelog needs: marks, links, numbers of issues and words such as "correctly". */
export function tidied(sentence: string): string {
  return sentence
    .replace(/\[([^\]]*)\]\([^)]*\)/g, '$1')
    .replace(/\(?#\d+\)?:?|\*\*|`|\\/g, '')
    .replace(/\bw\/o\b/g, 'without')
    .replace(/\bw\/ /g, 'with ')
    .replace(FILLER, '')
    .replace(/\s+/g, ' ')
    .replace(/\. .*|[.:, ]+$/, '')
    .trim();
}

/** The longest form that fits a subject: whole, without articles, or up to the start of a clause. */
export function shortened(subject: string): string | undefined {
  const bare = subject.replace(/ (?:an?|the)(?= )/g, '');
  const starts = Array.from(bare.matchAll(CLAUSE), ({ index }) => bare.slice(0, index)).filter(isComplete);
  return [subject, bare, ...starts.toReversed()].find((form) => lengthOf(form) <= SUBJECT_LIMIT);
}

function isComplete(start: string): boolean {
  const words = start.replace(/^do not /, '').split(' ');
  const isOpen = start.split('(').length !== start.split(')').length || start.split('"').length % 2 === 0;
  const dangles =
    /^(is|are|was|be|not|no|to|of|and|or|even|only|when|if|with|for|in|on|that|from|by|as|but|used)$/.test(
      words.at(-1) ?? '',
    );
  // A condition that is cut off before its verb is no condition.
  return words.length >= MIN_WORDS && !isOpen && !dangles && !/ (when|if|unless|while) \S+( \S+)?$/.test(start);
}

function verbOf(word: string): string | undefined {
  const forms = [word, word.replace(/s$/, ''), word.replace(/es$/, ''), word.replace(/ies$/, 'y')];
  return forms.find((form) => VERBS.has(form)) ?? (word.endsWith('ing') ? undefined : imperativeOf(word));
}
