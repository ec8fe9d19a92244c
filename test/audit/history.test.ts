import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { unusableCommits } from '../../dist/common/reports/audit.js';
import { cart, fee, lock, pair, tax, tsconfig, uses, withPad } from '../support/fixtures.ts';
import { repo } from '../support/sandbox.ts';
import { audit, filler, history } from './support.ts';

const forgotten = { cart: { 'cart.ts': cart }, ...filler(2), tax: { 'tax.ts': tax } };
const usesPad = { 'main.ts': uses('pad', 'pad') };
const lockedPad = lock({ '': withPad, 'node_modules/pad': { version: '1.0.0' } });

describe('breaks', () => {
  test('a long break is healed by the commit that cures its last error, however much changes meanwhile', async () => {
    const sweep = (step: number) =>
      Object.fromEntries(
        Array.from({ length: 12 }, (_, at) => [`sweep/${step}-${at}.ts`, `export const n = ${at};\n`]),
      );
    const cures = { 5: { 'tax.ts': tax }, 13: { 'lib/fee.ts': fee }, 21: { 'fee.ts': "export * from './lib/fee';\n" } };
    const steps = Array.from({ length: 40 }, (_, step) => [`step ${step}`, { ...sweep(step), ...cures[step] }]);
    const box = history({ both: { 'cart.ts': cart, 'till.ts': uses('fee', './fee') }, ...Object.fromEntries(steps) });
    expect((await audit(box.root)).breaks).toEqual({ both: 'step 21' });
  });

  test('a forgotten file is reported once, with its healer, its need and its stretch', async () => {
    const box = history({ ...forgotten, later: { 'fee.ts': fee } });
    box.write({ 'tax.ts': null, 'dirty.ts': 'import "./nowhere";' });
    const state = () => [
      readFileSync(join(box.root, '.git/index')),
      box.git('status', '--porcelain'),
      box.git('count-objects'),
    ];
    const before = state();
    const { report, breaks } = await audit(box.root);
    expect(breaks).toEqual({ cart: 'tax' });
    expect(report).toMatchObject({ schema: 1, examined: 6, notes: [] });
    expect(report.commits[4]).toMatchObject({
      stretch: 3,
      findings: [
        { severity: 'error', rule: 'missing-file', file: 'cart.ts', line: 1, needs: ['tax.ts'], package: '.' },
      ],
    });
    expect(unusableCommits(report)).toEqual(report.commits.slice(2, 5).map(({ commit }) => commit));
    expect(state()).toEqual(before);
  });

  test('a long break ends at the right commit, and one that is never healed has no healer', async () => {
    const box = history({
      cart: { 'cart.ts': cart },
      ...filler(12),
      tax: { 'tax.ts': tax },
      syntax: { 'a.ts': 'let = (' },
      ...filler(3, 'more'),
    });
    expect((await audit(box.root)).breaks).toEqual({ cart: 'tax', syntax: null });
  });

  test('a break is healed only when all of its errors are', async () => {
    const box = history({
      both: { 'cart.ts': cart, 'bill.ts': uses('fee', './fee') },
      tax: { 'tax.ts': tax },
      fee: { 'fee.ts': fee },
    });
    expect((await audit(box.root)).breaks).toEqual({ both: 'fee' });
  });

  test('a removed export breaks a file that the commit does not touch', async () => {
    const box = history({ remove: { 'tax.ts': fee }, adapt: { 'cart.ts': uses('fee', './tax') } }, pair);
    expect((await audit(box.root)).breaks).toEqual({ remove: 'adapt' });
  });

  test('renaming a broken file neither heals it nor breaks anew', async () => {
    const box = history({
      cart: { 'cart.ts': cart },
      move: { 'cart.ts': null, 'basket.ts': cart },
      tax: { 'tax.ts': tax },
    });
    expect((await audit(box.root)).breaks).toEqual({ cart: 'tax' });
  });

  test('each commit is read with its own config', async () => {
    const alias = (folder) => ({ 'tsconfig.json': tsconfig({ paths: { '~/*': [`./${folder}/*`] } }) });
    const box = history(
      { move: { 'src/tax.ts': null, 'lib/tax.ts': tax }, config: alias('lib') },
      { ...alias('src'), 'src/tax.ts': tax, 'cart.ts': uses('tax', '~/tax') },
    );
    expect((await audit(box.root)).breaks).toEqual({ move: 'config' });
  });

  test('root commits are judged whole, and an empty commit is named', async () => {
    const box = history({ nothing: {} });
    box.git('checkout', '-q', '--orphan', 'other');
    box.commit({ 'cart.ts': cart }, 'second root');
    const { report, breaks } = await audit(box.root, { revisions: ['main', 'other'] });
    expect(breaks).toEqual({ 'second root': null });
    expect(report.commits.map(({ verdict }) => verdict).toSorted()).toEqual(['atomic', 'broken', 'empty']);
  });

  test('the settings apply, and changing them drops stored results', async () => {
    const box = history(forgotten);
    expect((await audit(box.root)).breaks).toEqual({ cart: 'tax' });
    box.write({ '.intact.json': { ignore: ['cart.ts'] } });
    expect((await audit(box.root)).breaks).toEqual({});
  });

  test('Go is audited too, and a finding names its module', async () => {
    const main = 'package main\n\nimport "example.com/shop/tax"\n\nfunc main() { tax.Rate() }\n';
    const box = history(
      { main: { 'api/main.go': main }, tax: { 'api/tax/tax.go': 'package tax\n\nfunc Rate() {}\n' } },
      { 'api/go.mod': 'module example.com/shop\n\ngo 1.21\n' },
    );
    const { report, breaks } = await audit(box.root);
    expect(breaks).toEqual({ main: 'tax' });
    expect(report.commits[1].findings).toMatchObject([{ package: 'api', needs: ['api/tax/tax.go'] }]);
  });

  test('types add what only the compiler sees', async () => {
    const box = history(
      {
        signature: { 'tax.ts': tax.replace('n: number', 'n: number, rate: number') },
        caller: { 'cart.ts': uses('tax', './tax', '1, 2') },
      },
      pair,
    );
    expect((await audit(box.root)).breaks).toEqual({});
    expect((await audit(box.root, { types: true })).breaks).toEqual({ signature: 'caller' });
  });
});

