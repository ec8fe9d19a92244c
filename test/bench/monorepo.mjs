import { exec, git } from './measure.mjs';

const FILES_A_PACKAGE = 200;
const FILES_A_FOLDER = 20;
const compilerOptions = { strict: true, noEmit: true, module: 'preserve', moduleResolution: 'bundler', types: [] };

/** Commits a workspace of about `files` files to the empty repository at `root`. The same size gives the same files. */
export function generateMonorepo(root, files) {
  const packages = Math.max(1, Math.round(files / FILES_A_PACKAGE));
  const modules = Math.max(2, Math.round(files / packages) - 3);
  const stream = ['commit refs/heads/generated\ncommitter Bench <bench@example.com> 0 +0000\ndata 9\ngenerated\n'];
  const add = (path, content) => {
    const text = typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`;
    stream.push(`M 100644 inline ${path}\ndata ${Buffer.byteLength(text)}\n${text}\n`);
  };
  add('.gitignore', 'node_modules\ndist\n');
  add('package.json', { name: 'generated', private: true, workspaces: ['packages/*'] });
  for (let at = 0; at < packages; at++) {
    const folder = `packages/p${at}`;
    const used = at > 0 ? Math.floor((at - 1) / 10) : undefined;
    const dependencies = used === undefined ? {} : { [`@generated/p${used}`]: '*' };
    add(`${folder}/package.json`, {
      name: `@generated/p${at}`,
      type: 'module',
      exports: './src/index.ts',
      dependencies,
    });
    add(`${folder}/tsconfig.json`, {
      compilerOptions: { ...compilerOptions, paths: { '@generated/*': ['../*/src/index.ts'] } },
      include: ['src'],
    });
    const numbers = Array.from({ length: modules }, (_, number) => number);
    add(`${folder}/src/index.ts`, numbers.map((number) => `export * from './${moduleName(number)}';\n`).join(''));
    for (const number of numbers) add(`${folder}/src/${moduleName(number)}.ts`, moduleText(at, number, used));
  }
  exec(root, 'git', ['fast-import', '--quiet'], { input: stream.join('') });
  git(root, 'checkout', '-q', 'generated');
}

function moduleName(number) {
  return `f${Math.floor(number / FILES_A_FOLDER)}/m${number}`;
}

/** About 2 KB, with up to four imports. */
function moduleText(own, number, usedPackage) {
  const id = `${own}x${number}`;
  const siblings = number === 0 ? [] : [...new Set([number >> 1, number >> 2, number >> 4])];
  const imports = siblings.map((other) => [`total${own}x${other}`, `../${moduleName(other)}`]);
  if (usedPackage !== undefined) imports.push([`total${usedPackage}x0`, `@generated/p${usedPackage}`]);
  const helpers = [1, 2, 3, 4].map(
    (step) => `
function group${step}(items: readonly Item${id}[], limit = ${step * 10}): Map<string, number> {
  const sums = new Map<string, number>();
  for (const { name, price, tags = [] } of items.slice(0, limit)) {
    if (price < 0) throw new RangeError(\`\${name} has a negative price\`);
    for (const tag of tags) sums.set(tag, (sums.get(tag) ?? 0) + price * ${step});
  }
  return sums;
}
`,
  );
  return `${imports.map(([name, from]) => `import { ${name} } from '${from}';\n`).join('')}
export interface Item${id} {
  name: string;
  price: number;
  tags?: string[];
}
${helpers.join('')}
/** The sum of all that this module and those below it count. */
export function total${id}(items: readonly Item${id}[]): number {
  const own = [group1, group2, group3, group4].flatMap((group) => [...group(items).values()]);
  return own.reduce((sum, value) => sum + value, 0)${imports.map(([name]) => ` + ${name}(items)`).join('')};
}
`;
}
