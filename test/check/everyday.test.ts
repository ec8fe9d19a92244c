// What projects made with the common frameworks and older compilers do every day.
import { tsconfig } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

const manifest = (dependencies) => ({ 'package.json': { name: 'shop', dependencies } });
const callable = {
  ...manifest({ typescript: '^5.1.3', serve: '1' }),
  'node_modules/serve/index.d.ts':
    'declare function serve(): { on(f: (n: number) => void): void };\ndeclare namespace serve {}\nexport = serve;\n',
};
const callsNamespace = { 'main.ts': "import * as serve from 'serve';\nserve().on((n) => n);\n" };
const oldSyntax = 'export module A {\n  export const a = (b: string) => `x${b}` ?? /(?<n>.)/;\n}\n';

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
});
