// What projects made with the common frameworks and older compilers do every day.
import { fee, noTypeScript, tax, tsconfig, uses, workspace } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

const manifest = (dependencies) => ({ 'package.json': { name: 'shop', dependencies } });
const callable = {
  ...manifest({ typescript: '^5.1.3', serve: '1' }),
  'node_modules/serve/index.d.ts':
    'declare function serve(): { on(f: (n: number) => void): void };\ndeclare namespace serve {}\nexport = serve;\n',
};
const callsNamespace = { 'main.ts': "import * as serve from 'serve';\nserve().on((n) => n);\n" };
const oldSyntax = 'export module A {\n  export const a = (b: string) => `x${b}` ?? /(?<n>.)/;\n}\n';
const unprepared = { 'tsconfig.json': { extends: './.nuxt/tsconfig.json' } };
const component = {
  'cart.ts':
    "import { Component } from '@angular/core';\n@Component({ templateUrl: './cart.html', styleUrls: ['cart.scss'] })\nexport class Cart {}\n",
};
const reactNative = { ...noTypeScript, ...manifest({ 'react-native': '0.74' }) };
const flow = { 'App.js': 'export function f(a: {| b: ?string |}) {}\n' };
const conflict = '<<<<<<< HEAD\n1\n=======\n2\n>>>>>>> other\n';
const nodeNext = {
  'tsconfig.json': tsconfig({ module: 'nodenext', moduleResolution: 'nodenext' }, { include: ['src'] }),
};
const patched = { 'pnpm-workspace.yaml': 'patchedDependencies:\n  pad@1.0.0: patches/pad@1.0.0.patch\n' };
const patch = 'patches/pad@1.0.0.patch';
const dependsOnMoney = { 'packages/web/package.json': { name: 'web', dependencies: { '@shop/money': 'workspace:*' } } };

scenarios({
  'a namespace import is called without esModuleInterop': {
    base: { ...callable, 'tsconfig.json': { compilerOptions: { module: 'commonjs', strict: true } } },
    staged: callsNamespace,
    unstaged: { 'main.ts': 'export {};\n' },
    rules: [],
  },
  'a namespace import is called with it': {
    base: { ...callable, 'tsconfig.json': { compilerOptions: { module: 'commonjs', esModuleInterop: true } } },
    staged: callsNamespace,
    unstaged: { 'main.ts': callsNamespace['main.ts'].replace('* as ', '') },
    fix: ['main.ts'],
  },
  "checks that are newer than the project's compiler": {
    base: {
      ...manifest({ typescript: '~4.9.5' }),
      'tsconfig.json': tsconfig({ target: 'es5', suppressImplicitAnyIndexErrors: true }),
    },
    staged: { 'a.ts': `${oldSyntax}export const c = (key: string) => A[key];\n` },
    rules: [],
  },
  'the same checks under a compiler that has them': {
    base: manifest({ typescript: '^6.0.0' }),
    staged: { 'a.ts': oldSyntax },
    rules: ['compiler', 'compiler'],
  },
  "another runtime's global is edited away": {
    staged: { 'a.ts': 'Deno.exit();\n' },
    unstaged: { 'a.ts': 'export {};\n' },
  },
  "one of a framework's globals gives way to another": {
    base: unprepared,
    staged: { 'a.ts': 'export const a = useState();\n' },
    unstaged: { 'a.ts': 'export const a = useCookie();\n' },
  },
});

