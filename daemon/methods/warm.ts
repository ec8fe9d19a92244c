import { parserPool } from '../facts/parser-pool.ts';
import { languageOf } from '../languages/index.ts';
import type { Session } from '../session.ts';

/** Loads the parsers that this repository needs, before an edit has to wait for them. */
export async function run(session: Session): Promise<null> {
  const head = await session.repository.resolve('HEAD');
  for (const path of head ? (await session.repository.commit(head)).paths() : []) {
    const language = languageOf(path);
    if (language) parserPool.keepWarm(language.name, path);
  }
  return null;
}
