import type { RepoLocation } from '../../../common/git/run.ts';
import type { OnProgress } from '../../../common/protocol/messages.ts';
import type { AuditQuery, AuditReport } from '../../../common/reports/audit.ts';
import { auditHistory } from '../../audit/audit.ts';
import { withHistoryTools } from '../session.ts';

export function run(location: RepoLocation, query: AuditQuery, onProgress: OnProgress): Promise<AuditReport> {
  return withHistoryTools(location, query.types ?? false, (tools) => auditHistory(tools, query, onProgress));
}
