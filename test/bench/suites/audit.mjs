// Usage: npm run bench -- audit [CLONE] [--commits N] [--runs N]
// Audits the newest commits of a repository, such as a clone of vuejs/core. Without one it makes up a history.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { bin, exec, git, inScratchRepository, median, milliseconds, printTable } from '../measure.mjs';

const MODULES = 300;
const REPORT_MEMORY = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));`;

export async function run(args) {
  const {
    values,
    positionals: [clone],
  } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      commits: { type: 'string', default: '3600' },
      runs: { type: 'string', default: '3' },
    },
  });
  const [commits, runs] = [Number(values.commits), Number(values.runs)];
  if (!(commits >= 10 && runs >= 1)) throw new Error('--commits must be at least 10, and --runs at least 1');

  await inScratchRepository(clone, async (root) => {
    if (!clone) inventHistory(root, commits);
    const samples = { log: [], cold: [], tenth: [], stored: [], peak: [] };
    const emptyStore = () => rmSync(join(root, '.git/intact'), { recursive: true, force: true });
    let examined = 0;
    for (let round = 0; round < runs; round++) {
      const log = ['log', '-p', '--topo-order', `-${commits}`];
      samples.log.push(await milliseconds(() => exec(root, 'git', log, { stdio: 'ignore' })));
      emptyStore();
      samples.tenth.push((await audit(root, Math.floor(commits / 10))).ms);
      emptyStore();
      const cold = await audit(root, commits);
      samples.cold.push(cold.ms);
      samples.peak.push(cold.peakMb);
      samples.stored.push((await audit(root, commits)).ms);
      examined = cold.examined;
    }
    const [log, cold, tenth, stored] = [samples.log, samples.cold, samples.tenth, samples.stored].map(median);
    printTable(`intact audit of ${examined} commits, median of ${runs}`, [
      { name: 'From an empty store', value: cold, baseline: log, baselineName: 'git log -p' },
      { name: 'Ten times the commits', value: cold, baseline: tenth, baselineName: 'the newest tenth' },
      { name: 'A second run', value: stored, baseline: log, baselineName: 'git log -p' },
      { name: 'Commits a second, from an empty store', value: (1000 * examined) / cold, unit: '/s' },
      { name: 'Peak memory, git apart', value: Math.max(...samples.peak), unit: 'MB' },
    ]);
  });
}

async function audit(root, commits) {
  const args = ['--import', REPORT_MEMORY, bin, 'audit', '--json', '-n', String(commits)];
  let result;
  const ms = await milliseconds(() => (result = exec(root, process.execPath, args, { ok: [0, 1] })));
  const peakMb = Number(/^peak (\d+)$/m.exec(result.stderr)[1]) / 1024;
  return { ms, peakMb, examined: JSON.parse(result.stdout).examined };
}

/** A chain of modules. Each commit edits one, and each hundredth uses a file that only the next one adds. */
function inventHistory(root, commits) {
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const file = (path, text) => `M 100644 inline ${path}\n${data(text)}`;
  const module = (index, version) => {
    const steps = Array.from(
      { length: 40 },
      (_, at) => `export const step${at} = (n: number) => n + ${at * version};\n`,
    );
    return file(`src/m${index}.ts`, `import { step0 as first } from './m${index >> 1}';\n${steps.join('')}first(1);\n`);
  };
  const changesAt = (at) => {
    if (at === 0) return Array.from({ length: MODULES }, (_, index) => module(index, 0)).join('');
    if (at % 100 === 50) return file(`src/early${at}.ts`, `import './late${at + 1}';\n`);
    return at % 100 === 51 ? file(`src/late${at}.ts`, 'export {};\n') : module(at % MODULES, at);
  };
  const branch = git(root, 'symbolic-ref', 'HEAD').trim();
  const stream = Array.from(
    { length: commits },
    (_, at) =>
      `commit ${branch}\ncommitter Bench <bench@example.com> ${1.7e9 + 3600 * at} +0000\n${data(`commit ${at}`)}${changesAt(at)}`,
  );
  exec(root, 'git', ['fast-import', '--quiet'], { input: stream.join('') });
}
