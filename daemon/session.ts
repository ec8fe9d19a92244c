import { join } from 'node:path';
import { FactStore } from '../store/fact-store.ts';
import { buildId } from './build.ts';
import { Checker, type Question, type Verdict } from './check/checker.ts';
import { FactCache } from './facts/fact-cache.ts';
import { readingOf } from './languages/index.ts';
import { RecordingDisk } from './repo/disk.ts';
import type { RepoLocation } from './repo/git.ts';
import { Repository } from './repo/repository.ts';
import { loadSettings } from './settings/load.ts';
import type { Settings } from './settings/schema.ts';
import { stateFolder } from './state-folder.ts';

/** All that is kept warm for one working tree. */
export class Session {
  readonly repository: Repository;
  readonly store: FactStore;
  readonly facts: FactCache;
  readonly disk: RecordingDisk;
  settings: Settings;
  checker: Checker;
  private last?: { key: string; verdict: Verdict };

  constructor(readonly location: RepoLocation) {
    this.settings = loadSettings(location.root);
    this.repository = new Repository(location, (path) => readingOf(path) !== undefined);
    this.store = new FactStore(join(stateFolder(location), 'facts.db'), buildId);
    this.facts = new FactCache(this.repository.blobs, this.store);
    this.disk = new RecordingDisk(location);
    this.checker = this.newChecker();
  }

  /** Drops what rests on settings, installed packages or ignored files that have changed since. */
  async revalidate(): Promise<void> {
    const settings = loadSettings(this.location.root);
    if (this.disk.revalidate() === 'same' && JSON.stringify(settings) === JSON.stringify(this.settings)) return;
    await this.checker.close();
    this.settings = settings;
    this.checker = this.newChecker();
    this.last = undefined;
  }

  /** The checker's verdict, which is kept for as long as the question stays the same. */
  async judge(question: Question, { retryPartial = false } = {}): Promise<Verdict> {
    const { base, candidate, cure, otherParents = [], ...options } = question;
    const key = JSON.stringify([[base, candidate, cure, ...otherParents].map((snapshot) => snapshot.key), options]);
    if (this.last?.key !== key || (retryPartial && this.last.verdict.isPartial)) {
      this.last = { key, verdict: await this.checker.judge(question) };
    }
    return this.last.verdict;
  }

  async close(): Promise<void> {
    await this.checker.close();
    this.repository.close();
    this.store.close();
  }

  private newChecker(): Checker {
    return new Checker(this.facts, {
      root: this.location.root,
      blobs: this.repository.blobs,
      disk: this.disk,
      settings: this.settings,
    });
  }
}
