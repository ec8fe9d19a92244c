// Usage: npm run bench -- soak [--operations N] [--clients N] [--seed N]
// Random edits, stagings, checkouts, merges and rebases. It fails on a wrong answer, or on memory that keeps growing.
import assert from 'node:assert/strict';
import { parseArgs } from 'node:util';
import { RandomWalk } from '../../daemon/random-walk.mjs';
import { openClient } from '../line-client.mjs';
import { git, inScratchRepository, intact, median, printTable } from '../measure.mjs';

const ALLOWED_GROWTH = 1.15;

export async function run(args) {
  const defaults = { operations: '2000', clients: '8', seed: '1' };
  const options = Object.fromEntries(
    Object.entries(defaults).map(([name, value]) => [name, { type: 'string', default: value }]),
  );
  const { values } = parseArgs({ args, options });
  const [operations, clients, seed] = Object.keys(defaults).map((name) => Number(values[name]));
  assert.ok(
    operations >= 20 && clients >= 1 && Number.isInteger(seed),
    'at least 20 operations and one client are needed',
  );

  await inScratchRepository(undefined, async (root) => {
    git(root, 'config', 'user.name', 'Soak');
    git(root, 'config', 'user.email', 'soak@example.com');
    const { socket } = JSON.parse(intact(root, 'daemon', 'start', '--json').stdout);
    const monitor = await openClient(socket);
    const quarters = [[], [], [], []];
    const onBurst = async (done) => {
      quarters[Math.ceil((4 * done) / operations) - 1].push((await monitor.ask('ping')).memoryMb);
    };
    const walk = new RandomWalk({ root, socket, env: process.env, seed });
    await walk.run({ operations, clients, onBurst }).finally(monitor.close);

    const memory = quarters.map(median);
    printTable(`${operations} operations, ${clients} clients, seed ${seed}`, [
      { name: 'answers equal to a cold one', value: walk.answers, unit: 'answers' },
      ...memory.map((value, at) => ({ name: `daemon memory, quarter ${at + 1}`, value, unit: 'MB' })),
    ]);
    console.log(`\n${JSON.stringify(walk.tally)}`);
    assert.ok(memory[3] <= ALLOWED_GROWTH * memory[1], 'memory does not level off');
  });
}
