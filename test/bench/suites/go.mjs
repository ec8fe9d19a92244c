// Usage: npm run bench -- go [CLONE] [--edit PATH] [--packages N] [--runs N]
// Measures a throw-away copy of the Go module CLONE, whose dependencies must be downloaded, or a generated module.
import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { exec, git, inScratchRepository, intact, median, milliseconds, printTable } from '../measure.mjs';

const READY_QUERIES = 500;
const PROBE = 'func BenchProbe() int { return 0 }';

/** Each makes text that Go's cache has never seen. */
const EDITS = {
  'a body edited': (text, serial) => text.replace(/(func BenchProbe\(\) int \{ return )\d+/, `$1${serial}`),
  'a function added': (text, serial) => `${text}\nfunc BenchAdded${serial}() int { return BenchProbe() }\n`,
};

export async function run(args) {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      edit: { type: 'string' },
      packages: { type: 'string', default: '40' },
      runs: { type: 'string', default: '7' },
    },
  });
  const [clone] = positionals;
  const [packages, runs] = [values.packages, values.runs].map((text) => {
    if (!/^[1-9]\d*$/.test(text)) throw new Error(`"${text}" is not a positive whole number`);
    return Number(text);
  });
  const typescript = await inScratchRepository(undefined, (root) => {
    write(root, 'main.ts', 'export const total = 1;\n');
    git(root, 'add', '-A');
    return readyVerdict(root);
  });
  await inScratchRepository(clone, async (root) => {
    if (!clone) generateModule(root, packages);
    const sources = git(root, 'ls-files', '-z', '-co', '*.go').split('\0').filter(Boolean);
    const file =
      values.edit ??
      largest(
        root,
        sources.filter((path) => !/_test\.go$|(^|\/)(vendor|testdata)\//.test(path)),
      );
    appendFileSync(join(root, file), `\n${PROBE}\n`);
    write(root, '.intact.json', '{ "typesBudgetSeconds": 600 }\n');
    git(root, 'add', '-A');
    git(root, 'commit', '-qm', 'Add the probe');

    const rows = [];
    for (const [name, edit] of Object.entries(EDITS)) rows.push(await addThenCheck(root, file, name, edit, runs));
    const ready = { name: 'ready verdict over the socket', value: await readyVerdict(root) };
    rows.unshift({ ...ready, baseline: typescript, baselineName: 'TypeScript' });
    const version = exec(root, 'go', ['env', 'GOVERSION']).stdout.trim();
    printTable(`${clone ?? 'A generated module'}: ${sources.length} Go files, editing ${file}, ${version}`, rows);
  });
}

/** The export keeps its place, or Go's cache would be of no use to it. Its making is not timed. */
async function addThenCheck(root, file, name, edit, runs) {
  const exported = join(root, '.git/export');
  const [ours, theirs] = [[], []];
  // The first round only warms the daemon and the cache.
  for (let round = 0; round <= runs; round++) {
    write(root, file, edit(readFileSync(join(root, file), 'utf8'), Date.now() % 1e9));
    let report;
    ours.push(
      await milliseconds(() => {
        git(root, 'add', '--', file);
        report = JSON.parse(intact(root, 'check', '--json').stdout);
      }),
    );
    if (report.verdict !== 'atomic' || report.unchecked.length > 0)
      throw new Error(`not a full check of a sound edit: ${JSON.stringify(report)}`);
    rmSync(exported, { recursive: true, force: true });
    git(root, 'checkout-index', '-a', `--prefix=${exported}/`);
    theirs.push(await milliseconds(() => exec(exported, 'go', ['vet', './...'], { ok: [0, 1] })));
  }
  return {
    name: `git add, then intact check: ${name}`,
    value: median(ours.slice(1)),
    baseline: median(theirs.slice(1)),
    baselineName: 'go vet ./...',
  };
}

async function readyVerdict(root) {
  const socket = connect(JSON.parse(intact(root, 'daemon', 'start', '--json').stdout).socket);
  const answers = createInterface({ input: socket })[Symbol.asyncIterator]();
  const samples = [];
  for (let query = 0; query < READY_QUERIES; query++) {
    samples.push(
      await milliseconds(async () => {
        socket.write('{"method":"check"}\n');
        const { value } = await answers.next();
        if (JSON.parse(value).result?.verdict !== 'atomic') throw new Error(`unexpected answer: ${value}`);
      }),
    );
  }
  socket.destroy();
  return median(samples);
}

/** A binary tree of packages with tests, in which each imports its parent. */
function generateModule(root, packages) {
  write(root, 'go.mod', 'module example.com/bench\n\ngo 1.19\n');
  for (let at = 0; at < packages; at++) {
    const parent = `p${(at - 1) >> 1}`;
    for (let part = 0; part < 5; part++) {
      const head = `package p${at}\n\nimport "strings"\n${at > 0 ? `import "example.com/bench/${parent}"\n` : ''}`;
      const functions = Array.from({ length: at + part === 0 ? 40 : 20 }, (_, index) => {
        const inner = at > 0 ? `${parent}.F${part}x${index}(word)` : 'len(word)';
        return `\nfunc F${part}x${index}(text string) (sum int) {\n\tfor _, word := range strings.Fields(text) {\n\t\tsum += ${inner}\n\t}\n\treturn sum\n}\n`;
      });
      write(root, `p${at}/f${part}.go`, head + functions.join(''));
    }
    const test = 'func TestEmpty(t *testing.T) {\n\tif F0x0("") != 0 {\n\t\tt.Fail()\n\t}\n}\n';
    write(root, `p${at}/f_test.go`, `package p${at}\n\nimport "testing"\n\n${test}`);
  }
}

function largest(root, paths) {
  if (paths.length === 0) throw new Error('there is no Go file to edit');
  const sizes = new Map(paths.map((path) => [path, readFileSync(join(root, path)).length]));
  return paths.toSorted((a, b) => sizes.get(b) - sizes.get(a))[0];
}

function write(root, path, text) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}
