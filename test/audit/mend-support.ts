import { applyMending } from '../../dist/client/mend/apply.js';
import { reportAfter, reportOn } from '../../dist/client/mend/report.js';
import { undoMend } from '../../dist/client/mend/undo.js';
import { locateRepository } from '../../dist/common/git/locate.js';
import { Engine } from '../../dist/daemon/engine/engine.js';
import { diskOf, head, indexOf } from '../plan/support.ts';
import type { Sandbox } from '../support/sandbox.ts';

/** Works out a mend in this process, which loads the parser once for all tests of a file. `apply` makes it. */
export async function planMend(box: Sandbox, { revisions = [] as string[], types = false } = {}) {
  const location = await locateRepository(box.root);
  const mending = await new Engine(location).callHere('mend', { revisions, types });
  const report = reportOn(mending, []);
  const apply = async () => {
    if (report.status === 'unchanged') return report;
    const applied = await asUser(box, () => applyMending({ location, index: undefined }, 'refs/heads/main', mending));
    return reportAfter(report, applied);
  };
  return { report, apply };
}

export async function mend(box: Sandbox, options = {}) {
  return (await planMend(box, options)).apply();
}

export async function undo(box: Sandbox) {
  const location = await locateRepository(box.root);
  return asUser(box, () => undoMend({ location, index: undefined }));
}

/** Git writes with the environment of the process, so that becomes the sandbox's for a while. */
export async function asUser<T>(box: Sandbox, work: () => Promise<T>): Promise<T> {
  const own = process.env;
  process.env = { ...box.env };
  try {
    return await work();
  } finally {
    process.env = own;
  }
}

/** Each commit after the first, oldest first, as its subject and the files that it changes. */
export function seriesOf(box: Sandbox): string[] {
  const commits = box.git('log', '--reverse', '--format=%x00%s:', '--name-only', '--no-renames').split('\0').slice(2);
  return commits.map((text) => text.trim().split(/\n+/).join(' '));
}

export const stateOf = (box: Sandbox) => [head(box), indexOf(box), diskOf(box)];
