import { join } from 'node:path';
import { FactStore } from '../../store/fact-store.ts';
import { buildId } from '../../common/build.ts';
import { Checker, type Question, type Verdict } from '../check/checker.ts';
import { absentAsUnchecked } from '../graph/facts/absent.ts';
import { FactCache } from '../graph/facts/fact-cache.ts';
import { SavedLinks } from './saved-links.ts';
import { languageOf, readingOf } from './languages.ts';
import { RecordingDisk } from '../repo/disk.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import { Repository } from '../repo/repository.ts';
import { signatureOf } from '../repo/stamp.ts';
import { tidyUnchecked } from '../../common/reports/check.ts';
import { loadSettings } from '../../common/settings/load.ts';
import type { Settings } from '../../common/settings/schema.ts';
import { stateFolder } from '../../common/state-folder.ts';

/** All that is kept warm for one working tree. */
export class Session {
  readonly repository: Repository;
  readonly store: FactStore;
  readonly facts: FactCache;
  readonly disk: RecordingDisk;
  settings: Settings;
  checker: Checker;
  /** When the call that is being answered arrived. */
  askedAt = 0;
  private links: SavedLinks;
  private packs: string;
  private last?: { key: string; verdict: Verdict; at: number };

  constructor(readonly location: RepoLocation) {
    this.settings = loadSettings(location.root);
    this.repository = new Repository(location, (path) => readingOf(path) !== undefined);
    this.store = new FactStore(join(stateFolder(location), 'facts.db'), buildId);
    this.facts = new FactCache(this.repository.blobs, this.store);
    this.disk = new RecordingDisk(location);
    this.packs = this.currentPacks();
    this.checker = this.newChecker();
    this.links = new SavedLinks(this.checker.graph, this);
  }

  /** Drops what rests on settings, installed packages, ignored files or absent blobs that have changed since. */
  async revalidate(): Promise<void> {
    const settings = loadSettings(this.location.root);
    const packs = this.currentPacks();
    const mayHaveFetched = this.facts.hasMissed && packs !== this.packs;
    this.packs = packs;
    if (
      this.disk.revalidate() === 'same' &&
      !mayHaveFetched &&
      JSON.stringify(settings) === JSON.stringify(this.settings)
    )
      return;
    await this.checker.close();
    this.settings = settings;
    this.checker = this.newChecker();
    this.links = new SavedLinks(this.checker.graph, this);
    this.last = undefined;
  }

  /** The checker's verdict, which is kept for as long as the question stays the same. */
  async judge(question: Question, { retryPartial = false } = {}): Promise<Verdict> {
    const { base, candidate, cure, otherParents = [], ...options } = question;
    const key = JSON.stringify([[base, candidate, cure, ...otherParents].map((snapshot) => snapshot.key), options]);
    // A caller that has waited through one budget already is not made to wait through another.
    if (this.last?.key !== key || (retryPartial && this.last.verdict.isPartial && this.last.at < this.askedAt)) {
      await this.links.resume();
      const verdict = this.withAbsentFiles(await this.checker.judge(question), question);
      this.last = { key, verdict, at: performance.now() };
    }
    return this.last.verdict;
  }

  saveLinks(): void {
    if (!this.facts.hasMissed) this.links.save();
  }

  async close(): Promise<void> {
    this.saveLinks();
    await this.checker.close();
    this.repository.close();
    this.store.close();
  }

  /** Any file that a partial clone lacks may use what the change takes away. */
  private withAbsentFiles(verdict: Verdict, { base, candidate }: Question): Verdict {
    const absent = this.facts.absentIn(candidate);
    if (absent.length === 0 || !base.diff(candidate).some((path) => base.has(path) && languageOf(path))) return verdict;
    const unchecked = tidyUnchecked([...verdict.report.unchecked, ...absentAsUnchecked(absent)]);
    return { ...verdict, report: { ...verdict.report, unchecked } };
  }

  /** What a partial clone fetches arrives as a pack. */
  private currentPacks(): string {
    return signatureOf(join(this.location.commonDir, 'objects/pack'));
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
