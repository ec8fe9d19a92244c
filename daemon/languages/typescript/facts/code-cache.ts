import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';
import { threadId } from 'node:worker_threads';

const CHECKSUM_BYTES = 20;

/**
 * Loads a large CommonJS file, and keeps what V8 compiled in `folder` for the next time. `exercise` runs before that
 * is saved, because V8 compiles a function only when it is first called. Without a usable cache it is merely slower.
 */
export function requireWithCodeCache<Exports>(
  file: string,
  folder: string,
  exercise: (exports: Exports) => void,
): Exports {
  const source = readFileSync(file, 'utf8');
  const cacheFile = join(folder, `${basename(file)}-${source.length}-${cachedDataVersionTag()}`);
  const cachedData = readVerified(cacheFile);
  const script = new Script(`(function (exports, require, module, __filename, __dirname) {${source}\n})`, {
    filename: file,
    cachedData,
  });
  const module = { exports: {} as Exports };
  const body = script.runInThisContext() as (...args: unknown[]) => void;
  body(module.exports, createRequire(file), module, file, dirname(file));
  if (!cachedData || script.cachedDataRejected) {
    save(cacheFile, () => {
      exercise(module.exports);
      return script.createCachedData();
    });
  }
  return module.exports;
}

/** V8 trusts a cache's content, and crashes on a damaged one. */
function readVerified(file: string): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    const data = bytes.subarray(CHECKSUM_BYTES);
    return checksumOf(data).equals(bytes.subarray(0, CHECKSUM_BYTES)) ? data : undefined;
  } catch {
    return undefined;
  }
}

function save(file: string, makeData: () => Buffer): void {
  const draft = `${file}.${process.pid}-${threadId}`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    // An installation that is read-only fails here, before any work is done.
    writeFileSync(draft, '');
  } catch {
    return;
  }
  try {
    const data = makeData();
    writeFileSync(draft, Buffer.concat([checksumOf(data), data]));
    renameSync(draft, file);
  } catch {
    rmSync(draft, { force: true });
  }
}

function checksumOf(data: Buffer): Buffer {
  return createHash('sha1').update(data).digest();
}
