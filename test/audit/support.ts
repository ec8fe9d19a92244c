import { onTestFinished } from 'vitest';
import { auditHistory } from '../../dist/daemon/audit/audit.js';
import { withHistoryTools } from '../../dist/daemon/engine/session.js';
import { locateRepository } from '../../dist/common/git/locate.js';
import { defaults } from '../support/fixtures.ts';
import { Sandbox, type Files } from '../support/sandbox.ts';

/** A repository with the default project, then one commit for each entry, whose key is its subject. */
export function history(commits: Record<string, Files> = {}, base: Files = {}) {
  const box = new Sandbox();
  onTestFinished(() => box.dispose());
  box.commit({ ...defaults, ...base });
  for (const [subject, files] of Object.entries(commits)) box.commit(files, subject);
  return box;
}

/** Audits in this thread, which loads the parser once for all tests of a file. */
export async function audit(root: string, options: any = {}) {
  let judged = 0;
  const onProgress = ({ task, total }) => task === 'Auditing' && (judged = total);
  const report = await withHistoryTools(await locateRepository(root), options.types ?? false, (tools) =>
    auditHistory(tools, options, options.onProgress ?? onProgress),
  );
  return { report, judged, breaks: breaksOf(report) };
}

/** The subject of each broken commit, with that of its healer. */
export function breaksOf({ commits }) {
  const subjectOf = (id) => commits.find(({ commit }) => commit === id)?.subject ?? null;
  const broken = commits.filter(({ verdict }) => verdict === 'broken');
  return Object.fromEntries(broken.map(({ subject, healedBy }) => [subject, subjectOf(healedBy)]));
}

export const filler = (count: number, name = 'filler') =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [`${name} ${at}`, { [`${name}.ts`]: `export const n = ${at};\n` }]),
  );
