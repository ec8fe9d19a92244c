// Usage: npm run bench -- types CLONE [--runs N]. CLONE needs a tsconfig.json at its root, and is only read.
// Times `git add` and `intact check`, as whole processes with a warm daemon, against `tsc` after the same edit.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { git, inScratchRepository, intact, median, milliseconds, printTable } from '../measure.mjs';
import { DELIBERATE_ERROR, reallyChecks, runTsc, tscArguments } from '../tsc.mjs';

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
    const tsc = tscArguments(root, '.');
    const compile = (...more) => runTsc(root, [...tsc, ...more]);
    const listed = compile('--listFilesOnly');
    const sources = git(root, 'ls-files', '*src/*.ts', ':!*.d.ts')
      .split('\n')
      .filter((file) => file && listed.includes(`/${file}\n`));
    const editable = sources.filter((file) => FUNCTION_HEAD.test(read(file)));
    const spread = Array.from({ length: runs }, (_, at) => editable[Math.floor((at * editable.length) / runs)]);
    const hub = mostImported(root, sources);

    // Both must really check, or their times mean nothing.
    if (!reallyChecks(root, tsc, hub.file)) throw new Error('tsc does not report a deliberate error');
    const sound = read(hub.file);
    writeFileSync(join(root, hub.file), sound + DELIBERATE_ERROR);
    git(root, 'add', hub.file);
    writeFileSync(join(root, hub.file), sound);
    if (!intact(root).stdout.includes('TS2322')) throw new Error('intact does not report a deliberate error');
    git(root, 'reset', '-q', '--hard');

    const measure = async (name, files, edit) => {
      const [ours, theirs] = [[], []];
      for (const [at, file] of files.entries()) {
        writeFileSync(join(root, file), edit(read(file), at));
        let report = '';
        ours.push(await milliseconds(() => (report = git(root, 'add', file) + intact(root, '--json').stdout)));
        const { verdict, unchecked } = JSON.parse(report);
        if (verdict !== 'atomic' || unchecked.length > 0) throw new Error(`unexpected report for ${file}: ${report}`);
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

/** The file that most others reach, among what one source file needs. */
function mostImported(root, sources) {
  const why = (file) => JSON.parse(intact(root, 'why', file, '--json').stdout);
  const needed = why(sources[sources.length >> 1])
    .needs.map(({ file }) => file)
    .filter((file) => sources.includes(file));
  const reach = [sources[0], ...needed.slice(0, 40)].map((file) => ({ file, users: why(file).neededBy.length }));
  return reach.toSorted((a, b) => b.users - a.users)[0];
}
