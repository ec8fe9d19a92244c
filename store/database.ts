import { mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { inTransaction, isCorruption, openSqlite, selectNumber, type Database } from './sqlite.ts';

/** The store is a cache, so waiting long for another writer is worse than going without it. */
const BUSY_TIMEOUT_MS = 250;
const PAGE_BYTES = 16 * 1024;
const MAX_JOURNAL_BYTES = 8 * 1024 * 1024;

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
  const database = openSqlite(file);
  const storedVersion = (): number => selectNumber(database, 'PRAGMA user_version');
  try {
    database.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
    if (storedVersion() > migrations.length) throw new Error('the store was written by a newer version of intact');
    // It counts for a new file only. Rows are often many kilobytes, and each page of a row costs a write.
    database.exec(`PRAGMA page_size = ${PAGE_BYTES}`);
    database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL');
    database.exec(`PRAGMA journal_size_limit = ${MAX_JOURNAL_BYTES}`);
    if (storedVersion() < migrations.length) {
      inTransaction(database, () => {
        for (const step of migrations.slice(storedVersion())) database.exec(step);
        database.exec(`PRAGMA user_version = ${migrations.length}`);
      });
    }
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
