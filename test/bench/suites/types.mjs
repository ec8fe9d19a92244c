// Usage: npm run bench -- types CLONE [--runs N]. CLONE needs a tsconfig.json at its root, and is only read.
// Times `git add` and `intact check`, as whole processes with a warm daemon, against `tsc` after the same edit.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parse } from 'jsonc-parser';
import { exec, git, inScratchRepository, intact, median, milliseconds, printTable } from '../measure.mjs';

const tsc = join(import.meta.dirname, '../../../node_modules/typescript/bin/tsc');
const DELIBERATE_ERROR = "\nexport const benchError: number = 'text';\n";
const FUNCTION_HEAD = /^export function \w+[(<].*\{\n/m;

export async function run(args) {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { runs: { type: 'string', default: '15' } },
  });
  if (positionals.length !== 1) throw new Error('usage: npm run bench -- types CLONE [--runs N]');
  await inScratchRepository(positionals[0], async (root) => {
    const runs = Number(values.runs);
    const read = (file) => readFileSync(join(root, file), 'utf8');
    const compile = prepareTsc(root);
    const listed = compile('--listFilesOnly');
    const sources = git(root, 'ls-files', '*src/*.ts', ':!*.d.ts')
      .split('\n')
      .filter((file) => file && listed.includes(`/${file}\n`));
    const editable = sources.filter((file) => FUNCTION_HEAD.test(read(file)));
    const spread = Array.from({ length: runs }, (_, at) => editable[Math.floor((at * editable.length) / runs)]);
    const hub = mostImported(root, sources);

    // Both must really check, or their times mean nothing.
    appendFileSync(join(root, hub.file), DELIBERATE_ERROR);
    git(root, 'add', hub.file);
    if (!compile().includes(`${hub.file}(`)) throw new Error('tsc does not report a deliberate error');
    if (!/TS2322|compiler errors/.test(intact(root, '-v').stdout))
      throw new Error('intact does not notice a deliberate error');
    git(root, 'reset', '-q', '--hard');

    const measure = async (name, files, edit) => {
      const [ours, theirs] = [[], []];
      for (const [at, file] of files.entries()) {
        writeFileSync(join(root, file), edit(read(file), at));
        let report = '';
        ours.push(await milliseconds(() => (report = git(root, 'add', file) + intact(root, '--json').stdout)));
        if (JSON.parse(report).verdict !== 'atomic' || report.includes('types: '))
          throw new Error(`unexpected report for ${file}: ${report}`);
        theirs.push(await milliseconds(compile));
        git(root, 'commit', '-qm', 'edit', '--no-verify');
      }
      return { name, value: median(ours), baseline: median(theirs), baselineName: 'tsc --noEmit' };
    };
    const editBody = (text, at) => text.replace(FUNCTION_HEAD, (head) => `${head}  void ${at};\n`);
    const addExport = (text, at) => `${text}\nexport const benchExport${at} = ${at};\n`;
    printTable(`\`git add\` and \`intact check\`, median of ${runs}`, [
      await measure('an edit in a function, in files across the project', spread, editBody),
      await measure(
        `a new export in ${hub.file}, which ${hub.users} files reach`,
        spread.map(() => hub.file),
        addExport,
      ),
    ]);
  });
}

/** With no packages installed, tsc would stop at the first missing entry of `types`. */
function prepareTsc(root) {
  const config = parse(readFileSync(join(root, 'tsconfig.json'), 'utf8'));
  const { declaration, composite } = config.compilerOptions;
  const compilerOptions = {
    ...config.compilerOptions,
    types: [],
    noEmit: true,
    declaration: declaration ?? composite,
    incremental: false,
    composite: false,
  };
  writeFileSync(join(root, 'tsconfig.bench.json'), JSON.stringify({ ...config, compilerOptions }));
  appendFileSync(join(root, '.git/info/exclude'), 'tsconfig.bench.json\n');
  return (...args) =>
    exec(root, process.execPath, [tsc, '-p', 'tsconfig.bench.json', '--pretty', 'false', ...args], { ok: [0, 1, 2] })
      .stdout;
}

/** The file that most others reach, among what one source file needs. */
function mostImported(root, sources) {
  const why = (file) => JSON.parse(intact(root, 'why', file, '--json').stdout);
  const needed = why(sources[sources.length >> 1])
    .needs.map(({ file }) => file)
    .filter((file) => sources.includes(file));
  const reach = [sources[0], ...needed.slice(0, 40)].map((file) => ({ file, users: why(file).neededBy.length }));
  return reach.toSorted((a, b) => b.users - a.users)[0];
}
