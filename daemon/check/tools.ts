import type { RepoLocation } from '../../common/git/run.ts';
import type { Settings } from '../../common/settings/schema.ts';
import type { FactCache } from '../graph/facts/fact-cache.ts';
import type { Languages } from '../graph/languages.ts';
import type { Disk } from '../repo/disk.ts';
import type { Repository } from '../repo/repository.ts';
import type { Checker } from './checker.ts';

/** What the engine hands to a feature such as the plan or the audit. */
export interface Tools {
  readonly location: RepoLocation;
  readonly settings: Settings;
  readonly languages: Languages;
  readonly repository: Repository;
  readonly disk: Disk;
  readonly facts: FactCache;
  readonly checker: Checker;
}
