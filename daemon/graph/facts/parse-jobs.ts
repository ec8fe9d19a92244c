import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { remember } from '../../../common/collections.ts';
import { messageOf } from '../../../common/errors.ts';
import { decodeText } from '../../../common/text.ts';
import type { StoredFacts } from '../../../store/fact-store.ts';
import type { Reader, Extractor } from '../language.ts';
import type { Languages } from '../languages.ts';
import { isEncrypted } from './encrypted.ts';
import { HeapTrimmer } from './heap-trimmer.ts';
import { LEFT_OUT } from './loaded-facts.ts';
import { unreadable } from './unreadable.ts';

export interface ParseJob {
  /** The name of a language. */
  reader: string;
  dialect: string;
  /** See `Extractor`. */
  mayBeBrief?: boolean;
  /** Without content, the job only loads the parser. */
  content?: Uint8Array;
}

export interface ParseBatch {
  jobs: ParseJob[];
  /** Further batches will follow, so a pause is no reason to give memory back. That also throws optimized code away. */
  isMoreComing: boolean;
  /** The root of a repository whose files will follow. The parsers of the manifests there are loaded meanwhile. */
  expectedRoot?: string;
}

const extractors = new Map<Reader, Promise<Extractor>>();

function extractorOf(reader: Reader): Promise<Extractor> {
  return remember(extractors, reader, () => reader.loadExtractor());
}

function languagesAt(root: string, { all }: Languages): Reader[] {
  return all.filter(({ files }) => Object.keys(files?.manifests ?? {}).some((name) => existsSync(join(root, name))));
}

async function parse(
  languages: Languages,
  { reader: name, dialect, mayBeBrief, content }: ParseJob,
): Promise<StoredFacts> {
  const reader = languages.readerNamed(name);
  if (!reader) return unreadable('no language reads it');
  const extract = await extractorOf(reader);
  const text = decodeText(content ?? new Uint8Array());
  // Source may hold a stray NUL in a string; video segments named .ts and encrypted blobs are full of them.
  if (text.startsWith('\0') || text.slice(0, 8000).split('\0').length > 8) return unreadable('it is not text');
  if (text.startsWith('version https://git-lfs.')) return unreadable('it is stored in Git LFS');
  if (isEncrypted(text)) return unreadable('it is stored encrypted or encoded');
  try {
    const { summary, declarations } = await extract(text, dialect, mayBeBrief);
    return { summary: JSON.stringify(summary), declarations: declarations ? JSON.stringify(declarations) : LEFT_OUT };
  } catch (error) {
    return unreadable(error instanceof RangeError ? 'it is nested too deeply' : messageOf(error));
  }
}

/** Makes this thread a parser thread. A parser that fails to load ends the thread, which the pool reports. */
export function serveParseJobs(languages: Languages): void {
  const trimmer = new HeapTrimmer();
  const parseBatch = async ({ jobs, expectedRoot }: ParseBatch): Promise<void> => {
    if (expectedRoot !== undefined) await Promise.all(languagesAt(expectedRoot, languages).map(extractorOf));
    const results: StoredFacts[] = [];
    for (const job of jobs) results.push(await parse(languages, job));
    parentPort?.postMessage(results);
  };
  // Batches are answered in the order they came.
  let lastBatch = Promise.resolve();
  parentPort?.on('message', (batch: ParseBatch) => {
    lastBatch = lastBatch.then(() => parseBatch(batch));
    if (!batch.isMoreComing) lastBatch = trimmer.after(lastBatch);
  });
}
