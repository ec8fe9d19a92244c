import { z } from 'zod';
import type { HarnessReport, DriftReport } from '../../../common/reports/harness.ts';
import { auditHarness } from '../../harness/audit.ts';
import { measureDrift } from '../../harness/drift.ts';
import { takeInventory } from '../../harness/inventory.ts';
import type { Session } from '../session.ts';

export const audit = {
  run: async (session: Session): Promise<HarnessReport> => auditHarness(await takeInventory(session)),
};

export const drift = {
  run: (session: Session, params: unknown): Promise<DriftReport> =>
    measureDrift(session, z.object({ range: z.string() }).parse(params).range),
};
