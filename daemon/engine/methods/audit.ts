import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { ENTRIES } from '../../../common/build.ts';
import { fromPayload } from '../../../common/errors.ts';
import type { RepoLocation } from '../../../common/git/run.ts';
import type { OnProgress, Response } from '../../../common/protocol/messages.ts';
import type { AuditQuery, AuditReport } from '../../../common/reports/audit.ts';
import { trace } from '../../../common/trace.ts';
import type { AuditOrder } from '../audit-thread.ts';

/**
 * What is worked out for one commit is garbage a few commits later. With four times the usual room for new objects, most
 * of it is gone before V8 has copied it. That room can only be set when a thread starts, so an audit has its own.
 */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 192 };

export function run(location: RepoLocation, query: AuditQuery, onProgress: OnProgress): Promise<AuditReport> {
  // Left alone, V8 lets a heap grow to four times what is in use before it collects, and an audit makes much garbage.
  setFlagsFromString('--heap-growing-percent=160');
  // Judging and parsing keep the cores busy, so threads that help with each small collection would only wait for one.
  setFlagsFromString('--no-parallel-scavenge');
  // Each full collection drops optimized code, and V8 makes it again sooner if it inlines less.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
  const workerData: AuditOrder = { location, query };
  return new Promise((resolve, reject) => {
    new Worker(ENTRIES.auditThread, { workerData, resourceLimits: RESOURCE_LIMITS })
      .on('message', (response: Response) => {
        if ('result' in response) resolve(response.result as AuditReport);
        else if ('error' in response) reject(fromPayload(response.error));
        else if ('trace' in response) trace(response.trace);
        else if (response.progress) onProgress(response.progress);
      })
      .on('error', reject)
      .on('exit', () => reject(new Error('the audit ended before its report was done')));
  });
}
