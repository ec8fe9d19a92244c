// Every unit starts as a topic of its own. The two topics with the best evidence are joined, and the new topic keeps
// the strongest clue of each kind that either had. That goes on until no two have enough. How much is enough depends
// on what they hold: a test or a page of docs is seldom work of its own, whereas code with its tests looks complete.
import { groupBy } from '../../../common/collections.ts';
import type { Edit } from '../edits.ts';
import type { Unit } from '../units.ts';
import { CLUES, type Clue, type Clues, type Evidence } from './evidence.ts';

const WEIGHTS: Record<Clue, number> = {
  needs: 6,
  staged: 5,
  sameEdit: 4,
  newNames: 3,
  theme: 3,
  words: 2,
  name: 2,
  nearby: 2,
  calls: 1.5,
  uses: 1,
  history: 1,
  comments: 1,
  file: 0.5,
  imports: 0.5,
  folder: 0.5,
  area: 0.5,
};

/** For joining code with what supports it, such as a test. That seldom lies in another package. */
const SUPPORT_WEIGHTS: Record<Clue, number> = { ...WEIGHTS, name: 3, words: 2.5, theme: 4, imports: 1.5, area: 1.5 };

/** The evidence that it takes to join code with a test or with another file, or to join any other two topics. */
const ENOUGH = { test: 0.5, file: 2.25, other: 3.5 };
const EXTRA = { ifBothTested: 1.5, ifOneStaged: 4, perDoubling: 0.5 };

/**
 * What is left of a test's clues to other code, once the test has gone to one piece of code. Otherwise a test file
 * would join all that it covers. Its words still count for something, but not where it lies.
 */
const SECOND_HAND: Clues = {
  needs: 0.8,
  staged: 1,
  sameEdit: 0.6,
  newNames: 0.8,
  words: 0.6,
  theme: 0.6,
  calls: 0.6,
  name: 0.3,
};
/** Joins are made in rounds, the best first. Evidence that differs by less than this falls into one round. */
const STEP = 0.25;
/** Joins with more evidence to spare than this are all made in the first round. */
const BEYOND_DOUBT = 8;

interface Topic {
  units: Unit[];
  hasCode: boolean;
  hasTests: boolean;
  isStaged: boolean;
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
  const topicOf = new Map([...topics].flatMap((topic) => topic.units.map((unit) => [unit, topic] as const)));
  return [...groupBy(units, (unit) => topicOf.get(unit)).values()];
}

function oneForEachUnit(units: readonly Unit[], evidence: Evidence, staged: ReadonlySet<Edit>): Set<Topic> {
  const topicOf = new Map<Edit, Topic>();
  for (const unit of units) {
    const topic: Topic = {
      units: [unit],
      hasCode: unit.edits.some(({ kind }) => kind === 'code'),
      hasTests: unit.edits.some(({ kind }) => kind === 'test'),
      isStaged: unit.edits.some((edit) => staged.has(edit)),
      neighbours: new Map(),
    };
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

/** By how much the evidence exceeds what these two need. */
function marginOf(a: Topic, b: Topic): number {
  const clues = a.neighbours.get(b) ?? {};
  const weights = a.hasCode === b.hasCode ? WEIGHTS : SUPPORT_WEIGHTS;
  // The theme is a sum over all pairs of edits, of which large topics have many.
  const theme = Math.min(1, (clues.theme ?? 0) / (a.units.length * b.units.length) ** 0.75);
  let weight = 0;
  for (const clue of CLUES) weight += weights[clue] * (clue === 'theme' ? theme : (clues[clue] ?? 0));
  return weight - enoughFor(a, b);
}

function enoughFor(a: Topic, b: Topic): number {
  const support = a.hasCode ? b : a;
  return (
    ENOUGH[a.hasCode === b.hasCode ? 'other' : support.hasTests ? 'test' : 'file'] +
    (a.hasTests && b.hasTests && (a.hasCode || b.hasCode) ? EXTRA.ifBothTested : 0) +
    (a.hasCode && b.hasCode && a.isStaged !== b.isStaged ? EXTRA.ifOneStaged : 0) +
    // Large topics share more by chance.
    EXTRA.perDoubling * Math.log2(Math.min(a.units.length, b.units.length))
  );
}

function connect(a: Topic, b: Topic, clues: Clues, shares?: Clues): void {
  if (a === b) return;
  const known = a.neighbours.get(b) ?? {};
  for (const clue of CLUES) {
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
  kept.hasTests ||= gone.hasTests;
  kept.isStaged ||= gone.isStaged;
  for (const [other, clues] of gone.neighbours) {
    other.neighbours.delete(gone);
    connect(kept, other, clues, kept.hasCode && other.hasCode && !gone.hasCode ? SECOND_HAND : undefined);
  }
  return gone;
}
