import type { StoredFacts } from '../../../store/fact-store.ts';

/** Facts for a blob that could not be read: its summary is the reason, a string where others have an object. */
export function unreadable(reason: string): StoredFacts {
  return { summary: JSON.stringify(reason), declarations: '[]' };
}
