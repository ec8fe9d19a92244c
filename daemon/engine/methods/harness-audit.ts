import type { HarnessReport } from '../../../common/reports/harness.ts';
import { auditHarness } from '../../harness/audit.ts';
import { takeInventory } from '../../harness/inventory.ts';
import type { Session } from '../session.ts';

export async function run(session: Session): Promise<HarnessReport> {
  return auditHarness(await takeInventory(session));
}