describe('a later commit as the cure', () => {
  test('a dependency and a lockfile that follow soon were left out', async () => {
    const box = history(
      { import: usesPad, manifest: { 'package.json': withPad }, lockfile: { 'package-lock.json': lockedPad } },
      { 'package-lock.json': lock({}) },
    );
    expect((await audit(box.root)).breaks).toEqual({ import: 'manifest', manifest: 'lockfile' });
  });

  test('a stale npm lockfile is a break only where `npm ci` refuses it', async () => {
    const needing = (pad) => ({ ...withPad, dependencies: { pad } });
    const locked = (range, version) => lock({ '': needing(range), 'node_modules/pad': { version } });
    const box = history(
      {
        met: { 'package.json': needing('^1.1.0') },
        lockMet: { 'package-lock.json': locked('^1.1.0', '1.2.0') },
        unmet: { 'package.json': needing('^2.0.0') },
        lockUnmet: { 'package-lock.json': locked('^2.0.0', '2.0.0') },
        drop: { 'package.json': needing(undefined) },
        lockDrop: { 'package-lock.json': lock({}) },
      },
      { 'package.json': withPad, 'package-lock.json': locked('^1.0.0', '1.2.0') },
    );
    expect((await audit(box.root)).breaks).toEqual({ unmet: 'lockUnmet' });
  });

  test.for(
    Object.entries({
      'a package that is declared only much later': {
        import: usesPad,
        ...filler(8),
        declare: { 'package.json': withPad },
      },
      'a doubtful import that is dropped again': { import: usesPad, drop: { 'main.ts': fee } },
      'a hoisted package that is declared later': {
        hoist: { 'package-lock.json': lock({ 'node_modules/pad': {} }) },
        import: usesPad,
        declare: { 'package.json': withPad, 'package-lock.json': lockedPad },
      },
      'the removal of another file with the same doubtful import': {
        first: { 'old.ts': usesPad['main.ts'] },
        ...filler(8),
        second: usesPad,
        remove: { 'old.ts': null },
      },
      'generated code that is committed later': {
        import: { 'a.ts': uses('tax', './generated/tax') },
        add: { 'generated/tax.ts': tax },
      },
      'a sample that is broken on purpose, then rewritten': {
        add: { 'fixtures/a.ts': 'let = (' },
        edit: { 'fixtures/a.ts': fee },
      },
    }),
  )('%s proves nothing', async ([, commits]) => {
    expect((await audit(history(commits).root)).breaks).toEqual({});
  });
});

