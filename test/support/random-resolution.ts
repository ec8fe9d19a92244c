// Random workspaces for resolution: an app with one importer, a library, and a package that holds the app's config.
import fc from 'fast-check';

export interface RandomProject {
  files: Record<string, string>;
  importer: string;
  specifiers: string[];
}

const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
const oneOf = <T>(...values: T[]) => fc.constantFrom(...values);

/** What the manifests' maps lead to. Each of them is in the library and in the app. */
const ENTRIES = ['a.ts', 'b.d.ts', 'b.js', 'c.js', 'd.d.mts', 'd.mjs', 'e.cts', 'f.tsx', 'one/x.ts', 'two/x.d.ts'];
const target = oneOf('./a.ts', './a.js', './b.js', './b.d.ts', './c.js', './d.mjs', './e.cjs', './f.jsx', './gone.js');
const starTarget = oneOf('./one/*.js', './two/*.d.ts', './one/*.ts', './gone/*/y.js');
const CONDITIONS = ['types', 'import', 'require', 'node', 'default', 'browser', 'mine', 'types@>=5', 'types@<5'];

function conditional(leaf: fc.Arbitrary<string>, depth = 2): fc.Arbitrary<unknown> {
  if (depth === 0) return leaf;
  const inner = conditional(leaf, depth - 1);
  const branches = fc.uniqueArray(fc.tuple(oneOf(...CONDITIONS), inner), {
    minLength: 1,
    maxLength: 4,
    selector: ([name]) => name,
  });
  return fc.oneof(
    { arbitrary: leaf, weight: 3 },
    { arbitrary: branches.map(Object.fromEntries), weight: 8 },
    { arbitrary: fc.array(inner, { minLength: 1, maxLength: 2 }), weight: 1 },
    { arbitrary: fc.constant(null), weight: 1 },
  );
}

const mapOf = (root: string, prefix: string) =>
  fc.record({
    [root]: maybe(conditional(target)),
    [`${prefix}x`]: maybe(conditional(target)),
    [`${prefix}*`]: maybe(conditional(starTarget)),
    [`${prefix}*.js`]: maybe(conditional(starTarget)),
    [`${prefix}deep/*`]: maybe(conditional(starTarget)),
  });

const versionTable = oneOf<object>(
  { '*': ['two/*'] },
  { x: ['a.ts'] },
  { 'b.d.ts': ['two/x.d.ts'], '*': ['gone/*', 'one/*'] },
);
const library = fc.record({
  exports: maybe(fc.oneof(mapOf('.', './'), conditional(target))),
  types: maybe(oneOf('b.d.ts', './two/x.d.ts')),
  typings: fc.option(oneOf('a.ts'), { nil: undefined, freq: 2 }),
  main: maybe(oneOf('c.js', './b.js', 'a', 'd.mjs')),
  module: maybe(oneOf('f.tsx')),
  typesVersions: maybe(fc.record({ '<4': maybe(versionTable), '>=4.2': maybe(versionTable) })),
});

const compilerOptions = fc
  .tuple(
    oneOf<object>(
      { module: 'nodenext' },
      { module: 'node16', moduleResolution: 'Node16' },
      { module: 'preserve' },
      { module: 'esnext', moduleResolution: 'bundler' },
      { module: 'esnext', moduleResolution: 'bundler', resolvePackageJsonExports: false },
      { module: 'commonjs', moduleResolution: 'bundler' },
      { module: 'commonjs', moduleResolution: 'node' },
    ),
    fc.record({
      customConditions: maybe(oneOf(['mine'], ['browser'])),
      moduleSuffixes: maybe(oneOf(['.server', ''], ['', '_ios'])),
      paths: maybe(
        oneOf<object>({ '~/*': ['${configDir}/gone/*', '${configDir}/own/*'] }, { '~/*': ['${configDir}\\own\\*'] }),
      ),
      rootDirs: maybe(oneOf(['${configDir}', '${configDir}/own'])),
    }),
  )
  .map(([modules, rest]) => ({ ...modules, ...rest }));

const OWN_FILES = ['m', 'm.server', 'm_ios', 'm/index'].flatMap((stem) =>
  ['.ts', '.tsx', '.d.ts', '.js', '.jsx', '.mts', '.d.mts', '.cjs'].map((extension) => `own/${stem}${extension}`),
);
const SPECIFIERS = [
  ...['', '.js', '.jsx', '.ts', '.tsx', '.mjs', '.mts', '.cjs', '/', '/index.js'].map((end) => `./own/m${end}`),
  '.\\own\\m.js',
  './m.js',
  '~/m',
  '~/m.js',
  ...['', '/x', '/x.js', '/deep/x', '/one/x', '/b.js'].map((subpath) => `lib${subpath}`),
  '#r',
  '#i/x',
  '#i/x.js',
  '#i/deep/x',
];
const FORMS = [
  (specifier: string) => `import ${specifier};`,
  (specifier: string, at: number) => `import m${at} = require(${specifier});`,
  (specifier: string) => `void import(${specifier});`,
  (specifier: string) => `import type {} from ${specifier} with { 'resolution-mode': 'require' };`,
];

/** The ways for the app's config to reach its options, which lie in packages/base/shared.json. */
const BASES = [
  { extends: './packages/base/shared' },
  { extends: '.\\packages\\base\\shared.json' },
  { extends: 'base/shared.json' },
  { extends: 'base', manifest: { tsconfig: './shared.json' } },
  {
    extends: 'base/strict',
    manifest: { exports: { './strict': { import: './gone.json', require: './shared.json' } } },
  },
];

export const projects: fc.Arbitrary<RandomProject> = fc
  .record({
    library,
    compilerOptions,
    imports: mapOf('#r', '#i/'),
    type: maybe(oneOf('module', 'commonjs')),
    base: oneOf(...BASES),
    importer: oneOf('main.ts', 'main.mts', 'main.cts'),
    form: fc.nat(FORMS.length - 1),
    own: fc.subarray(OWN_FILES, { maxLength: 8 }),
  })
  .map(({ library: manifest, compilerOptions: options, imports, type, base, importer, form, own }) => {
    const dependencies = { lib: '*', base: '*', typescript: '6.0.2' };
    const configs = {
      'package.json': { name: 'app', type, imports, workspaces: ['packages/*'], dependencies },
      'tsconfig.json': { extends: base.extends },
      'packages/base/package.json': { name: 'base', ...base.manifest },
      'packages/base/shared.json': { compilerOptions: options },
      'packages/lib/package.json': { name: 'lib', ...manifest },
    };
    const sources = [...own, ...ENTRIES, ...ENTRIES.map((name) => `packages/lib/${name}`)];
    const files = Object.fromEntries([
      ...Object.entries(configs).map(([path, value]) => [path, JSON.stringify(value)]),
      ...sources.map((path) => [path, '']),
      [importer, SPECIFIERS.map((specifier, at) => FORMS[form](JSON.stringify(specifier), at)).join('\n')],
    ]);
    const describe = () => JSON.stringify({ ...configs, own, [importer]: FORMS[form]('…', 0) });
    return { files, importer, specifiers: SPECIFIERS, [fc.toStringMethod]: describe };
  });
