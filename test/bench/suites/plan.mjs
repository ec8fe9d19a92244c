// Usage: npm run bench -- plan [--files N] [--runs N]. It writes a workspace, and changes N of its files (500).
// Times `intact plan` as a whole process against one `tsc` run, which a check of each commit on a checkout would repeat.
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { exec, git, inScratchRepository, intact, median, milliseconds, printTable } from '../measure.mjs';

const tsc = join(import.meta.dirname, '../../../node_modules/typescript/bin/tsc');
const CHANGES_PER_PACKAGE = 25;
const MODULES_PER_PACKAGE = 50;

export async function run(args) {
  const options = { files: { type: 'string', default: '500' }, runs: { type: 'string', default: '5' } };
  const { values } = parseArgs({ args, options });
  const packages = Math.ceil(Number(values.files) / CHANGES_PER_PACKAGE);
  await inScratchRepository(undefined, async (root) => {
    write(root, workspace(packages, false));
    git(root, 'add', '-A');
    git(root, 'commit', '-qm', 'base');
    write(root, workspace(packages, true));
    const changed = git(root, 'status', '--porcelain', '-uall').trim().split('\n').length;

    let commits = [];
    const plan = (...flags) => {
      const report = JSON.parse(intact(root, 'plan', '--json', ...flags).stdout);
      commits = report.commits;
      if (commits.flatMap(({ files }) => files).length !== changed || report.unchecked.length > 0)
        throw new Error(`not all was planned and checked: ${JSON.stringify([report.blocked, report.unchecked])}`);
      const placeOf = (path) => commits.findIndex(({ files }) => files.includes(path));
      if (packages > 1 && placeOf('packages/p0/src/api.ts') !== placeOf('packages/p1/src/client.ts'))
        throw new Error('a signature was parted from its caller');
      const [cure, user] = [placeOf('probe/unit.ts'), placeOf('label/label.ts')];
      if (cure > user || !commits[user].reason.includes('toFixed'))
        throw new Error('the compiler did not order the commits');
    };
    const sample = async (action) => {
      const times = [];
      for (let turn = 0; turn < Number(values.runs); turn++) times.push(await milliseconds(action));
      return median(times);
    };
    const editAndPlan = () => {
      appendFileSync(join(root, commits[0].files[0]), '\n');
      plan();
    };
    const cold = await milliseconds(() => plan('--no-daemon'));
    plan();
    const rows = [
      { name: 'plan, nothing cached', value: cold },
      { name: 'plan, warm daemon, after an edit', value: await sample(editAndPlan) },
      { name: 'plan again', value: await sample(plan) },
      { name: 'next, warm daemon', value: await sample(() => intact(root, 'next')) },
    ];
    const baseline = await sample(() => exec(root, process.execPath, [tsc]));
    printTable(
      `${changed} changed files in ${commits.length} commits`,
      rows.map((row) => Object.assign(row, { baseline, baselineName: 'one tsc run' })),
    );
  });
}

function write(root, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
}

/** Each package gets fixes, a feature, tests and docs, and every fourth a signature that the next one calls. */
function workspace(packages, isChanged) {
  const compilerOptions = { strict: true, noEmit: true, module: 'preserve', target: 'es2022', types: [] };
  const files = {
    'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    // The new label.ts needs the new type of `unit`, through a file that does not change. Only a compiler can know that.
    'probe/unit.ts': `export const unit = ${isChanged ? '1' : "'1'"};\n`,
    'probe/size.ts': "import { unit } from './unit';\nexport const size = unit;\n",
    ...(isChanged && {
      'label/label.ts': "import { size } from '../probe/size';\nexport const label = size.toFixed();\n",
    }),
  };
  for (let at = 0; at < packages; at++) {
    const add = (path, text) => (files[`packages/p${at}/${path}`] = `${text}\n`);
    const isResigned = (index) => isChanged && index % 4 === 0;
    add('package.json', JSON.stringify({ name: `p${at}` }));
    add('README.md', `# p${at}${isChanged ? '\n\n## Rates' : ''}`);
    add(
      'src/api.ts',
      `export function api(n: number${isResigned(at) ? ', by: number' : ''}) {\n  return n + ${+isChanged};\n}`,
    );
    if (at > 0) {
      const call = `api(${+isChanged}${isResigned(at - 1) ? ', 2' : ''})`;
      add('src/client.ts', `import { api } from '../../p${at - 1}/src/api';\nexport const answer = ${call};`);
    } else add('src/client.ts', `export const answer = ${+isChanged};`);
    for (let index = 0; index < MODULES_PER_PACKAGE; index++) {
      const [imports, start] =
        index % 5 ? [`import { f${index - 1} } from './m${index - 1}';\n`, `f${index - 1}(n)`] : ['', 'n'];
      add(
        `src/m${index}.ts`,
        `${imports}export function f${index}(n: number): number {\n  return ${start} * ${isChanged && index < 14 ? 3 : 2};\n}`,
      );
    }
    for (let index = 0; index < (isChanged ? 4 : 0); index++) {
      const [imports, start] = index
        ? [`import { rate${index - 1} } from './rate${index - 1}';\n`, `rate${index - 1}`]
        : ['', '1'];
      add(`src/rate${index}.ts`, `${imports}export const rate${index} = ${start} + ${at};`);
      add(`test/rate${index}.test.ts`, `import { rate${index} } from '../src/rate${index}';\nrate${index}.toFixed();`);
    }
  }
  return files;
}
