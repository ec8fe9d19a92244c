/**
 * Those of `ranked` that are needed for `cures` to hold, or undefined if all of them are not enough. The last item of
 * the shortest start of the list that cures is needed, and the rest of the cure lies before it. `mayNeedNone` says
 * whether it is worth asking about the empty list.
 */
export async function neededAmong<T>(
  ranked: T[],
  cures: (items: T[]) => Promise<boolean>,
  mayNeedNone: boolean,
): Promise<T[] | undefined> {
  const needed: T[] = [];
  let pool = ranked;
  const isEnough = async (): Promise<boolean> => (mayNeedNone || needed.length > 0) && cures(needed);
  while (!(await isEnough())) {
    const length = await shortestPrefix(pool.length, (count) => cures([...needed, ...pool.slice(0, count)]));
    const last = length === undefined ? undefined : pool[length - 1];
    if (last === undefined || length === undefined) return undefined;
    needed.push(last);
    pool = pool.slice(0, length - 1);
  }
  return needed;
}

/** The least count up to `limit` that `holds`, found by doubling and then halving, since it is usually small. */
async function shortestPrefix(limit: number, holds: (count: number) => Promise<boolean>): Promise<number | undefined> {
  let failing = 0;
  let holding = Math.min(1, limit);
  while (holding > failing && !(await holds(holding))) [failing, holding] = [holding, Math.min(2 * holding, limit)];
  if (holding === failing) return undefined;
  while (holding - failing > 1) {
    const middle = (failing + holding) >> 1;
    if (await holds(middle)) holding = middle;
    else failing = middle;
  }
  return holding;
}
