import { IntactError } from '../common/errors.ts';
import { blobOf } from '../common/git/entry.ts';
import { git, splitNul } from '../common/git/run.ts';
import type { HunkFixReport, PartialFile } from '../common/reports/hunk-fix.ts';
import { Backup } from './backup.ts';
import { setEntries, stage, writeBlob, type GitTarget } from './git-write.ts';
import { headOf, indexFileOf, patiently, stagedAgainst } from './index-files.ts';

export type Staging = Pick<HunkFixReport, 'whole' | 'partial'>;

/** Returns the paths that were partly staged before. Their staged version may be in no other place. */
export async function stageFix(target: GitTarget, { whole, partial }: Staging): Promise<string[]> {
  const entries: [string, string][] = [];
  for (const file of partial) entries.push([file.path, await entryFor(target, file)]);
  const head = await headOf(target.location);
  const wanted = new Set([...whole, ...partial.map(({ path }) => path)]);
  const backup = new Backup(target.location);
  await backup.keep(
    (await stagedAgainst(target, head)).filter(({ path }) => wanted.has(path)),
    head,
  );
  await patiently(indexFileOf(target), async () => {
    if (whole.length > 0) await stage(target, whole);
    await setEntries(target, entries);
  });
  return backup.paths;
}

/** The file keeps the mode that it is staged with. */
async function entryFor(target: GitTarget, { path, over, content }: PartialFile): Promise<string> {
  const args = ['--literal-pathspecs', 'ls-files', '--stage', '-z', '--', path];
  const [mode, id] = splitNul(await git(target.location, args, { index: target.index }))[0]?.split(' ') ?? [];
  if (id !== blobOf(over))
    throw new IntactError(`${path} was staged anew meanwhile`, 'Run `intact fix --hunks` again.');
  return `${mode} ${await writeBlob(target, Buffer.from(content, 'base64'))}`;
}
