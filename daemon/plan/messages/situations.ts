// A title that is too long as a whole often ends in the situation that used to go wrong, and that makes a subject too:
// "handle the label being too long" for "does not send the parcel to the nearest depot when the label is too long".
import { lengthOf, SUBJECT_LIMIT } from '../../../common/messages/format.ts';
import { gerundOf, isThirdPerson, verbOf, withoutArticles } from './sentences.ts';

/** Behind "even", the condition is only the hardest of many cases. */
const CONDITION = /(?<! even) (?:when|if) (?!.* (?:when|if|and|or|but) )([^,()]+)$/;
/** These mean nothing without the part of the title that is left out. */
const NEEDS_MORE = /\b(it|its|they|their|them|there|this|that|one|none|no|true|false)\b/;
const GERUNDS = new Map(Object.entries({ is: 'being', are: 'being', was: 'being', has: 'having', have: 'having' }));
/** Verbs of things that happen, which no subject would begin with. */
const EVENT = /^(become|contain|exceed|exist|differ|overlap|expire|arrive|finish|time|disconnect|depend|point)e?s$/;
const MAX_THING_WORDS = 4;

export function situationIn(title: string): string | undefined {
  const condition = CONDITION.exec(title)?.[1] ?? '';
  const words = condition.split(' ');
  // A thing has a word at least, and in "the changes are lost" the verb is the later word.
  const isAfterThing = (at: number): boolean => at > 0 && !/^(an?|the)$/.test(words[at - 1] ?? '');
  const helper = words.findIndex((word, at) => isAfterThing(at) && GERUNDS.has(word));
  const at = helper >= 0 ? helper : words.findIndex((word, place) => isAfterThing(place) && gerundFor(word));
  if (at < 0 || at > MAX_THING_WORDS || NEEDS_MORE.test(condition) || /\w+ing$/.test(words[0] ?? '')) return undefined;
  const subject = `handle ${words.with(at, gerundFor(words[at] ?? '') ?? '').join(' ')}`
    .replace(' being not ', ' not being ')
    .replace(/ (being|having) (?=\w+ing\b(?<!missing|string|pending))/, ' ');
  return [subject, withoutArticles(subject)].find((form) => lengthOf(form) <= SUBJECT_LIMIT);
}

function gerundFor(word: string): string | undefined {
  const verb = isThirdPerson(word) ? verbOf(word) : EVENT.exec(word)?.[1];
  return GERUNDS.get(word) ?? (verb && gerundOf(verb));
}
