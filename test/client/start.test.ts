// How a process gets its code.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CodeCache } from '../../dist/common/code-cache.js';
import { broken, needsTax } from '../daemon/support.ts';
import { bin, repo } from '../support/sandbox.ts';

const cacheModule = join(bin, '../../bundle/code-cache.cjs');

function library(files) {
  const box = repo({ base: null });
  box.write(files);
  return { box, file: join(box.root, 'main.cjs'), folder: join(box.top, 'cache') };
}

test('a damaged code cache is replaced, and one that cannot be written is done without', () => {
  const { file, folder } = library({ 'main.cjs': 'exports.answer = () => 42;' });
  const load = (into = folder) => new CodeCache(into).require(file).answer();
  expect(load()).toBe(42);
  const cache = join(folder, readdirSync(folder)[0]);
  const { ino } = statSync(cache);
  expect([load(), statSync(cache).ino]).toEqual([42, ino]);

  const damaged = readFileSync(cache).fill(7, 80);
  writeFileSync(cache, damaged);
  expect(load()).toBe(42);
  expect(readFileSync(cache)).not.toEqual(damaged);
  expect(load(join(file, 'not-a-folder'))).toBe(42);
});

test('a cache gains the functions that its first process called', () => {
  const sum = Array.from({ length: 500 }, (_, at) => `n * ${at}`).join(' + ');
  const { box, file, folder } = library({ 'main.cjs': `exports.sum = function (n) { return ${sum}; };` });
  const sizeAfter = (call, into) => {
    const code = `new (require(process.argv[1]).CodeCache)(process.argv[2]).require(process.argv[3])${call}`;
    box.run(process.execPath, ['-e', code, cacheModule, into, file]);
    return statSync(join(into, readdirSync(into)[0])).size;
  };
  expect(sizeAfter('.sum(1)', `${folder}-called`)).toBeGreaterThan(2 * sizeAfter('', folder));
});

test('files that require each other run once, and one that failed is tried again', () => {
  const { box, file, folder } = library({
    'main.cjs': "exports.name = 'main'; exports.other = require('./other.cjs');",
    'other.cjs': "throw new Error('not yet');",
  });
  const cache = new CodeCache(folder);
  expect(() => cache.require(file)).toThrow('not yet');
  box.write({ 'other.cjs': "exports.main = require('./main.cjs'); exports.sep = require('node:path').posix.sep;" });
  const main = cache.require(file);
  expect(main.other.main).toBe(main);
  expect(main.other.sep).toBe('/');
});

test('a Node that cannot require an ES module gives the same report', () => {
  const args = ['--no-experimental-require-module', bin, 'check', '--json', '--no-daemon'];
  expect(JSON.parse(repo(broken).run(process.execPath, args).stdout)).toMatchObject(needsTax);
});
