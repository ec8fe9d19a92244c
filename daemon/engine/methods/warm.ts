import type { Snapshot } from '../../repo/snapshot.ts';
import { LANGUAGES, PARSERS, type Session } from '../session.ts';

/** Few enough that a question which comes meanwhile hardly waits. */
const FILES_A_STEP = 400;

let warmedFor: Snapshot | undefined;

/** Does one step of the work that a later question would have to wait for. True when none is left. */
export function run(session: Session): Promise<boolean> {
  const { graph } = session.checker;
  if (!graph.link(FILES_A_STEP)) return Promise.resolve(false);
  if (warmedFor !== graph.base) {
    warmedFor = graph.base;
    for (const [path] of graph.base.entries()) {
      for (const language of LANGUAGES.of(path))
        PARSERS.keepWarm({ reader: language.name, dialect: language.dialectOf(path) ?? '' });
    }
  }
  return Promise.resolve(true);
}
