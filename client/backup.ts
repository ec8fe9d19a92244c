import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { listOf } from '../common/messages/format.ts';
import type { RepoLocation } from '../common/git/run.ts';
import { printable } from '../common/terminal-text.ts';
import { gitWrite, setEntries } from './git-write.ts';
import type { Difference } from './index-files.ts';

const BACKUP_REF = 'refs/intact/staged';
/** Staging needs no identity, so its backup must not either. */
const IDENTITY = ['-c', 'user.name=intact', '-c', 'user.email=intact@localhost'];

/** Keeps the staged versions that one command replaces as a commit under BACKUP_REF, whose reflog has earlier ones. */
export class Backup {
  readonly paths: string[] = [];
  private readonly entries = new Map<string, string | null>();

  constructor(private readonly location: RepoLocation) {}

  async keep(staged: Difference[], parent: string | null): Promise<void> {
    const endangered = staged.filter(({ fresh }) => fresh);
    if (endangered.length === 0) return;
    for (const { path, fresh } of endangered) this.entries.set(path, fresh);
    const folder = mkdtempSync(join(this.location.gitDir, 'intact-backup-'));
    const scratch = { location: this.location, index: join(folder, 'index') };
    try {
      await gitWrite(scratch, ['read-tree', '--no-recurse-submodules', parent ?? '--empty']);
      await setEntries(scratch, this.entries);
      const tree = (await gitWrite(scratch, ['write-tree'])).trim();
      const args = ['commit-tree', '--no-gpg-sign', ...(parent ? ['-p', parent] : []), '-m', 'what was staged', tree];
      const commit = (await gitWrite(scratch, [...IDENTITY, ...args])).trim();
      await gitWrite(scratch, ['update-ref', '--create-reflog', '-m', 'intact', BACKUP_REF, commit]);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
    this.paths.splice(0, Infinity, ...this.entries.keys());
  }
}

export function renderBackup(paths: string[]): string[] {
  return paths.length > 0 ? [printable(`What was staged of ${listOf(paths, 3)} is kept in ${BACKUP_REF}.`)] : [];
}
