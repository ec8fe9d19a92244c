import type { CheckReport } from '../../../common/reports/check.ts';
import type { Session } from '../session.ts';
import { run as verdict } from './verdict.ts';

export { begin } from './verdict.ts';

export async function run(session: Session, params: unknown): Promise<CheckReport> {
  return (await verdict(session, params)).report;
}
