// SQLite itself: the one that Node 22.13 and later have built in, or else better-sqlite3. Both read the same files.
import { createRequire } from 'node:module';
import { isRecord } from '../common/collections.ts';
import { codeOf } from '../common/errors.ts';

type Value = string | number | null;

export interface Statement<Parameters extends Value[], Row = unknown> {
  get(...parameters: Parameters): Row | undefined;
  run(...parameters: Parameters): unknown;
}

/** What the two have in common. */
export interface Database {
  exec(sql: string): unknown;
  prepare<Parameters extends Value[], Row = unknown>(sql: string): Statement<Parameters, Row>;
  close(): unknown;
}

type Driver = new (file: string) => Database;

const SQLITE_CORRUPT = 11;
const SQLITE_NOTADB = 26;

/** Throws if Node has no SQLite and better-sqlite3 was not built, as where install scripts may not run. */
export function openSqlite(file: string): Database {
  const Sqlite = builtInDriver() ?? (createRequire(import.meta.url)('better-sqlite3') as Driver);
  return new Sqlite(file);
}

function builtInDriver(): Driver | undefined {
  // Some versions print an "experimental" warning as it loads, which would appear in every commit.
  const emitWarning = process.emitWarning.bind(process);
  process.emitWarning = () => {};
  try {
    return (process.getBuiltinModule('node:sqlite') as { DatabaseSync: Driver } | undefined)?.DatabaseSync;
  } finally {
    process.emitWarning = emitWarning;
  }
}

export function isCorruption(error: unknown): boolean {
  // Node gives SQLite's number, whose low byte is the kind of error. better-sqlite3 gives its name.
  if (isRecord(error) && typeof error.errcode === 'number')
    return [SQLITE_CORRUPT, SQLITE_NOTADB].includes(error.errcode & 0xff);
  // Node also refuses to read an integer above 2^53, and we store none.
  return /^(SQLITE_CORRUPT|SQLITE_NOTADB|ERR_OUT_OF_RANGE)/.test(codeOf(error) ?? '');
}

/** The result of a query that gives one number. */
export function selectNumber(database: Database, sql: string, ...parameters: Value[]): number {
  return Number(Object.values(database.prepare<Value[], object>(sql).get(...parameters) ?? {})[0]);
}

/** Takes the write lock at once, so that it waits for another writer instead of failing half way. */
export function inTransaction<T>(database: Database, work: () => T): T {
  database.exec('BEGIN IMMEDIATE');
  try {
    const result = work();
    database.exec('COMMIT');
    return result;
  } catch (error) {
    try {
      database.exec('ROLLBACK');
    } catch {
      // After some errors, such as a full disk, SQLite has already rolled back.
    }
    throw error;
  }
}
