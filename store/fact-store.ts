import type { Statement } from 'better-sqlite3';
import { deleteDatabase, isCorruption, openDatabase, type Database } from './database.ts';
import { MIGRATIONS } from './schema.ts';

/** The facts of one blob, as JSON text. */
export interface StoredFacts {
  summary: string;
  declarations: string;
}

const MAX_BYTES = 512 * 1024 * 1024;
const UNUSED_BUILD_MS = 7 * 24 * 60 * 60 * 1000;

interface Connection {
  database: Database;
  select: Statement<[string], StoredFacts>;
  insert: Statement<[string, string, string]>;
}

/** Facts by dialect and blob id. It is a cache: when it fails, it holds nothing and `problem` says why. */
export class FactStore {
  problem: string | undefined;
  private connection: Connection | undefined;

  constructor(
    private readonly file: string,
    build: string,
    private readonly maxBytes = MAX_BYTES,
  ) {
    try {
      this.connection = connect(file, build);
    } catch (error) {
      this.fail(error);
    }
  }

  get(key: string): StoredFacts | undefined {
    return this.attempt(({ select }) => select.get(key));
  }

  put(rows: Iterable<readonly [string, StoredFacts]>): void {
    this.attempt(({ database, insert }) => {
      database.transaction(() => {
        for (const [key, facts] of rows) insert.run(key, facts.summary, facts.declarations);
        if (usedBytes(database) > this.maxBytes) {
          database.exec('DELETE FROM facts WHERE rowid <= (SELECT (3 * min(rowid) + max(rowid)) / 4 FROM facts)');
        }
      })();
    });
  }

  close(): void {
    this.connection?.database.close();
    this.connection = undefined;
  }

  private attempt<T>(work: (connection: Connection) => T): T | undefined {
    try {
      return this.connection && work(this.connection);
    } catch (error) {
      this.fail(error);
      return undefined;
    }
  }

  private fail(error: unknown): void {
    this.problem = error instanceof Error ? error.message.split('\n')[0] : String(error);
    this.close();
    if (isCorruption(error)) deleteDatabase(this.file);
  }
}

function connect(file: string, build: string): Connection {
  const database = openDatabase(file, MIGRATIONS);
  try {
    const id = database.transaction(() => registerBuild(database, build)).immediate();
    return {
      database,
      select: database.prepare(`SELECT summary, declarations FROM facts WHERE build = ${id} AND key = ?`),
      insert: database.prepare(`INSERT OR IGNORE INTO facts VALUES (${id}, ?, ?, ?)`),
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
  const id = Number(database.prepare(`${upsert} RETURNING id`).pluck().get(build, Date.now()));
  const cutoff = Date.now() - UNUSED_BUILD_MS;
  database.prepare('DELETE FROM facts WHERE build IN (SELECT id FROM builds WHERE used_at < ?)').run(cutoff);
  database.prepare('DELETE FROM builds WHERE used_at < ?').run(cutoff);
  return id;
}

function usedBytes(database: Database): number {
  const pragma = (name: string): number => Number(database.pragma(name, { simple: true }));
  return (pragma('page_count') - pragma('freelist_count')) * pragma('page_size');
}
