// Hooks that are declared in git's config, as hook.NAME.command and hook.NAME.event. Git runs them before the script
// in the hooks folder, whatever core.hooksPath says.
import { git, splitNul, type RepoLocation } from '../common/git/run.ts';
import { gitVersion, isAtLeast } from '../common/git/version.ts';

const FIRST_GIT = '2.54';
/** From this version on, hook.EVENT.enabled turns off all the declared hooks of an event. */
const FIRST_GIT_WITH_EVENT_SWITCH = '2.55';

export interface DeclaredHook {
  name: string;
  event: string;
  command: string;
  /** Why git does not run it, if it does not. */
  obstacle?: string;
}

export async function declaredHooks(repo: RepoLocation): Promise<DeclaredHook[]> {
  const [settings, switches] = await Promise.all([
    settingsLike(repo, '^hook\\..+\\.(command|event)$'),
    // Git fails on a value that is no boolean, where its hooks pass over it.
    settingsLike(repo, '^hook\\..+\\.enabled$', '--type=bool').catch(() => []),
  ]);
  if (settings.length === 0) return [];
  const version = await gitVersion(repo);
  // The last value of a key wins.
  const values = new Map([...settings, ...switches]);

  const obstacleOf = (name: string, event: string): string | undefined => {
    if (!isAtLeast(version, FIRST_GIT)) return `git ${version} ignores it (${FIRST_GIT} is the first to run it)`;
    const names = isAtLeast(version, FIRST_GIT_WITH_EVENT_SWITCH) ? [name, event] : [name];
    const off = names.map((each) => `hook.${each}.enabled`).find((key) => values.get(key) === 'false');
    return off && `${off} is false`;
  };
  return [...values].flatMap(([key, command]) => {
    const name = /^hook\.(.+)\.command$/.exec(key)?.[1];
    if (name === undefined) return [];
    const events = settings.filter(([other]) => other === `hook.${name}.event`).map(([, event]) => event);
    // An empty value clears the events before it.
    return events
      .slice(events.lastIndexOf('') + 1)
      .map((event) => ({ name, event, command, obstacle: obstacleOf(name, event) }));
  });
}

async function settingsLike(repo: RepoLocation, pattern: string, ...flags: string[]): Promise<[string, string][]> {
  const output = await git(repo, ['config', '-z', ...flags, '--get-regexp', pattern], { okCodes: [1] });
  return splitNul(output).map((setting) => {
    const [key = '', ...lines] = setting.split('\n');
    return [key, lines.join('\n')];
  });
}