describe('merges', () => {
  test('two whole branches can break their merge', async () => {
    const box = history({}, { 'tax.ts': tax });
    box.git('checkout', '-qb', 'side');
    box.commit({ 'cart.ts': cart }, 'use');
    box.git('checkout', '-q', 'main');
    box.commit({ 'tax.ts': fee }, 'remove');
    box.git('merge', '-q', '-m', 'merge', 'side');
    expect((await audit(box.root)).breaks).toEqual({ merge: null });
  });

  test('a merge is not blamed for the break of a parent, and a stretch spares the other branch', async () => {
    const box = history();
    box.git('checkout', '-qb', 'side');
    const broken = box.commit({ 'cart.ts': cart }, 'cart');
    box.git('checkout', '-q', 'main');
    box.commit({ 'fee.ts': fee }, 'fee');
    box.git('merge', '-q', '-m', 'merge', 'side');
    const merge = box.git('rev-parse', 'HEAD').trim();
    box.commit({ 'tax.ts': tax }, 'tax');
    const { report, breaks } = await audit(box.root);
    expect(breaks).toEqual({ cart: 'tax' });
    expect(unusableCommits(report)).toEqual([merge, broken]);
  });

  test('a merge that is nearer to its second parent is blamed for what is new to both, and for nothing else', async () => {
    const box = history({}, { 'tax.ts': tax });
    box.git('checkout', '-qb', 'side');
    const others = Object.fromEntries(Array.from({ length: 9 }, (_, at) => [`side/${at}.ts`, fee]));
    box.commit({ ...others, 'cart.ts': cart, 'bill.ts': uses('fee', './fee') }, 'use');
    box.git('checkout', '-q', 'main');
    box.commit({ 'tax.ts': fee }, 'remove');
    box.git('merge', '-q', '-m', 'merge', 'side');
    const { report, breaks } = await audit(box.root);
    expect(breaks).toEqual({ use: null, merge: null });
    expect(report.commits[0].findings).toMatchObject([{ rule: 'missing-export', file: 'cart.ts' }]);
  });

  test('installed packages are told of once, not again at the merge that brings them', async () => {
    const box = history({}, { '.gitignore': '' });
    box.git('checkout', '-qb', 'side');
    box.commit({ 'node_modules/pad/index.js': '' }, 'packages');
    box.git('checkout', '-q', 'main');
    box.commit({ 'fee.ts': fee }, 'fee');
    box.git('merge', '-q', '-m', 'merge', 'side');
    const { commits } = (await audit(box.root)).report;
    expect(commits.filter(({ findings }) => findings.length > 0).map(({ subject }) => subject)).toEqual(['packages']);
  });

  test('a cure that a merge brings is credited to its own commit', async () => {
    const box = history({ cart: { 'cart.ts': cart } });
    box.git('checkout', '-qb', 'side');
    for (const name of ['a', 'tax', 'b']) box.commit({ [`${name}.ts`]: tax }, name);
    box.git('checkout', '-q', 'main');
    box.commit({ 'fee.ts': fee }, 'fee');
    box.git('merge', '-q', '-m', 'merge', 'side');
    expect((await audit(box.root)).breaks).toEqual({ cart: 'tax' });
  });
});

