import fc from 'fast-check';
import { expect, test } from 'vitest';
import { proxyOf } from '../../dist/daemon/languages/typescript/compile/virtual/kit.js';
import { extractComponent } from '../../dist/daemon/languages/typescript/facts/component.js';
import { svelte, svelteHome, vue, vueButton, vueHome } from '../support/components.ts';
import { damaged } from '../support/damage.ts';

const search = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 100) };
const componentOf = (text: string, framework: 'vue' | 'svelte' = 'vue') =>
  extractComponent(text, framework).declarations.find(({ kind }) => kind === 'component');

test.for([
  ['vue', vueHome('label', '<!-- a --><slot :a="1" />') + vueButton('a', '<style>b {}</style>')],
  ['svelte', svelteHome('label')],
  ['astro', '---\nimport A from "./A.astro";\n---\n<A b={1 > 0} />\n'],
] as const)('a damaged %s file has facts, at lines that it has', ([framework, sample]) => {
  fc.assert(
    fc.property(damaged(sample), (text) => {
      const { summary, declarations } = extractComponent(text, framework);
      const lines = [...summary.imports, ...declarations, summary.syntaxError ?? { line: 1 }].map(({ line }) => line);
      expect(Math.max(...lines)).toBeLessThanOrEqual(text.split(/\r\n?|[\n\u2028\u2029]/).length);
      expect(declarations.filter(({ kind }) => kind === 'component')).toHaveLength(1);
    }),
    search,
  );
});

test('users see a change of the props, and none of the markup or the private code', () => {
  const shape = (props: string, code: string, markup: string) =>
    componentOf(vue(`defineProps<{ ${props} }>()\n${code}`, markup))?.shape;
  expect(shape('a: 1', 'run()', '<p />')).toBe(shape('a: 1', 'stop()', '<hr />'));
  expect(shape('a: 1', '', '<p />')).not.toBe(shape('b: 1', '', '<p />'));
  expect(shape('', '', '<slot :a="1" />')).not.toBe(shape('', '', '<slot :a="2" />'));
});

test('the interface rests on the names in its props and type parameters', () => {
  const script = "import type { A, B } from './a'\nimport C from './C.vue'\ndefineProps<{ a: A }>()";
  const text = vue(script, '<C />').replace('setup', 'setup generic="T extends Array<B>"');
  expect(componentOf(text)?.shapeUses?.toSorted()).toEqual(['A', 'B']);
});

test('markup mentions a store by its dollar, and plain text mentions nothing', () => {
  const text = svelte("import { cart, shop } from './a';", '<p>shop {$cart.size > 0}</p>');
  expect(componentOf(text, 'svelte')?.mentions?.map(([name]) => name)).toEqual(['cart']);
});

test("a load's written type does not hide what it returns", () => {
  expect(proxyOf('+page.ts', 'export const load: PageLoad = ({ url }) => ({ url });\n')).toBe(
    'export const load = (({ url }) => ({ url })) satisfies PageLoad;\n',
  );
});
