import { crc32 } from 'node:zlib';
import { deleteDatabase, openDatabase } from './database.ts';
import { MIGRATIONS } from './schema.ts';
import { inTransaction, isCorruption, selectNumber, type Database, type Statement } from './sqlite.ts';

/** The facts of one blob, as JSON text. */
export interface StoredFacts {
  summary: string;
  declarations: string;
}

const MAX_BYTES = 512 * 1024 * 1024;
const UNUSED_BUILD_MS = 7 * 24 * 60 * 60 * 1000;
/** A lock or a full disk may pass, so a store that failed is tried again. Trying for each blob would be too slow. */
const RETRY_MS = 10_000;

interface Connection {
  database: Database;
  select: Statement<[string], StoredFacts & { checksum: number | null }>;
  find: Statement<[string], object>;
  insert: Statement<[string, string, string, number | null]>;
}

/** Facts by dialect and blob id. It is a cache: while it fails, it holds nothing and `problem` says why. */
export class FactStore {
  problem: string | undefined;
  private connection: Connection | undefined;
  private retryAt = 0;

  constructor(
    private readonly file: string,
    private readonly build: string,
    private readonly maxBytes = MAX_BYTES,
  ) {
    this.attempt(() => {});
  }

  get(key: string): StoredFacts | undefined {
    const row = this.attempt(({ select }) => select.get(key));
    // SQLite does not notice damage inside a value.
    if (!row || row.checksum === null || row.checksum !== checksumOf(key, row)) return undefined;
    return { summary: row.summary, declarations: row.declarations };
  }

  has(key: string): boolean {
    return this.attempt(({ find }) => find.get(key)) !== undefined;
  }

  put(rows: Iterable<readonly [string, StoredFacts]>): void {
    this.attempt(({ database, insert }) => {
      inTransaction(database, () => {
        for (const [key, facts] of rows) insert.run(key, facts.summary, facts.declarations, checksumOf(key, facts));
        if (usedBytes(database) > this.maxBytes) {
          database.exec('DELETE FROM facts WHERE rowid <= (SELECT (3 * min(rowid) + max(rowid)) / 4 FROM facts)');
        }
      });
    });
  }

  close(): void {
    this.disconnect(Infinity);
  }

  private attempt<T>(work: (connection: Connection) => T): T | undefined {
    try {
      if (!this.connection && Date.now() >= this.retryAt) {
        this.connection = connect(this.file, this.build);
        this.problem = undefined;
      }
      return this.connection && work(this.connection);
    } catch (error) {
      this.problem = error instanceof Error ? error.message.split('\n')[0] : String(error);
      this.disconnect(Date.now() + RETRY_MS);
      if (isCorruption(error)) this.discard();
      return undefined;
    }
  }

  private disconnect(retryAt: number): void {
    this.retryAt = retryAt;
    this.connection?.database.close();
    this.connection = undefined;
  }

  private discard(): void {
    try {
      deleteDatabase(this.file);
      this.retryAt = 0;
    } catch {
      // The folder is read-only, so the damaged file stays, and `problem` goes on saying so.
    }
  }
}

function checksumOf(key: string, { summary, declarations }: StoredFacts): number | null {
  // In a damaged file, a column may hold a value of any type.
  if (typeof summary !== 'string' || typeof declarations !== 'string') return null;
  return crc32(declarations, crc32(summary, crc32(key)));
}

function connect(file: string, build: string): Connection {
  const database = openDatabase(file, MIGRATIONS);
  try {
    // A power cut may damage the file, but each row has a checksum and can be made again, so no write waits for the disk.
    database.exec('PRAGMA synchronous = OFF');
    const id = inTransaction(database, () => registerBuild(database, build));
    return {
      database,
      select: database.prepare(`SELECT summary, declarations, checksum FROM facts WHERE build = ${id} AND key = ?`),
      find: database.prepare(`SELECT 1 FROM facts WHERE build = ${id} AND key = ?`),
      insert: database.prepare(`INSERT OR REPLACE INTO facts VALUES (${id}, ?, ?, ?, ?)`),
    };
  } catch (error) {
    database.close();
    throw error;
  }
}

/** Facts depend on the code that made them, so each build has its own, and those of unused builds go. */
function registerBuild(database: Database, build: string): number {
  const upsert =
    'INSERT INTO builds (name, used_at) VALUES (?, ?) ON CONFLICT DO UPDATE SET used_at = excluded.used_at';
  const id = selectNumber(database, `${upsert} RETURNING id`, build, Date.now());
  const cutoff = Date.now() - UNUSED_BUILD_MS;
  database.prepare('DELETE FROM facts WHERE build IN (SELECT id FROM builds WHERE used_at < ?)').run(cutoff);
  database.prepare('DELETE FROM builds WHERE used_at < ?').run(cutoff);
  return id;
}

function usedBytes(database: Database): number {
  const pragma = (name: string): number => selectNumber(database, `PRAGMA ${name}`);
  return (pragma('page_count') - pragma('freelist_count')) * pragma('page_size');
}
