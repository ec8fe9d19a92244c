import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { remember } from '../../../common/collections.ts';
import { messageOf } from '../../../common/errors.ts';
import { MAX_BLOB_BYTES } from '../../../common/git/entry.ts';
import type { RepoLocation } from '../../../common/git/run.ts';
import { decodeText } from '../../../common/text.ts';
import type { StoredFacts } from '../../../store/fact-store.ts';
import { BlobReader, type BlobContent } from '../../repo/blobs.ts';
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
  content?: Uint8Array | BlobInGit | Exclude<BlobContent, Buffer>;
}

/** The thread reads it by itself, which spares the one that judges the copying and the garbage. */
export interface BlobInGit {
  repo: RepoLocation;
  blob: string;
}

/** For each batch a thread first says how many bytes it is about to parse. Facts are undefined for an absent blob. */
export type ParseAnswer = number | (StoredFacts | undefined)[];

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
  { reader: name, dialect, mayBeBrief }: ParseJob,
  content: Uint8Array | BlobContent,
): Promise<StoredFacts | undefined> {
  if (content === 'absent') return undefined;
  if (content === 'too large') return unreadable(`it is larger than ${MAX_BLOB_BYTES / 2 ** 20} MB`);
  const reader = languages.readerNamed(name);
  if (!reader) return unreadable('no language reads it');
  const extract = await extractorOf(reader);
  const text = decodeText(content);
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
  const readers = new Map<string, BlobReader>();
  const contentOf = ({ content = new Uint8Array() }: ParseJob): Promise<Uint8Array | BlobContent> =>
    typeof content === 'object' && 'repo' in content
      ? remember(readers, content.repo.gitDir, () => new BlobReader(content.repo)).read(content.blob)
      : Promise.resolve(content);
  const answer = (message: ParseAnswer): void => parentPort?.postMessage(message);
  let open = 0;
  const parseBatch = async ({ jobs, expectedRoot }: ParseBatch): Promise<void> => {
    const read = await Promise.all(jobs.map(async (job) => ({ job, content: await contentOf(job) })));
    answer(read.reduce((sum, { content }) => sum + content.length, 0));
    if (expectedRoot !== undefined) await Promise.all(languagesAt(expectedRoot, languages).map(extractorOf));
    const results: (StoredFacts | undefined)[] = [];
    for (const { job, content } of read) results.push(await parse(languages, job, content));
    answer(results);
    // An idle thread may outlive the repository, so it keeps no git running.
    if (--open === 0) for (const reader of readers.values()) reader.close();
  };
  // Batches are answered in the order they came.
  let lastBatch = Promise.resolve();
  parentPort?.on('message', (batch: ParseBatch) => {
    open++;
    lastBatch = lastBatch.then(() => parseBatch(batch));
    if (!batch.isMoreComing) lastBatch = trimmer.after(lastBatch);
  });
}
