import { parentPort } from 'node:worker_threads';
import type { StoredFacts } from '../../../store/fact-store.ts';
import { remember } from '../../../common/collections.ts';
import { messageOf } from '../../../common/errors.ts';
import { readingOf } from '../../engine/languages.ts';
import type { Language } from '../language.ts';
import { decodeText } from '../../../common/text.ts';
import { HeapTrimmer } from './heap-trimmer.ts';
import { unreadable } from './unreadable.ts';

export interface ParseJob {
  path: string;
  /** Without content, the job only loads the parser for such a file. */
  content?: Uint8Array;
}

const trimmer = new HeapTrimmer();
const extractors = new Map<string, ReturnType<Language['loadExtractor']>>();

async function parse({ path, content }: ParseJob): Promise<StoredFacts> {
  const reading = readingOf(path);
  if (!reading) return unreadable('no language reads it');
  const extract = await remember(extractors, reading.language.name, () => reading.language.loadExtractor());
  const text = decodeText(content ?? new Uint8Array());
  // Source may hold a stray NUL in a string; video segments named .ts and encrypted blobs are full of them.
  if (text.startsWith('\0') || text.slice(0, 8000).split('\0').length > 8) return unreadable('it is not text');
  if (text.startsWith('version https://git-lfs.')) return unreadable('it is stored in Git LFS');
  try {
    const facts = await extract(text, reading.dialect);
    return { summary: JSON.stringify(facts.summary), declarations: JSON.stringify(facts.declarations) };
  } catch (error) {
    return unreadable(error instanceof RangeError ? 'it is nested too deeply' : messageOf(error));
  }
}

async function parseBatch(jobs: ParseJob[]): Promise<void> {
  const results: StoredFacts[] = [];
  for (const job of jobs) results.push(await parse(job));
  parentPort?.postMessage(results);
}

// Batches are answered in the order they came. A parser that fails to load ends the thread, which the pool reports.
let lastBatch = Promise.resolve();
parentPort?.on('message', (jobs: ParseJob[]) => {
  lastBatch = trimmer.after(lastBatch.then(() => parseBatch(jobs)));
});
