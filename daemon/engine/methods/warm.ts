import { parserPool } from '../../graph/facts/parser-pool.ts';
import { languageOf } from '../languages.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import type { Session } from '../session.ts';

/** Few enough that a question which comes meanwhile hardly waits. */
const FILES_A_STEP = 400;

let warmedFor: Snapshot | undefined;

/** Does one step of the work that a later question would have to wait for. True when none is left. */
export function run(session: Session): Promise<boolean> {
  const { graph } = session.checker;
  if (!graph.link(FILES_A_STEP)) return Promise.resolve(false);
  if (warmedFor !== graph.base) {
    warmedFor = graph.base;
    session.saveLinks();
    for (const [path] of graph.base.entries()) {
      const language = languageOf(path);
      if (language) parserPool.keepWarm(language.name, path);
    }
  }
  return Promise.resolve(true);
}
