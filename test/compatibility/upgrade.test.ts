// The two promises: what a release installed or answered keeps working, and what it stored opens whole.
// The files in 0.1.0/ were written by that release itself, through record.mjs.
import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { AuditStore } from '../../dist/store/audit-store.js';
import { FactStore } from '../../dist/store/fact-store.js';
import { openSqlite, selectNumber } from '../../dist/store/sqlite.js';
import { commit, dist, modules, sharedRepo } from '../hooks/support.ts';
import { talk } from '../support/sandbox.ts';
import { base, COMMANDS, IDENTITY, REQUESTS, shapeOf, staged, unstaged, vocabularyOf } from './shop.mjs';

const released = join(import.meta.dirname, '0.1.0');
const record = JSON.parse(readFileSync(join(released, 'record.json'), 'utf8'));
const BLOCKED = { status: 1, said: expect.stringContaining('git add src/tax.ts') };

const box = sharedRepo();
Object.assign(box.env, IDENTITY);

beforeEach(() => {
  box.reset();
  box.commit(base);
  box.arrange({ base: null, staged, unstaged });
});

function restore(files: Record<string, string>): void {
  for (const [path, text] of Object.entries(files)) {
    const here = text.replaceAll('@DIST@', dist).replaceAll('@NODE@', process.execPath).replaceAll('@ROOT@', box.root);
    box.write({ [path]: here });
    chmodSync(join(box.root, path), 0o755);
  }
}

describe('what the release offered', () => {
  test('every command, flag and choice is still there', async () => {
    const today = new Set(await vocabularyOf(dist));
    expect(record.vocabulary.length).toBeGreaterThan(100);
    expect(record.vocabulary.filter((words) => !today.has(words))).toEqual([]);
  });

  test('exit codes are the same, and reports and answers on the socket have only gained fields', async () => {
    const results = COMMANDS.map((line) => box.intact(...line.split(' ')));
    const commands = results.map(({ status, stdout }) => ({ status, shape: shapeOf(JSON.parse(stdout)) }));
    expect(commands).toMatchObject(record.commands);
    const responses = await talk(box.socket(), REQUESTS.map((request) => `${JSON.stringify(request)}\n`).join(''));
    expect(responses.map(shapeOf)).toMatchObject(record.responses);
  });

  test('its settings still have their effect', async () => {
    box.write({ 'src/demo.ts': "import '../examples/old';\n", 'examples/new.ts': "import './gone';\n" });
    box.git('add', 'src/demo.ts', 'examples');
    const { findings } = await box.check();
    expect(findings.map(({ file, rule, needs }) => `${file} ${rule} ${needs}`).toSorted()).toEqual([
      'src/cart.ts missing-file src/tax.ts',
      'src/demo.ts boundary ',
    ]);
  });
});

describe('the hooks that it installed', () => {
  test('under .git still check, and init and uninstall take them for their own', () => {
    restore(record.hooks.own.after);
    expect(commit(box)).toEqual(BLOCKED);
    box.git('add', '-A');
    expect(commit(box, {}, 'stuff').status).toBe(1);
    expect(commit(box, {}, 'release(shop): ship it').status).toBe(0);
    box.sh('intact init; intact uninstall');
    expect(box.sh('ls .git/hooks')).toBe('');
  });

  test('in a tracked script still check, and come out again', () => {
    const { before, after } = record.hooks.tracked;
    restore(after);
    box.git('config', 'core.hooksPath', '.githooks');
    expect(commit(box)).toEqual(BLOCKED);
    box.intact('uninstall');
    expect(box.read('.githooks/pre-commit')).toBe(before['.githooks/pre-commit']);
  });

  test('in husky still check, are left alone by init, and come out again', () => {
    const { before, after } = record.hooks.husky;
    restore(after);
    box.sh(`node '${modules}/husky/bin.js'`);
    expect(commit(box)).toEqual(BLOCKED);
    box.sh('intact init');
    expect(box.read('.husky/pre-commit')).toBe(after['.husky/pre-commit']);
    box.intact('uninstall');
    expect([box.sh('ls .husky'), box.read('.husky/pre-commit')]).toEqual([
      '_\npre-commit\n',
      before['.husky/pre-commit'],
    ]);
  });

  test('in the config of pre-commit.com still check, are left alone by init, and come out again', () => {
    const { before, after } = record.hooks.preCommit;
    const file = '.pre-commit-config.yaml';
    restore(after);
    const [{ entry }] = parse(after[file]).repos.at(-2).hooks;
    expect(box.run('sh', ['-c', entry])).toMatchObject({ status: 1, stderr: BLOCKED.said });
    box.sh('intact init --commit-msg');
    expect(box.read(file)).toBe(after[file]);
    box.intact('uninstall');
    expect(box.read(file)).toBe(before[file]);
  });

  test.each(['lefthookYaml', 'lefthookJson', 'lefthookToml'])('in %s are upgraded, or taken out', (name) => {
    const { before, after } = record.hooks[name];
    const [file] = Object.keys(before);
    restore(after);
    expect(box.intact('doctor').stdout).toMatch(/! hook line .*fails on Windows/);
    box.intact('uninstall');
    expect(box.read(file)).toBe(before[file]);

    box.intact('init', '--commit-msg');
    const fresh = box.read(file);
    restore(after);
    box.intact('init');
    expect([box.read(file), fresh === after[file]]).toEqual([fresh, false]);
  });

  test('that call themselves through prek are an error for doctor, and init mends them', () => {
    const { before, after } = record.hooks.prek;
    // What a second `prek install` did to them.
    restore({ ...after, ...before, '.git/hooks/pre-commit.legacy': after['.git/hooks/pre-commit'] });
    expect(commit(box)).toEqual({ status: 1, said: '' });
    expect(box.intact('doctor').stdout).toMatch(/✗ pre-commit .*call each other/);
    box.sh('intact init');
    expect(commit(box)).toEqual(BLOCKED);
  });
});

