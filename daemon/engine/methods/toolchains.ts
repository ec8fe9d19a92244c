import type { RepoLocation } from '../../../common/git/run.ts';
import type { Diagnosis } from '../../../common/reports/doctor.ts';
import { LANGUAGES } from '../session.ts';

export async function run(location: RepoLocation): Promise<Diagnosis[]> {
  const toolchains = await Promise.all(LANGUAGES.all.map(async (language) => language.examineToolchain?.(location)));
  return toolchains.flatMap((checks) => checks ?? []);
}
