// Usage: npm run bench -- daemon [CLONE] [--files N[,N…]] [--edit PATH] [--runs N] [--rest SECONDS]
// Measures a throw-away copy of CLONE, or generated monorepos of N files (2,000 unless told), each beside the first.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { commands, indexing, queries, Subject } from '../daemon-figures.mjs';
import { git, inScratchRepository, printTable } from '../measure.mjs';
import { generateMonorepo } from '../monorepo.mjs';

export async function run(args) {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      files: { type: 'string', default: '2000' },
      edit: { type: 'string' },
      runs: { type: 'string', default: '15' },
      rest: { type: 'string', default: '15' },
    },
  });
  const [clone] = positionals;
  const options = { file: values.edit, runs: count(values.runs), restSeconds: count(values.rest) };
  let first;
  for (const size of clone ? [undefined] : values.files.split(',').map(count)) {
    const rows = await inScratchRepository(clone, (root) => measure(root, clone, size, options));
    if (first) printTable(`${size} files beside ${first.size}`, beside(rows, first));
    first ??= { size, rows };
  }
}

async function measure(root, clone, size, options) {
  // In a folder of its own, because a write directly in .git wakes the daemon.
  mkdirSync(join(root, '.git/bench'));
  const gitConfig = join(root, '.git/bench/config');
  writeFileSync(gitConfig, '');
  process.env.GIT_CONFIG_GLOBAL = gitConfig;
  git(root, 'config', 'gc.auto', '0');
  if (size) generateMonorepo(root, size);
  // Git reads the content of files that are as young as the index, as they are only just after a checkout.
  await sleep(2000);
  git(root, 'update-index', '-q', '--refresh', '--force-write-index');
  const subject = new Subject(root, { ...options, gitConfig });
  const rows = [...(await indexing(subject)), ...(await queries(subject)), ...(await commands(subject))];
  const files = `${subject.fileCount} files, ${subject.sources.length} of them source, editing ${subject.file}`;
  printTable(`${clone ?? 'A generated monorepo'}: ${files}`, rows);
  return rows;
}

function beside(rows, first) {
  return rows
    .filter(({ name }) => /first index|over the socket|daemon memory/.test(name))
    .map(({ name, value, unit }) => {
      const baseline = first.rows.find((row) => row.name === name).value;
      return { name, value, unit, baseline, baselineName: `${first.size} files` };
    });
}

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`"${text}" is not a positive whole number`);
  return Number(text);
}