describe('what it stored', () => {
  test('both stores open with every row, and are used from then on', () => {
    // The daemon has this repository's store open, so the old ones go into a clone.
    box.sh('git clone -q . ../tmp/clone');
    const [facts, audit] = ['facts.db', 'audit.db'].map((name) => {
      const file = join(box.top, 'tmp/clone/.git/intact', name);
      cpSync(join(released, name), file);
      return file;
    });
    const [factRows, results] = [rowsOf(facts, 'facts'), rowsOf(audit, 'results')];
    expect([factRows.length > 0, results.length]).toEqual([true, 1]);

    const factStore = new FactStore(facts, record.build);
    const auditStore = new AuditStore(audit, rowsOf(audit, 'setups')[0].name);
    expect(factRows).toMatchObject(factRows.map(({ key }) => factStore.get(key) ?? 'missing'));
    expect(results).toMatchObject([auditStore.get(results[0].commit_id) ?? 'missing']);
    factStore.close();
    auditStore.close();

    expect(box.intact('audit', '--no-daemon', '--dir', '../tmp/clone').status).toBe(0);
    expect(rowsOf(facts, 'facts').slice(0, factRows.length)).toMatchObject(factRows);
    expect([rowsOf(facts, 'facts').length > factRows.length, rowsOf(audit, 'results').length]).toEqual([true, 2]);
  });

  test('a plan file is run as it is', () => {
    box.write({ '../tmp/plan.json': record.plan });
    expect(box.intact('commit', '--yes', '--plan', '../tmp/plan.json').status).toBe(0);
    const planned = JSON.parse(record.plan).commits.map(({ type, scope, subject }) => `${type}(${scope}): ${subject}`);
    expect(box.git('log', '--reverse', '--format=%s').trim().split('\n')).toEqual(['base', ...planned]);
    expect(box.git('status', '--porcelain')).toBe('');
  });

  test.each([
    ['--abort', 'A  src/cart.ts\n?? README.md\n?? src/tax.ts\n', '1\n'],
    ['--yes', '', '3\n'],
  ])('an unfinished run is taken up by commit %s', (flag, status, commits) => {
    box.git('add', 'src');
    box.git('commit', '-q', '-m', record.unfinished.made);
    restore(record.unfinished.files);
    for (const name of ['index-before', 'index-work'])
      cpSync(join(released, name), join(box.root, '.git/intact-commit', name));
    expect(box.intact('commit', flag).status).toBe(0);
    expect([box.git('status', '--porcelain'), box.git('rev-list', '--count', 'HEAD')]).toEqual([status, commits]);
  });
});

function rowsOf(file: string, table: string): any[] {
  const database = openSqlite(file);
  try {
    const count = selectNumber(database, `SELECT count(*) FROM ${table}`);
    return Array.from({ length: count }, (_, at) =>
      database.prepare(`SELECT * FROM ${table} LIMIT 1 OFFSET ${at}`).get(),
    );
  } finally {
    database.close();
  }
}
