import type { RepoLocation } from '../../../common/git/run.ts';
import type { ParamsOf } from '../../../common/protocol/methods.ts';
import { LANGUAGES } from '../session.ts';

export function run(_location: RepoLocation, { paths }: ParamsOf<'lockfiles'>): Promise<string[]> {
  return Promise.resolve(paths.filter((path) => LANGUAGES.kinds.kindOf(path) === 'lockfile'));
}
