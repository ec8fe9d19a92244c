/** Step N takes a store from version N to N + 1. The version is SQLite's `user_version`. Only ever append. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE builds (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, used_at INTEGER NOT NULL);
   CREATE TABLE facts (
     build INTEGER NOT NULL,
     key TEXT NOT NULL,
     summary TEXT NOT NULL,
     declarations TEXT NOT NULL,
     UNIQUE (build, key)
   );`,
  // Earlier rows fail their checksum, and are parsed again.
  `ALTER TABLE facts ADD COLUMN checksum INTEGER;`,
];
