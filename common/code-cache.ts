// Compiling is about half of what a process or a thread does before its first answer, so what V8 compiled is kept on disk.
// V8 compiles a function only when it is first called. A cache is therefore written as soon as a file has loaded, in case
// its thread is cut short, and again once more of the file has run.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';
import { threadId } from 'node:worker_threads';
import { crc32 } from 'node:zlib';
import { buildId, builtFile } from './build.ts';

const CHECKSUM_BYTES = 4;
/** Short commands are over by then, so they never pay for looking whether a cache has grown. */
const SETTLE_MS = 2000;
const GROWTH_WORTH_SAVING = 1.1;

interface Compiled {
  script: Script;
  /** Tells this file's cache from those of other files and of other versions of it. */
  name: string;
  savedBytes: number;
}

/** Loads CommonJS files as `require` does. Without a usable cache it is merely slower. */
export class CodeCache {
  private readonly modules = new Map<string, { exports: unknown }>();
  private readonly unsettled: Compiled[] = [];
  private readonly uncachedAtStart: Compiled[] = [];
  private settling?: NodeJS.Timeout;

  constructor(private readonly folder = builtFile('.code-cache')) {}

  /** The `.cjs` files beside `file` that it requires are cached too. All else is left to Node. */
  require(file: string): unknown {
    const known = this.modules.get(file);
    if (known) return known.exports;
    const module = { exports: {} };
    this.modules.set(file, module);
    const requireOther = (id: string): unknown =>
      /^\.\/[^/]+\.cjs$/.test(id) ? this.require(join(dirname(file), id)) : createRequire(file)(id);
    try {
      const compiled = this.compile(file);
      const body = compiled.script.runInThisContext() as (...args: unknown[]) => void;
      body(module.exports, requireOther, module, file, dirname(file));
      this.saveInTime(compiled);
    } catch (error) {
      this.modules.delete(file);
      throw error;
    }
    return module.exports;
  }

  private compile(file: string): Compiled {
    const source = readFileSync(file, 'utf8');
    // V8 would take the cache of any text of the same length.
    const name = `${basename(file)}-${source.length}-${buildId}`;
    const cachedData = readVerified(this.pathOf(name));
    const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
    const script = new Script(wrapped, { filename: file, cachedData });
    return { script, name, savedBytes: cachedData && !script.cachedDataRejected ? cachedData.length : 0 };
  }

  private saveInTime(compiled: Compiled): void {
    if (compiled.savedBytes === 0) {
      if (!this.save(compiled)) return;
      if (this.uncachedAtStart.push(compiled) === 1) process.once('exit', () => this.saveAll(this.uncachedAtStart));
    }
    this.unsettled.push(compiled);
    (this.settling ??= setTimeout(() => this.saveAll(this.unsettled), SETTLE_MS).unref()).refresh();
  }

  private saveAll(list: Compiled[]): void {
    for (const compiled of list.splice(0)) this.save(compiled);
  }

  /** False if the folder cannot be written. */
  private save(compiled: Compiled): boolean {
    const file = this.pathOf(compiled.name);
    const draft = `${file}.${process.pid}-${threadId}`;
    try {
      mkdirSync(this.folder, { recursive: true });
      // An installation that is read-only fails here, before any work is done.
      writeFileSync(draft, '');
    } catch {
      return false;
    }
    try {
      const data = compiled.script.createCachedData();
      if (data.length < compiled.savedBytes * GROWTH_WORTH_SAVING) return true;
      writeFileSync(draft, Buffer.concat([checksumOf(data), data]));
      renameSync(draft, file);
      compiled.savedBytes = data.length;
      return true;
    } catch {
      return false;
    } finally {
      rmSync(draft, { force: true });
    }
  }

  /** The tag follows V8's version and its flags, which a process may set while it runs. */
  private pathOf(name: string): string {
    return join(this.folder, `${name}-${cachedDataVersionTag()}`);
  }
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

function checksumOf(data: Buffer): Buffer {
  return Buffer.from(Uint32Array.of(crc32(data)).buffer);
}
