// Every unit starts as a topic of its own. The two topics with the best evidence are joined, and the new topic keeps
// the strongest clue of each kind that either had. That goes on until no two have enough. How much is enough depends
// on what they hold: a test or a page of docs is seldom work of its own, whereas code with its tests looks complete.
import type { Edit } from '../edits.ts';
import type { Unit } from '../units.ts';
import type { Clue, Clues, Evidence } from './evidence.ts';

export const WEIGHTS: Record<Clue, number> = {
  needs: 6,
  calls: 1.5,
  uses: 0.5,
  imports: 0.5,
  file: 2,
  testFile: 1,
  nearby: 1,
  name: 1.5,
  folder: 0.5,
  area: 0.5,
  newNames: 3,
  words: 3,
  sameEdit: 3,
  history: 1,
  staged: 5,
};

export const ENOUGH = {
  withoutCode: 1,
  neitherCode: 3,
  code: 3.5,
  tested: 1.5,
  untested: 0,
  size: 0.5,
  stagedApart: 3,
  addition: 0,
};

/** Joins are made in rounds, the best first. Evidence that differs by less than this falls into one round. */
const STEP = 0.25;

interface Topic {
  units: Unit[];
  code: number;
  tests: number;
  staged: number;
  neighbours: Map<Topic, Clues>;
}

/** The units of each piece of work, in the order of `units`. */
export function findTopics(units: readonly Unit[], evidence: Evidence, staged: ReadonlySet<Edit>): Unit[][] {
  const topicOf = new Map<Edit, Topic>();
  const topics = new Set<Topic>();
  for (const unit of units) {
    const count = (test: (edit: Edit) => boolean): number => Number(unit.edits.some(test));
    const topic: Topic = {
      units: [unit],
      code: count(({ kind }) => kind === 'code'),
      tests: count(({ kind }) => kind === 'test'),
      staged: count((edit) => staged.has(edit)),
      neighbours: new Map(),
    };
    topics.add(topic);
    for (const edit of unit.edits) topicOf.set(edit, topic);
  }
  for (const [edit, others] of evidence.pairs) {
    for (const [other, clues] of others) {
      const [a, b] = [topicOf.get(edit), topicOf.get(other)];
      if (a && b) connect(a, b, clues);
    }
  }
  for (let joins = bestJoins(topics); joins.length > 0; joins = bestJoins(topics)) {
    const level = Math.max(0, Math.min(joins[0]?.margin ?? 0, 8) - STEP);
    for (const { a, b } of joins)
      if (topics.has(a) && topics.has(b) && marginOf(a, b) >= level) topics.delete(join(a, b));
  }
  const places = new Map(units.map((unit, at) => [unit, at]));
  const byPlace = (a: Unit | undefined, b: Unit | undefined): number =>
    ((a && places.get(a)) ?? 0) - ((b && places.get(b)) ?? 0);
  return Array.from(topics, (topic) => topic.units.toSorted(byPlace)).toSorted(([a], [b]) => byPlace(a, b));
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
  let weight = 0;
  for (const clue in clues) weight += WEIGHTS[clue as Clue] * (clues[clue as Clue] ?? 0);
  return weight - enoughFor(a, b);
}

function enoughFor(a: Topic, b: Topic): number {
  const size = ENOUGH.size * Math.log2(Math.min(a.units.length, b.units.length));
  if (!a.code && !b.code) return ENOUGH.neitherCode + size;
  if (!a.code || !b.code) return ENOUGH.withoutCode + size + (a.tests && b.tests ? ENOUGH.addition : 0);
  const apart = !a.staged !== !b.staged ? ENOUGH.stagedApart : 0;
  return ENOUGH.code + size + apart + (a.tests && b.tests ? ENOUGH.tested : !a.tests && !b.tests ? ENOUGH.untested : 0);
}

function connect(a: Topic, b: Topic, clues: Clues): void {
  if (a === b) return;
  const known = a.neighbours.get(b) ?? {};
  for (const clue in clues) known[clue as Clue] = Math.max(known[clue as Clue] ?? 0, clues[clue as Clue] ?? 0);
  a.neighbours.set(b, known);
  b.neighbours.set(a, known);
}

/** Moves the topic with fewer neighbours into the other, and returns the one that is no more. */
function join(a: Topic, b: Topic): Topic {
  const [kept, gone] = a.neighbours.size < b.neighbours.size ? [b, a] : [a, b];
  for (const unit of gone.units) kept.units.push(unit);
  kept.code += gone.code;
  kept.tests += gone.tests;
  kept.staged += gone.staged;
  for (const [other, clues] of gone.neighbours) {
    other.neighbours.delete(gone);
    connect(kept, other, clues);
  }
  return gone;
}
