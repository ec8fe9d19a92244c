// Random work in a repository while clients ask its daemon. The soak runs thousands of steps, and the tests a few.
import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { execa } from 'execa';
import { Engine } from '../../dist/daemon/engine/engine.js';
import { locateRepository } from '../../dist/common/git/locate.js';
import { statusWithHead } from '../../dist/common/reports/broken-head.js';
import { statusOf } from '../../dist/common/reports/status.js';
import { openClient } from '../bench/line-client.mjs';

const MODULES = ['a', 'b', 'c', 'lib/d', 'lib/e', 'lib/index', 'deep/er/f', 'deep/g'];
const NAMES = ['one', 'two', 'three'];
const BRANCHES = ['north', 'south', 'east'];
const STATUS_TIMEOUT_MS = 60_000;

const rootFrom = (path) => '../'.repeat(path.split('/').length - 1) || './';

export class RandomWalk {
  /** How often each operation ran, and each state was the right one. */
  tally = {};
  answers = 0;

  constructor({ root, socket, env, seed }) {
    Object.assign(this, { root, socket, env, state: seed });
  }

  /** Does `operations` things in bursts, and after each burst holds every client's answers to a cold engine's. */
  async run({ operations, clients: count, onBurst = (_done) => Promise.resolve() }) {
    await this.begin();
    const clients = await Promise.all(Array.from({ length: count }, () => openClient(this.socket)));
    try {
      for (let done = 0; done < operations;) {
        const burst = { isOver: false, steps: [] };
        const asking = clients.map((client, at) => this.pester(client, at, burst));
        for (let left = 1 + this.below(4); left > 0 && done < operations; left--, done++)
          burst.steps.push(await this.step());
        burst.isOver = true;
        const answers = Promise.all(clients.map((client, at) => asking[at].then(() => this.answersOf(client))));
        await this.verify(clients[0], await answers, `after ${done} operations (${burst.steps.join(', ')})`);
        await onBurst(done);
      }
    } finally {
      for (const client of clients) client.close();
    }
  }

  async begin() {
    const compilerOptions = { strict: true, module: 'preserve', moduleResolution: 'bundler', types: [], lib: ['es5'] };
    this.write('tsconfig.json', JSON.stringify({ compilerOptions }));
    // A verdict that ran out of time would differ by chance.
    this.write('.intact.json', '{ "typesBudgetSeconds": 600 }');
    for (const module of MODULES)
      this.write(`${module}.ts`, NAMES.map((name) => `export const ${name} = 0;\n`).join(''));
    await this.git('add', '-A');
    await this.git('commit', '-m', 'begin');
    for (const branch of BRANCHES) await this.git('branch', branch);
  }

  async step() {
    const file = () => `${this.pick(MODULES)}.ts`;
    const edit = (path = file()) => this.write(path, this.moduleText(path));
    const operations = {
      edit,
      editTwo: () => [edit(), edit()],
      editAndStage: (path = file()) => (edit(path), this.git('add', path)),
      stageHalf: (provider = this.pick(MODULES), user = file()) => {
        const name = `name${this.below(1e6)}`;
        this.write(`${provider}.ts`, `${this.moduleText(provider)}export const ${name} = 1;\n`);
        this.write(user, `${this.moduleText(user)}export { ${name} as taken } from '${rootFrom(user)}${provider}';\n`);
        return this.git('add', user);
      },
      remove: () => rmSync(join(this.root, file()), { force: true }),
      stage: () => this.git('add', '-A', '--', file()),
      stageAndUndo: (path = file()) => this.git('add', path).then(() => this.git('reset', '--', path)),
      unstage: () => this.git('reset', '--', file()),
      commit: () => this.git('commit', '--no-verify', '-m', 'step'),
      checkout: () => this.git('checkout', '-f', this.pick(BRANCHES)),
      merge: () => this.git('merge', '--no-commit', '--no-ff', this.pick(BRANCHES)),
      softReset: () => this.git('reset', '--soft', 'HEAD~'),
      rebase: async () => {
        await this.git('rebase', '--autostash', '-X', 'theirs', this.pick(BRANCHES));
        await this.git('rebase', '--abort');
      },
    };
    const name = this.pick([...Object.keys(operations), 'editAndStage', 'stageHalf', 'edit']);
    await operations[name]();
    this.count(name);
    return name;
  }

  moduleText(path) {
    const up = rootFrom(path);
    const used = this.pick(NAMES);
    const exports = NAMES.filter(() => this.below(6) > 0).map((name) => {
      const value = this.pick(['used', 'used', String(this.below(1e6)), "'text'"]);
      return `export const ${name}${this.below(8) === 0 ? ': number' : ''} = ${value};\n`;
    });
    const star = this.below(6) === 0 ? `export * from '${up}${this.pick(MODULES)}';\n` : '';
    return `import { ${used} as used } from '${up}${this.pick(MODULES)}';\n${exports.join('')}${star}`;
  }

  /** What the daemon answers while git works cannot be judged, but it must not poison what it answers afterwards. */
  async pester(client, at, burst) {
    while (!burst.isOver) {
      await client.send(JSON.stringify({ method: at % 2 ? 'status' : 'check', params: { fresh: at % 4 === 0 } }));
      await sleep(3 * at);
    }
  }

  async answersOf(client) {
    return { cached: await client.ask('check'), fresh: await client.ask('check', { fresh: true }) };
  }

  async verify(client, answers, when) {
    const engine = new Engine(await locateRepository(this.root));
    const expected = JSON.parse(JSON.stringify(await engine.call('check', {}).finally(() => engine.close())));
    // Only drift and the count of unstaged files may lag behind an edit.
    const certain = ({ verdict, fix, findings }) => [verdict, fix, findings.filter(({ rule }) => rule !== 'drift')];
    for (const { cached, fresh } of answers) {
      assert.deepEqual(fresh, expected, `a fresh answer differs from a cold one ${when}`);
      assert.deepEqual(certain(cached), certain(expected), `a ready answer differs from a cold one ${when}`);
      this.answers += 2;
    }
    const deadline = Date.now() + STATUS_TIMEOUT_MS;
    for (let status; (status = await client.ask('status')); await sleep(20)) {
      // The walk also makes broken commits, and the verdict on those comes in its own time.
      const head = status.headErrors ? { errors: Array.from({ length: status.headErrors }) } : null;
      if (isDeepStrictEqual(status, statusWithHead(statusOf(expected), head))) break;
      assert.ok(status.state === 'pending' && Date.now() < deadline, `the status is "${status.text}" ${when}`);
    }
    this.count(statusOf(expected).state);
  }

  /** Many of these fail, as a checkout does during a merge. That is part of the walk. */
  async git(...args) {
    const { stderr } = await execa('git', args, { cwd: this.root, env: this.env, extendEnv: false, reject: false });
    assert.doesNotMatch(stderr, /index\.lock/);
  }

  write(path, text) {
    mkdirSync(dirname(join(this.root, path)), { recursive: true });
    writeFileSync(join(this.root, path), text);
  }

  count(name) {
    this.tally[name] = (this.tally[name] ?? 0) + 1;
  }

  below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick(items) {
    return items[this.below(items.length)];
  }
}
