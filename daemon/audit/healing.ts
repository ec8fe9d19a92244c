import type { History } from './history.ts';

export interface Healing {
  healedBy?: string;
  /** How many commits of the line of descent the answer rests on. It may be more than there are. */
  reach: number;
  /** The search was stopped at its limit, and can go on from `reach`. */
  isUnfinished?: boolean;
}

type IsHealed = (commit: string) => Promise<boolean>;

/**
 * Finds where a break ends by doubling and then halving along the line of descent. It looks at few commits however long
 * the break lasts, and at the same ones in every shard.
 */
export async function findHealing(
  history: History,
  broken: string,
  isHealed: IsHealed,
  { from = 0, limit = Infinity } = {},
): Promise<Healing> {
  for (let known = from, reach = Math.max(1, 2 * from); ; known = reach, reach *= 2) {
    const line = history.lineAfter(broken, reach);
    const last = line.slice(known).at(-1);
    if (last === undefined) return { reach };
    if (reach > limit) return { reach: known, isUnfinished: true };
    if (!(await isHealed(last))) continue;
    const healer = await firstHealed(line.slice(known), isHealed);
    return { healedBy: await insideMerges(history, broken, healer, isHealed), reach };
  }
}

/** The last of `line` is known to be healed. */
async function firstHealed(line: string[], isHealed: IsHealed): Promise<string> {
  let [failing, holding] = [-1, line.length - 1];
  while (holding - failing > 1) {
    const middle = (failing + holding) >> 1;
    if (await isHealed(line[middle] ?? '')) holding = middle;
    else failing = middle;
  }
  return line[holding] ?? '';
}

/** A merge often only brings the cure along, from a branch that has the break too. */
async function insideMerges(history: History, broken: string, healer: string, isHealed: IsHealed): Promise<string> {
  const parents = history.parentsOf(healer);
  if (parents.length < 2) return healer;
  const isDescendant = history.ancestry.descendsFrom(broken);
  const hasBreak = (commit: string): boolean => commit !== broken && isDescendant(commit);
  for (const parent of parents.filter(hasBreak)) {
    if (!(await isHealed(parent))) continue;
    const branch: string[] = [];
    for (let id: string | undefined = parent; id; id = history.parentsOf(id).find(hasBreak)) branch.push(id);
    return insideMerges(history, broken, await firstHealed(branch.toReversed(), isHealed), isHealed);
  }
  return healer;
}
