import { mkdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type Sqlite from 'better-sqlite3';

export type Database = Sqlite.Database;

/** The store is a cache, so waiting long for another writer is worse than going without it. */
const BUSY_TIMEOUT_MS = 250;
const MAX_JOURNAL_BYTES = 8 * 1024 * 1024;

export function isCorruption(error: unknown): boolean {
  return error instanceof Error && 'code' in error && /^SQLITE_(CORRUPT|NOTADB)/.test(String(error.code));
}

export function deleteDatabase(file: string): void {
  for (const suffix of ['', '-wal', '-shm']) rmSync(file + suffix, { force: true });
}

/** Opens a database and brings it up to date. A corrupt one is made anew; a newer one is refused and left alone. */
export function openDatabase(file: string, migrations: readonly string[]): Database {
  mkdirSync(dirname(file), { recursive: true });
  try {
    return openAndMigrate(file, migrations);
  } catch (error) {
    if (!isCorruption(error)) throw error;
    deleteDatabase(file);
    return openAndMigrate(file, migrations);
  }
}

function openAndMigrate(file: string, migrations: readonly string[]): Database {
  // Loaded here, because the native part is missing where install scripts may not run.
  const SqliteDatabase = createRequire(import.meta.url)('better-sqlite3') as typeof Sqlite;
  const database = new SqliteDatabase(file, { timeout: BUSY_TIMEOUT_MS });
  const storedVersion = (): number => Number(database.pragma('user_version', { simple: true }));
  try {
    if (storedVersion() > migrations.length) throw new Error('the store was written by a newer version of intact');
    database.pragma('journal_mode = WAL');
    database.pragma('synchronous = NORMAL');
    database.pragma(`journal_size_limit = ${MAX_JOURNAL_BYTES}`);
    if (storedVersion() < migrations.length) {
      const migrate = database.transaction(() => {
        for (const step of migrations.slice(storedVersion())) database.exec(step);
        database.pragma(`user_version = ${migrations.length}`);
      });
      migrate.immediate();
    }
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
