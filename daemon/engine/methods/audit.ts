import { setFlagsFromString } from 'node:v8';
import type { RepoLocation } from '../../../common/git/run.ts';
import type { OnProgress } from '../../../common/protocol/messages.ts';
import type { AuditQuery, AuditReport } from '../../../common/reports/audit.ts';
import { auditHistory } from '../../audit/audit.ts';
import { withHistoryTools } from '../session.ts';

export function run(location: RepoLocation, query: AuditQuery, onProgress: OnProgress): Promise<AuditReport> {
  // Left alone, V8 lets a heap grow to four times what is in use before it collects, and an audit makes much garbage.
  setFlagsFromString('--heap-growing-percent=160');
  // Judging and parsing keep the cores busy, so threads that help with each small collection would only wait for one.
  setFlagsFromString('--no-parallel-scavenge');
  // Each full collection drops optimized code, and V8 makes it again sooner if it inlines less.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
  return withHistoryTools(location, query.types ?? false, (tools) => auditHistory(tools, query, onProgress));
}
