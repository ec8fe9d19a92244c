import { deleteDatabase, openDatabase } from './database.ts';
import { inTransaction, isCorruption, selectNumber, type Database, type Statement } from './sqlite.ts';

const MIGRATIONS = [
  `CREATE TABLE setups (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, used_at INTEGER NOT NULL);
   CREATE TABLE results (
     setup INTEGER NOT NULL,
     commit_id TEXT NOT NULL,
     reach INTEGER NOT NULL,
     basis TEXT NOT NULL,
     outcome TEXT NOT NULL,
     PRIMARY KEY (setup, commit_id)
   ) WITHOUT ROWID;`,
];

/** Only the results of this many builds and settings are kept, so that the file stops growing. */
const KEPT_SETUPS = 4;
/** Results are saved in batches, because a transaction takes longer than most results take to work out. */
const SAVE_AFTER_MS = 200;

export interface StoredResult {
  /** How many later commits the outcome rests on. */
  reach: number;
  /** A digest of all that it rests on. */
  basis: string;
  /** JSON text. */
  outcome: string;
}

interface Connection {
  database: Database;
  select: Statement<[string], StoredResult>;
  insert: Statement<[string, number, string, string]>;
}

/** Audit results by commit, under one set-up. It is a cache: when it fails, it holds nothing. */
export class AuditStore {
  private connection: Connection | undefined;
  private readonly unsaved: [commit: string, StoredResult][] = [];

  constructor(
    private readonly file: string,
    setup: string,
  ) {
    try {
      this.connection = connect(file, setup);
    } catch (error) {
      this.fail(error);
    }
  }

  get(commit: string): StoredResult | undefined {
    return this.attempt(({ select }) => select.get(commit));
  }

  /** It is written within a moment, together with those that follow. */
  put(commit: string, result: StoredResult): void {
    if (this.unsaved.push([commit, result]) === 1) setTimeout(() => this.save(), SAVE_AFTER_MS).unref();
  }

  close(): void {
    this.save();
    this.disconnect();
  }

  private save(): void {
    const rows = this.unsaved.splice(0);
    if (rows.length === 0) return;
    this.attempt(({ database, insert }) =>
      inTransaction(database, () => {
        for (const [commit, { reach, basis, outcome }] of rows) insert.run(commit, reach, basis, outcome);
      }),
    );
  }

  private disconnect(): void {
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
    if (!isCorruption(error)) return;
    this.disconnect();
    deleteDatabase(this.file);
  }
}

function connect(file: string, setup: string): Connection {
  const database = openDatabase(file, MIGRATIONS);
  try {
    const id = inTransaction(database, () => register(database, setup));
    return {
      database,
      select: database.prepare(`SELECT reach, basis, outcome FROM results WHERE setup = ${id} AND commit_id = ?`),
      insert: database.prepare(`INSERT OR REPLACE INTO results VALUES (${id}, ?, ?, ?, ?)`),
    };
  } catch (error) {
    database.close();
    throw error;
  }
}

function register(database: Database, setup: string): number {
  const upsert =
    'INSERT INTO setups (name, used_at) VALUES (?, ?) ON CONFLICT DO UPDATE SET used_at = excluded.used_at';
  const id = selectNumber(database, `${upsert} RETURNING id`, setup, Date.now());
  const stale = `SELECT id FROM setups WHERE id != ${id} ORDER BY used_at DESC LIMIT -1 OFFSET ${KEPT_SETUPS - 1}`;
  database.exec(`DELETE FROM results WHERE setup IN (${stale}); DELETE FROM setups WHERE id IN (${stale})`);
  return id;
}
