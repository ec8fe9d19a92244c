import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../dist/store/database.js';
import { FactStore } from '../../dist/store/fact-store.js';
import { MIGRATIONS } from '../../dist/store/schema.js';
import { openSqlite, selectNumber } from '../../dist/store/sqlite.js';
import { broken, needsTax } from '../daemon/support.ts';
import { Sandbox } from '../support/sandbox.ts';

const box = new Sandbox();
const folder = join(box.root, '.git/intact');
const file = join(folder, 'facts.db');
const facts = { summary: '{}', declarations: '[]' };
const isJudgedRight = async () => expect(await box.cold('check', { types: false })).toMatchObject(needsTax);

beforeAll(() => void box.arrange(broken));
beforeEach(() => rmSync(folder, { recursive: true, force: true }));
afterAll(() => box.dispose());

function open(build = 'build', maxBytes?: number) {
  const store = new FactStore(file, build, maxBytes);
  onTestFinished(() => store.close());
  return store;
}

function directly(work) {
  const database = openSqlite(file);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

const rowCount = () => directly((database) => selectNumber(database, 'SELECT count(*) FROM facts'));

test.for([0, 100, 4096, 16_384])('a store that is damaged from byte %i on is made anew', async (start) => {
  await isJudgedRight();
  const rows = rowCount();
  writeFileSync(file, readFileSync(file).fill(0xab, start));
  await isJudgedRight();
  await isJudgedRight();
  expect(rowCount()).toBe(rows);
});

test('damage that SQLite cannot see is not believed', async () => {
  await isJudgedRight();
  directly((database) => database.exec(`UPDATE facts SET summary = replace(summary, './tax', 'node:fs')`));
  await isJudgedRight();
  expect(directly((database) => database.prepare(`SELECT * FROM facts WHERE summary LIKE '%node:fs%'`).all())).toEqual(
    [],
  );
});

test('a number that is damaged beyond what JavaScript holds does not end the storing', () => {
  const store = open();
  store.put([['key', facts]]);
  directly((database) => database.exec('UPDATE facts SET checksum = 9000000000000000001'));
  expect(store.get('key')).toBeUndefined();
  store.put([['key', facts]]);
  expect(store.get('key')).toEqual(facts);
});

test('a locked store is done without, and used again later', async () => {
  const store = open();
  const other = openSqlite(file);
  other.exec('BEGIN EXCLUSIVE');
  await isJudgedRight();
  store.put([['key', facts]]);
  expect(store.problem).toContain('locked');
  other.close();

  vi.setSystemTime(Date.now() + 60_000);
  onTestFinished(() => void vi.useRealTimers());
  store.put([['key', facts]]);
  expect([store.get('key'), store.problem]).toEqual([facts, undefined]);
});

test('a newer store is left as it is', async () => {
  openDatabase(file, [...MIGRATIONS, 'DROP TABLE facts']).close();
  const before = readFileSync(file);
  await isJudgedRight();
  expect(open().problem).toContain('newer version');
  expect(readFileSync(file).equals(before)).toBe(true);
});

test('an older store is migrated', async () => {
  openDatabase(file, MIGRATIONS.slice(0, 1)).close();
  await isJudgedRight();
  expect(directly((database) => selectNumber(database, 'PRAGMA user_version'))).toBe(MIGRATIONS.length);
  expect(rowCount()).toBeGreaterThan(0);
});

test('a store that cannot be opened is done without', async () => {
  mkdirSync(file, { recursive: true });
  await isJudgedRight();
});

test('a daemon that can write no byte, as on a full disk, still answers', () => {
  const { stdout } = box.run('sh', ['-c', "trap '' XFSZ; ulimit -f 0; intact check --json --no-types"]);
  expect(JSON.parse(stdout)).toMatchObject(needsTax);
  expect(JSON.parse(box.intact('daemon', 'status', '--json').stdout).running).toBe(true);
  expect(statSync(file).size).toBe(0);
  box.intact('daemon', 'stop');
});

test('builds do not share facts', () => {
  open('one').put([['key', facts]]);
  expect([open('one').get('key'), open('two').get('key')]).toEqual([facts, undefined]);
});

test('the store levels off, and keeps the newest', () => {
  const store = open('build', 200_000);
  const large = { summary: 'x'.repeat(2000), declarations: '[]' };
  for (let at = 0; at < 1000; at++) store.put([[`key ${at}`, large]]);
  expect([store.get('key 0'), store.get('key 999')]).toEqual([undefined, large]);
  store.close();
  expect(statSync(file).size).toBeLessThan(250_000);
});

test('opening the store prints nothing, not even that a part of Node is experimental', () => {
  expect(box.intact('audit', '--json')).toMatchObject({ status: 0, stderr: '' });
  expect(rowCount()).toBeGreaterThan(0);
});
