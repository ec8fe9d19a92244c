import { compareText, groupBy, sortedUnique } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import { git } from '../../common/git/run.ts';
import type { DriftReport, PackageUse, ExportDrift } from '../../common/reports/harness.ts';
import type { Tools } from '../check/tools.ts';
import type { View } from '../graph/view.ts';
import { findRenames } from '../repo/renames.ts';
import { driftByArea } from './area-drift.ts';

const HINT = 'Pass two commits as A..B, such as v1.0..HEAD.';

export async function measureDrift(tools: Tools, range: string): Promise<DriftReport> {
  const { repository, checker } = tools;
  const [from, to] = await endsOf(range, tools);
  const before = await checker.graph.moveTo(await repository.commit(from));
  const after = await checker.graph.view(await repository.commit(to));
  const changed = before.snapshot.diff(after.snapshot);
  const renames = await findRenames(before.snapshot, after.snapshot, repository.blobs);
  const oldNames = new Map(Array.from(renames, ([old, path]) => [path, old]));
  const current = changed.filter((path) => !renames.has(path));

  const exports = current
    .map((file) => exportDrift(file, before.exports(oldNames.get(file) ?? file), after.exports(file)))
    .filter(({ added, removed, changed: altered }) => added.length + removed.length + altered.length > 0);
  return {
    schema: 1,
    from,
    to,
    files: {
      added: current.filter((path) => !before.snapshot.has(path) && !oldNames.has(path)),
      removed: current.filter((path) => !after.snapshot.has(path)),
      modified: current.filter((path) => before.snapshot.has(path) && after.snapshot.has(path)),
      renamed: Array.from(renames, ([old, path]) => ({ from: old, to: path })).toSorted((a, b) =>
        compareText(a.to, b.to),
      ),
    },
    packages: { added: packagesOnlyIn(after, before, changed), removed: packagesOnlyIn(before, after, changed) },
    exports,
    areas: await driftByArea(tools, {
      from,
      to,
      before: before.snapshot,
      after: after.snapshot,
      changed: current,
      exports,
    }),
  };
}

/** As in `git diff`: an end that is left out is HEAD, and three dots start from the common ancestor. */
async function endsOf(range: string, { repository, location }: Tools): Promise<[string, string]> {
  const [, first = range, dots, second] = /^(.*?)(\.{2,3})(.*)$/.exec(range) ?? [];
  const resolve = async (name: string): Promise<string> => {
    const id = await repository.resolve(name);
    if (!id) throw new IntactError(`"${name}" is not a commit of this clone`, HINT);
    return id;
  };
  const from = await resolve(first || 'HEAD');
  const to = await resolve(second || 'HEAD');
  if (dots !== '...') return [from, to];
  const ancestor = (await git(location, ['merge-base', from, to], { okCodes: [1] })).trim();
  if (!ancestor) throw new IntactError(`the ends of ${range} have no common ancestor`, HINT);
  return [ancestor, to];
}

function packagesOnlyIn(view: View, other: View, changed: readonly string[]): PackageUse[] {
  const uses = changed.flatMap((file) => view.packageImports(file).map(({ name }) => ({ name, file })));
  const byName = groupBy(uses, ({ name }) => name);
  for (const path of other.snapshot.paths()) {
    if (byName.size === 0) break;
    for (const { name } of other.packageImports(path)) byName.delete(name);
  }
  return sortedUnique(byName.keys()).map((name) => ({
    name,
    files: sortedUnique((byName.get(name) ?? []).map(({ file }) => file)),
  }));
}

function exportDrift(file: string, before: Map<string, unknown>, after: Map<string, unknown>): ExportDrift {
  const names = sortedUnique([...before.keys(), ...after.keys()]);
  return {
    file,
    added: names.filter((name) => !before.has(name)),
    removed: names.filter((name) => !after.has(name)),
    changed: names.filter((name) => before.has(name) && after.has(name) && before.get(name) !== after.get(name)),
  };
}
