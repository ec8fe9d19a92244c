import type { Conventions } from '../../daemon/messages/conventions.ts';
import { loadConventions } from '../../daemon/messages/load-conventions.ts';
import type { Settings } from '../../daemon/settings/schema.ts';
import type { Context } from '../context.ts';

export interface Rules {
  settings: Settings;
  conventions: Conventions;
}

/** Read in this process: it takes less time than starting a daemon. */
export async function loadRules({ location }: Context): Promise<Rules> {
  const settings = (await import('../../daemon/settings/load.ts')).loadSettings(location.root);
  return { settings, conventions: await loadConventions(location.root, settings) };
}
