import { join } from 'node:path';
import { buildId } from '../../common/build.ts';
import { signatureOf } from '../../common/file-signature.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import type { Progress } from '../../common/protocol/messages.ts';
import { tidyUnchecked, type Verdict } from '../../common/reports/check.ts';
import { loadSettings } from '../../common/settings/load.ts';
import type { Settings } from '../../common/settings/schema.ts';
import { stateFolder } from '../../common/state-folder.ts';
import { FactStore } from '../../store/fact-store.ts';
import { Checker } from '../check/checker.ts';
import type { Tools } from '../check/tools.ts';
import { verdictOn, type Question } from '../check/verdict.ts';
import { absentAsUnchecked } from '../graph/facts/absent.ts';
import { FactCache } from '../graph/facts/fact-cache.ts';
import { FactMaker } from '../graph/facts/fact-maker.ts';
import { Languages } from '../graph/languages.ts';
import { RecordingDisk, NO_DISK } from '../repo/disk.ts';
import { Repository } from '../repo/repository.ts';
import { KeptVerdicts } from './kept-verdicts.ts';
import * as languages from './languages.ts';
import { PARSERS } from './parsers.ts';

export const LANGUAGES = new Languages(Object.values(languages));

/** All that is kept warm for one working tree. */
export class Session implements Tools {
  readonly languages = LANGUAGES;
  readonly repository: Repository;
  readonly store: FactStore;
  readonly facts: FactCache;
  readonly disk: RecordingDisk;
  settings: Settings;
  checker: Checker;
  /** The call that is being answered. */
  call = { askedAt: 0, signal: new AbortController().signal, onProgress: (_progress: Progress): void => {} };
  isFirstCall = true;
  private packs: string;
  private kept = new KeptVerdicts(LANGUAGES);

  /** Without `seesDisk`, installed packages and ignored files are not looked at. */
  constructor(
    readonly location: RepoLocation,
    private readonly seesDisk = true,
  ) {
    this.settings = loadSettings(location.root);
    this.repository = new Repository(location, (path) => LANGUAGES.readersOf(path).length > 0);
    this.store = new FactStore(join(stateFolder(location), 'facts.db'), buildId);
    this.facts = new FactCache(
      LANGUAGES,
      new FactMaker(location, this.repository.blobs, PARSERS, this.store),
      this.store,
    );
    this.disk = new RecordingDisk(location);
    this.packs = this.currentPacks();
    this.checker = this.newChecker();
  }

  /** Drops what rests on settings, installed packages, ignored files or absent blobs that have changed since, or on brief facts. */
  async revalidate(): Promise<void> {
    const settings = loadSettings(this.location.root);
    const packs = this.currentPacks();
    const mayHaveFetched = this.facts.hasMissed && packs !== this.packs;
    this.packs = packs;
    this.isFirstCall = false;
    const wasBrief = this.facts.requireWhole();
    if (
      this.disk.revalidate() === 'same' &&
      !wasBrief &&
      !mayHaveFetched &&
      JSON.stringify(settings) === JSON.stringify(this.settings)
    )
      return;
    await this.checker.close();
    this.settings = settings;
    this.checker = this.newChecker();
    this.kept = new KeptVerdicts(LANGUAGES);
  }

  /** The checker's verdict, which is kept for as long as the question stays the same. */
  async judge(question: Question, { retryPartial = false } = {}): Promise<Verdict> {
    // A caller that has waited through one budget already is not made to wait through another.
    const known = this.kept.find(question, retryPartial ? this.call.askedAt : 0);
    if (known) return known;
    const verdict = this.withAbsentFiles(await verdictOn(this.checker, question, this.call), question);
    return this.kept.add(question, verdict);
  }

  async close(): Promise<void> {
    await this.checker.close();
    this.disk.forget();
    this.repository.close();
    this.store.close();
  }

  /** Any file that a partial clone lacks may use what the change takes away. */
  private withAbsentFiles(verdict: Verdict, { base, candidate }: Question): Verdict {
    const absent = this.facts.absentIn(candidate);
    if (absent.length === 0 || !base.diff(candidate).some((path) => base.has(path) && LANGUAGES.of(path).length > 0))
      return verdict;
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
      disk: this.seesDisk ? this.disk : NO_DISK,
      languages: LANGUAGES,
      settings: this.settings,
    });
  }
}

/** Runs `work` in a session of its own. Old commits are judged without the disk, unless compilers need its packages. */
export async function withHistoryTools<T>(
  location: RepoLocation,
  types: boolean,
  work: (tools: Tools) => Promise<T>,
): Promise<T> {
  const session = new Session(location, types);
  try {
    return await PARSERS.keepingThreads(() => work(session));
  } finally {
    await session.close();
  }
}
