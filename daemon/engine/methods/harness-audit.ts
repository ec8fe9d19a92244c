import { auditHarness, type HarnessReport } from '../../harness/audit.ts';
import { takeSurvey } from '../../harness/inventory.ts';
import type { Session } from '../session.ts';

export async function run(session: Session): Promise<HarnessReport> {
  return auditHarness(await takeSurvey(session));
}
