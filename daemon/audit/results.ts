import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { AuditStore } from '../../store/audit-store.ts';
import { buildId } from '../../common/build.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import type { Settings } from '../../common/settings/schema.ts';
import { stateFolder } from '../../common/state-folder.ts';
import type { History } from './history.ts';
import type { Outcome } from '../../common/reports/audit.ts';

/** What npm, pnpm and Yarn rewrite at each install. */
const INSTALL_MARKS = ['.', '.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml'];

export function digest(...parts: unknown[]): string {
  return createHash('sha1').update(JSON.stringify(parts)).digest('hex');
}

/** All that alters a result besides the commits, and is the same on every machine. */
export function setupOf(settings: Settings, types: boolean): string {
  return digest(buildId, settings, types);
}

/** The outcomes of earlier runs that still hold in this history. */
export class Results {
  private readonly store: AuditStore;

  constructor(
    location: RepoLocation,
    settings: Settings,
    types: boolean,
    private readonly history: History,
  ) {
    const installedAt = (mark: string): number | undefined =>
      statSync(join(location.root, 'node_modules', mark), { throwIfNoEntry: false })?.mtimeMs;
    const setup = digest(setupOf(settings, types), types && INSTALL_MARKS.map(installedAt));
    this.store = new AuditStore(join(stateFolder(location), 'audit.db'), setup);
  }

  get(commit: string): Outcome | undefined {
    const stored = this.store.get(commit);
    const holds = stored && stored.basis === this.basis(commit, stored.reach, stored.outcome);
    return holds ? (JSON.parse(stored.outcome) as Outcome) : undefined;
  }

  put(commit: string, reach: number, result: Outcome): void {
    const outcome = JSON.stringify(result);
    this.store.put(commit, { reach, outcome, basis: this.basis(commit, reach, outcome) });
  }

  close(): void {
    this.store.close();
  }

  /** Grafts can change a commit's parents, and SQLite does not notice damage inside a value. */
  private basis(commit: string, reach: number, outcome: string): string {
    return digest(this.history.parentsOf(commit), this.history.lineAfter(commit, reach), outcome);
  }
}