scenarios(
  {
    "an Angular component's template and styles": {
      staged: component,
      unstaged: { 'cart.html': '', 'cart.scss': '' },
      fix: ['cart.html', 'cart.scss'],
    },
    'a template is deleted': { base: { ...component, 'cart.html': '' }, staged: { 'cart.html': null }, broken: true },
    'a require that is not for this folder': {
      staged: {
        'bundle.js': "load({ 1: function (require, module) { require('./inner'); } });\n",
        'tool.js': "const require = createRequire(process.argv[2]);\nrequire('./config');\n",
      },
      unchecked: false,
    },
    'a require that is made for this folder': {
      staged: { 'tool.js': "const require = createRequire(import.meta.url);\nrequire('./config');\n" },
      broken: true,
    },
    'exports through this': {
      base: noTypeScript,
      staged: { 'a.js': 'exports.b = 1;\nthis.c = 2;\n', 'main.js': "const { c } = require('./a');\n" },
    },
    'a type import in a file that is not checked': {
      staged: { 'a.ts': "// @ts-nocheck\nimport type { B } from './b';\n" },
    },
    'Flow without its pragma in React Native': { base: reactNative, staged: flow, unchecked: /does not parse/ },
    'JavaScript that another tool reads first': {
      staged: { 'a.js': 'var a = {{ a|safe }};\n', 'b.js': 'var b = <?php echo 1 ?>;\n', 'c.js': '.pragma library\n' },
      unchecked: /does not parse/,
    },
    'a snippet in the docs': { staged: { 'docs/snippets/a.ts': "import './my-app';\nf({ ... });\n" } },
    'folders that generators fill': {
      staged: { 'a.ts': "import './wasm/pkg';\nimport './__generated__';\n" },
      unchecked: /generated/,
    },
    'Flow where nothing reads it': { staged: flow, broken: true },
    'conflict markers in React Native': { base: reactNative, staged: { 'App.js': conflict }, broken: true },
    'an image of a rare density is deleted': {
      base: { 'App.js': "require('./logo.png');\n", 'logo@1.5x.png': '' },
      staged: { 'logo@1.5x.png': null },
      broken: true,
    },
    "a bundler's usual alias": {
      base: noTypeScript,
      staged: { 'src/views/cart.js': uses('fee', '@/fee') },
      unstaged: { 'src/fee.js': 'export const fee = () => 3;\n' },
      fix: ['src/fee.js'],
    },
    'the same alias where it may mean two files': {
      base: { ...noTypeScript, 'src/a.js': '', 'src/web/a.js': '', 'src/web/main.js': "import '@/a';\n" },
      staged: { 'src/a.js': null },
    },
    "SvelteKit's alias before its config is generated": {
      base: { 'tsconfig.json': { extends: './.svelte-kit/tsconfig.json' } },
      staged: { 'src/routes/+page.ts': uses('fee', '$lib/fee') },
      unstaged: { 'src/lib/fee.ts': fee },
      fix: ['src/lib/fee.ts'],
    },
    'a path from baseUrl that leads nowhere': {
      base: { 'tsconfig.json': tsconfig({ baseUrl: './' }) },
      staged: { 'src/cart.ts': uses('fee', 'src/fee') },
      broken: true,
    },
    'an extension left behind under nodenext': {
      base: { ...nodeNext, 'src/fee.ts': fee },
      staged: { 'src/cart.ts': uses('fee', './fee'), 'test/cart.ts': uses('fee', '../src/fee') },
      unstaged: { 'src/cart.ts': uses('fee', './fee.js') },
      rules: ['missing-file'],
      fix: ['src/cart.ts'],
    },
    'an ignored file that says it is generated': {
      base: { '.gitignore': 'graphql.ts\n' },
      staged: { 'cart.ts': uses('fee', './graphql') },
      unstaged: { 'graphql.ts': `// THIS FILE IS AUTO-GENERATED\n${fee}` },
      warns: false,
      unchecked: /graphql.ts is generated/,
    },
    'a patch left behind': { staged: patched, unstaged: { [patch]: '' }, fix: [patch] },
    'a patch is deleted': { base: { ...patched, [patch]: '' }, staged: { [patch]: null }, broken: true },
    "Yarn's patch and an archive left behind": {
      staged: manifest({ a: 'patch:a@npm%3A1.0.0#~/.yarn/patches/a.patch', b: 'file:./b.tgz' }),
      unstaged: { '.yarn/patches/a.patch': '', 'b.tgz': '' },
      fix: ['.yarn/patches/a.patch', 'b.tgz'],
    },
    'a workspace package is deleted, and only a manifest still names it': {
      base: { ...workspace, ...dependsOnMoney, 'packages/web/src/main.ts': tax },
      staged: { 'packages/money/package.json': null },
      broken: true,
    },
  },
  { types: false },
);
