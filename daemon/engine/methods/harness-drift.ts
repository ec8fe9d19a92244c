import { z } from 'zod';
import type { DriftReport } from '../../../common/reports/harness.ts';
import { measureDrift } from '../../harness/drift.ts';
import type { Session } from '../session.ts';

const driftParams = z.object({ range: z.string() });

export function run(session: Session, params: unknown): Promise<DriftReport> {
  return measureDrift(session, driftParams.parse(params).range);
}
