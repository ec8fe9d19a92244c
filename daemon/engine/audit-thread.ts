// The thread in which one audit runs. See methods/audit.ts for why it has one.
import { parentPort, workerData } from 'node:worker_threads';
import { IntactError, toPayload } from '../../common/errors.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import type { Response } from '../../common/protocol/messages.ts';
import type { AuditQuery } from '../../common/reports/audit.ts';
import { isDebugging, listenToTrace } from '../../common/trace.ts';
import { auditHistory } from '../audit/audit.ts';
import { withHistoryTools } from './session.ts';

export interface AuditOrder {
  location: RepoLocation;
  query: AuditQuery;
}

const { location, query } = workerData as AuditOrder;
const send = (response: Response): void => parentPort?.postMessage(response);

if (isDebugging()) listenToTrace((trace) => send({ trace }));
withHistoryTools(location, query.types ?? false, (tools) =>
  auditHistory(tools, query, (progress) => send({ progress })),
)
  .then((result) => send({ result }))
  .catch((error: unknown) => {
    // Any other error ends the thread, and so reaches the user as the bug that it is.
    if (!(error instanceof IntactError)) throw error;
    send({ error: toPayload(error) });
  });
