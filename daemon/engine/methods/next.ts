import { isRecord } from '../../../common/collections.ts';
import { readState } from '../../plan/pending.ts';
import { findNext } from '../../plan/next.ts';
import type { NextReport } from '../../../common/reports/plan.ts';
import type { Session } from '../session.ts';

export async function run({ repository, checker }: Session, params: unknown): Promise<NextReport> {
  const withDependants = isRecord(params) && params.dependants === true;
  return findNext(checker, repository.blobs, await readState(repository, params), withDependants);
}
