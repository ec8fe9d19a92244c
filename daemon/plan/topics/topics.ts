// Every unit starts as a topic of its own. The two topics with the best evidence are joined, and the new topic keeps
// the strongest clue of each kind that either had. That goes on until no two have enough. How much is enough depends
// on what they hold: a test or a page of docs is seldom work of its own, whereas code with its tests looks complete.
import { groupBy } from '../../../common/collections.ts';
import { codeLines, STRING, TRAILING_COMMENT } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { isChangeset, noteIn } from '../notes.ts';
import type { Unit } from '../units.ts';
import { cluesIn, type Clues } from './clues.ts';
import type { Evidence } from './evidence.ts';
import { addTraits, marginBetween, traitsOf, type Traits } from './weights.ts';

/**
 * What is left of a test's clues to other code, once the test has gone to one piece of code. Otherwise a test file
 * would join all that it covers. Its words still count for something, but not where it lies.
 */
const SECOND_HAND: Clues = {
  needs: 0.8,
  announces: 1,
  staged: 1,
  sameEdit: 0.6,
  newNames: 0.8,
  sameNames: 0.6,
  mentions: 0.6,
  words: 0.6,
  theme: 0.6,
  calls: 0.6,
  name: 0.3,
};
/** Joins are made in rounds, the best first. Evidence that differs by less than this falls into one round. */
const STEP = 0.25;
/** Joins with more evidence to spare than this are all made in the first round. */
const BEYOND_DOUBT = 8;

interface Topic extends Traits {
  units: Unit[];
  neighbours: Map<Topic, Clues>;
}

/** The units of each piece of work, in the order of `units`. */
export function findTopics(units: readonly Unit[], evidence: Evidence, staged: ReadonlySet<Edit>): Unit[][] {
  const topics = oneForEachUnit(units, evidence, staged);
  for (let joins = bestJoins(topics); joins[0]; joins = bestJoins(topics)) {
    const level = Math.max(0, Math.min(joins[0].margin, BEYOND_DOUBT) - STEP);
    for (const { a, b } of joins)
      if (topics.has(a) && topics.has(b) && marginOf(a, b) >= level) topics.delete(join(a, b));
  }
  for (const topic of topics) {
    const cause =
      !topic.hasCode &&
      topic.units.every(({ edits }) => edits.every((edit) => onlyExpectsOtherValues(edit) || isChangeset(edit))) &&
      likeliestCause(topic, topics);
    if (cause) topics.delete(join(cause, topic));
  }
  const topicOf = new Map([...topics].flatMap((topic) => topic.units.map((unit) => [unit, topic] as const)));
  return [...groupBy(units, (unit) => topicOf.get(unit)).values()];
}

/** A test that changes in nothing else follows some change of code, however little shows which. */
function onlyExpectsOtherValues({ kind, status, path, before, after }: Edit): boolean {
  if (kind !== 'test' || status !== 'changed') return false;
  const [old = [], fresh = []] = [before, after].map((version) =>
    codeLines(version).map(({ text }) => text.replace(TRAILING_COMMENT, '')),
  );
  const bare = (lines: string[]): string =>
    lines
      .join()
      .replace(STRING, '')
      .replace(/\b\d[\d._]*/g, '');
  const isExpectation = (line: string): boolean => /\b(expect|assert|require\.|to[A-Z])/.test(line);
  return (
    path.endsWith('.snap') || (old.join() !== fresh.join() && fresh.every(isExpectation) && bare(old) === bare(fresh))
  );
}

/** The code with the best evidence, or without any evidence the largest. */
function likeliestCause(test: Topic, topics: ReadonlySet<Topic>): Topic | undefined {
  const editsOf = ({ units }: Topic): Edit[] => units.flatMap(({ edits }) => edits);
  const mayBeCause = (topic: Topic): boolean =>
    !test.hasChangeset || noteIn(editsOf(test), editsOf(topic)) !== undefined;
  const code = [...topics].filter((topic) => topic.hasCode && !topic.isCommentOnly && mayBeCause(topic));
  return code.toSorted((a, b) => marginOf(b, test) - marginOf(a, test) || b.size - a.size)[0];
}

function oneForEachUnit(units: readonly Unit[], evidence: Evidence, staged: ReadonlySet<Edit>): Set<Topic> {
  const topicOf = new Map<Edit, Topic>();
  for (const unit of units) {
    const topic: Topic = { ...traitsOf(unit, staged), units: [unit], neighbours: new Map() };
    for (const edit of unit.edits) topicOf.set(edit, topic);
  }
  for (const [edit, others] of evidence.pairs) {
    for (const [other, clues] of others) {
      const [a, b] = [topicOf.get(edit), topicOf.get(other)];
      if (a && b) connect(a, b, clues);
    }
  }
  return new Set(topicOf.values());
}

function bestJoins(topics: ReadonlySet<Topic>): { a: Topic; b: Topic; margin: number }[] {
  const joins = [];
  const seen = new Set<Topic>();
  for (const a of topics) {
    seen.add(a);
    for (const b of a.neighbours.keys()) {
      const margin = seen.has(b) ? -1 : marginOf(a, b);
      if (margin >= 0) joins.push({ a, b, margin });
    }
  }
  return joins.toSorted((x, y) => y.margin - x.margin);
}

function marginOf(a: Topic, b: Topic): number {
  return marginBetween(a, b, a.neighbours.get(b) ?? {});
}

function connect(a: Topic, b: Topic, clues: Clues, shares?: Clues): void {
  if (a === b) return;
  const known = a.neighbours.get(b) ?? {};
  for (const clue of cluesIn(clues)) {
    const strength = (shares ? (shares[clue] ?? 0) : 1) * (clues[clue] ?? 0);
    known[clue] = clue === 'theme' ? (known[clue] ?? 0) + strength : Math.max(known[clue] ?? 0, strength);
  }
  a.neighbours.set(b, known);
  b.neighbours.set(a, known);
}

/** Moves one topic into the other, and returns the one that is no more. Code stays put, or else the busier one. */
function join(a: Topic, b: Topic): Topic {
  const keepsFirst = a.hasCode === b.hasCode ? a.neighbours.size >= b.neighbours.size : a.hasCode;
  const [kept, gone] = keepsFirst ? [a, b] : [b, a];
  for (const unit of gone.units) kept.units.push(unit);
  addTraits(kept, gone);
  for (const [other, clues] of gone.neighbours) {
    other.neighbours.delete(gone);
    connect(kept, other, clues, kept.hasCode && other.hasCode && !gone.hasCode ? SECOND_HAND : undefined);
  }
  return gone;
}
