import { isSet } from '../../../common/protocol/params.ts';
import type { NextReport } from '../../../common/reports/plan.ts';
import { findNext } from '../../plan/next.ts';
import { readState } from '../../plan/pending.ts';
import type { Session } from '../session.ts';

export async function run({ repository, checker }: Session, params: unknown): Promise<NextReport> {
  const withDependants = isSet(params, 'dependants');
  return findNext(checker, repository.blobs, await readState(repository, params), withDependants);
}
