import type { Conventions } from '../../common/messages/conventions.ts';
import { loadConventions } from '../../common/messages/load-conventions.ts';
import type { Settings } from '../../common/settings/schema.ts';
import type { Context } from '../context.ts';

export interface Rules {
  settings: Settings;
  conventions: Conventions;
}

/** Read in this process: it takes less time than starting a daemon. */
export async function loadRules({ location }: Context): Promise<Rules> {
  const settings = (await import('../../common/settings/load.ts')).loadSettings(location.root);
  return { settings, conventions: await loadConventions(location.root, settings) };
}