describe('ranges', () => {
  test('the default is what the upstream lacks, else the newest commits', async () => {
    const box = history(forgotten);
    const examined = async (options = {}) => (await audit(box.root, options)).report.examined;
    expect(await examined()).toBe(5);
    expect(await examined({ maxCount: 2 })).toBe(2);
    box.sh('git remote add origin . && git update-ref refs/remotes/origin/main HEAD~2 && git branch -qu origin/main');
    expect(await examined()).toBe(2);
    expect(await examined({ revisions: ['HEAD~1'], notRemotes: true })).toBe(1);
    expect(await examined({ revisions: ['^HEAD~3', 'HEAD'] })).toBe(3);
    box.git('update-ref', 'refs/remotes/origin/main', 'HEAD');
    expect(await examined()).toBe(5);
    expect(await examined({ notRemotes: true })).toBe(0);
  });

  test('a break from before the range is old, and a cure after it is unknown', async () => {
    const box = history(forgotten);
    expect((await audit(box.root, { revisions: ['HEAD~3..HEAD'] })).breaks).toEqual({});
    expect((await audit(box.root, { revisions: ['HEAD~1'] })).breaks).toEqual({ cart: null });
  });

  test('a repository without commits has nothing to audit', async () => {
    expect((await audit(repo({ base: null }).root)).report).toMatchObject({ examined: 0, commits: [] });
  });

  test('a revision is never taken for an option', async () => {
    await expect(audit(history().root, { revisions: ['--all'] })).rejects.toThrow(/cannot list the commits of --all/);
  });
});

describe('incomplete clones', () => {
  const clone = (box, ...args) => {
    box.git('config', 'uploadpack.allowFilter', 'true');
    box.git('clone', '-q', ...args, `file://${box.root}`, '../clone');
    return join(box.top, 'clone');
  };

  test('a shallow clone says so, and its oldest commit is judged once the rest is there', async () => {
    const box = history(forgotten);
    const root = clone(box, '--depth=4');
    const { report, breaks } = await audit(root);
    expect([breaks, report.examined, report.commits.at(-1).verdict]).toEqual([{}, 3, 'skipped']);
    expect(report.notes).toEqual([expect.stringMatching(/shallow/)]);
    box.git('-C', root, 'fetch', '-q', '--unshallow');
    expect((await audit(root)).breaks).toEqual({ cart: 'tax' });
  });

  test('absent blobs are named, not fetched, and no cause for alarm', async () => {
    const box = history(
      { import: usesPad, rename: { 'package.json': { ...withPad, name: 'store' } }, ...filler(2) },
      { 'package.json': withPad },
    );
    const root = clone(box, '--filter=blob:none');
    const objects = box.git('-C', root, 'count-objects', '-v');
    const { report, breaks } = await audit(root);
    expect(breaks).toEqual({});
    expect(report.commits[1].unchecked).toEqual([
      { file: 'filler.ts', reason: 'its content is not in this clone', kind: 'absent' },
    ]);
    expect(report.notes).toEqual([expect.stringMatching(/not in this clone/)]);
    expect(box.git('-C', root, 'count-objects', '-v')).toBe(objects);
  });

  test('absent trees are an error, not a clean history', async () => {
    const root = clone(history(forgotten), '--filter=tree:0');
    await expect(audit(root, { maxCount: 2 })).rejects.toThrow(/cannot be listed/);
  });
});

describe('stored results', () => {
  test('a second run judges new commits, and the old ones that they can heal', async () => {
    const box = history({ ...forgotten, ...filler(8, 'more'), bill: { 'bill.ts': uses('fee', './fee') } });
    const first = await audit(box.root);
    expect(first).toMatchObject({ judged: 14, breaks: { cart: 'tax', bill: null } });
    expect(await audit(box.root)).toEqual({ ...first, judged: 0 });
    box.commit({ 'fee.ts': fee }, 'fee');
    expect(await audit(box.root)).toMatchObject({ judged: 2, breaks: { cart: 'tax', bill: 'fee' } });
  });

  test('a damaged store is made anew', async () => {
    const box = history(forgotten);
    const first = await audit(box.root);
    writeFileSync(join(box.root, '.git/intact/audit.db'), 'not a database'.repeat(100));
    expect(await audit(box.root)).toEqual(first);
    expect((await audit(box.root)).judged).toBe(0);
  });

  test('an interrupted run resumes with the same result', async () => {
    const box = history({ import: usesPad, ...forgotten, declare: { 'package.json': withPad } });
    const whole = await audit(box.root);
    rmSync(join(box.root, '.git/intact'), { recursive: true });
    const onProgress = ({ task, done }) => {
      if (task === 'Auditing' && done === 3) throw new Error('interrupted');
    };
    await expect(audit(box.root, { onProgress })).rejects.toThrow('interrupted');
    expect(await audit(box.root)).toEqual({ ...whole, judged: 4 });
  });
});
