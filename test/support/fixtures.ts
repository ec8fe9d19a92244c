// A tiny shop, from which the tests build their repositories.
const compilerOptions = {
  strict: true,
  noEmit: true,
  target: 'es2022',
  module: 'preserve',
  moduleResolution: 'bundler',
  resolveJsonModule: true,
  types: [],
};
export const tsconfig = (options = {}, rest = {}) => ({ compilerOptions: { ...compilerOptions, ...options }, ...rest });
export const defaults = {
  '.gitignore': 'node_modules\ndist\n',
  'package.json': { name: 'shop', private: true, type: 'module' },
  'tsconfig.json': tsconfig(),
};

export const tax = 'export function tax(n: number): number {\n  return n * 0.2;\n}\n';
export const fee = 'export function fee(): number {\n  return 3;\n}\n';
export const uses = (name, from, args = '') =>
  `import { ${name} } from '${from}';\nexport const total = ${name}(${args});\n`;
export const cart = uses('tax', './tax', '10');
export const pair = { 'tax.ts': tax, 'cart.ts': cart };
export const needsFee = { 'tax.ts': tax + fee, 'cart.ts': uses('fee', './tax') };
export const assets = {
  'env.d.ts': "declare module '*.css';\ndeclare module '*?raw' {\n  const text: string;\n  export default text;\n}\n",
};

export const moneyPackage = (more = {}) => ({
  name: '@shop/money',
  version: '1.0.0',
  type: 'module',
  exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' }, ...more },
});
export const workspace = {
  'tsconfig.json': { files: [], references: [{ path: 'packages/money' }, { path: 'packages/web' }] },
  'package.json': { name: 'shop', private: true, workspaces: ['packages/*'] },
  'packages/money/package.json': moneyPackage(),
  'packages/money/tsconfig.json': tsconfig(
    { noEmit: false, composite: true, rootDir: 'src', outDir: 'dist/' },
    { include: ['src'] },
  ),
  'packages/money/src/index.ts': tax,
  'packages/web/package.json': { name: '@shop/web', type: 'module', dependencies: { '@shop/money': '*' } },
  'packages/web/tsconfig.json': tsconfig({}, { include: ['src'] }),
  'packages/web/src/main.ts': uses('tax', '@shop/money', '1'),
};
export const link = 'mkdir -p node_modules/@shop && ln -s ../../packages/money node_modules/@shop/money';
export const withPad = { ...defaults['package.json'], dependencies: { pad: '^1.0.0' } };
export const installedPad = {
  'node_modules/pad/package.json': { name: 'pad', version: '1.0.0', types: 'index.d.ts', main: 'index.js' },
  'node_modules/pad/index.d.ts': 'export declare function pad(): string;\n',
  'node_modules/pad/index.js': 'exports.pad = () => "";\n',
};
export const lock = (packages) => ({
  name: 'shop',
  lockfileVersion: 3,
  packages: { '': { name: 'shop' }, ...packages },
});

export const noTypeScript = { 'tsconfig.json': null, 'package.json': { name: 'shop' } };
