import { describe, expect, test } from 'vitest';
import {
  install,
  manifest,
  svelte,
  svelteButton,
  svelteHome,
  sveltePair,
  vue,
  vueButton,
  vueHome,
  vuePair,
} from '../support/components.ts';
import { tsconfig } from '../support/fixtures.ts';
import { repo } from '../support/sandbox.ts';
import { scenarios } from '../support/scenarios.ts';

/** Checking the frameworks' own declarations would only cost time. */
const quick = { 'tsconfig.json': tsconfig({ skipLibCheck: true }), '.intact.json': { typesBudgetSeconds: 120 } };
const item = (member: string) => `export interface Item { ${member}: string }\n`;
const list = vue(
  "import type { Item } from './item'\ndefineProps<{ items: Item[] }>()",
  '<slot v-for="item in items" :item="item" />',
);
const shop = (member: string) =>
  vue("import List from './List.vue'", `<List :items="[]" v-slot="{ item }">{{ item.${member} }}</List>`);
const typedPage = (member: string) =>
  svelte("import type { PageProps } from './$types';\nlet { data }: PageProps = $props();", `{data.${member}}`);

describe('types', () => {
  scenarios({
    'a Vue prop without its user': {
      base: { ...quick, ...vuePair },
      staged: { 'AppButton.vue': vueButton('text') },
      unstaged: { 'Home.vue': vueHome('text') },
      after: install('vue'),
      fix: ['Home.vue'],
      rules: ['compiler'],
    },
    'vueCompilerOptions of a base config, whose plugins do not run': {
      base: {
        ...quick,
        ...vuePair,
        'tsconfig.json': { ...quick['tsconfig.json'], extends: './strict.json' },
        'strict.json': { compilerOptions: {} },
        'plugin.cjs': 'process.exit(1);\n',
        'Home.vue': vueHome('label="Buy" colour'),
      },
      staged: {
        'strict.json': {
          compilerOptions: {},
          vueCompilerOptions: { strictTemplates: true, plugins: ['./plugin.cjs'] },
        },
      },
      unstaged: { 'Home.vue': vueHome('label') },
      after: install('vue'),
      fix: ['Home.vue'],
      rules: ['compiler'],
    },
    'a type that reaches a template through a slot': {
      base: { ...quick, ...manifest('vue'), 'item.ts': item('title'), 'List.vue': list, 'Shop.vue': shop('title') },
      staged: { 'item.ts': item('name') },
      unstaged: { 'Shop.vue': shop('name') },
      after: install('vue'),
      fix: ['Shop.vue'],
    },
    'a component that turns from JavaScript to TypeScript': {
      base: { ...quick, ...vuePair, 'AppButton.vue': "<script setup>\ndefineProps(['label'])\n</script>\n" },
      staged: { 'AppButton.vue': vueButton('text') },
      unstaged: { 'Home.vue': vueHome('text') },
      after: install('vue'),
      fix: ['Home.vue'],
    },
    'a Svelte prop without its user, beside a module of the same name': {
      base: { ...quick, ...sveltePair, 'Home.svelte.ts': 'export const state = $state(1);\n' },
      staged: { 'Button.svelte': svelteButton('text') },
      unstaged: { 'Home.svelte': svelteHome('text') },
      after: install('svelte'),
      fix: ['Home.svelte'],
    },
    'a page that imports its generated types from another root': {
      base: {
        ...quick,
        ...manifest('svelte'),
        'tsconfig.json': tsconfig({ skipLibCheck: true, rootDirs: ['.', '.svelte-kit/types'] }),
        '.gitignore': 'node_modules\n.svelte-kit\n',
        '+page.ts': 'export const load = () => ({ a: 1 });\n',
        '+page.svelte': typedPage('a'),
      },
      staged: { '+page.ts': 'export const load = () => ({ b: 1 });\n' },
      unstaged: {
        '+page.svelte': typedPage('b'),
        '.svelte-kit/types/$types.d.ts':
          "export type PageProps = { data: ReturnType<typeof import('../../+page.js').load> };\n",
      },
      after: install('svelte'),
      fix: ['+page.svelte'],
      rules: ['compiler'],
    },
    'a load without its page': {
      base: {
        ...quick,
        ...manifest('svelte'),
        '+page.ts': 'export const load = () => ({ a: 1 });\n',
        // The page does not import this itself, so no edge of the graph leads from the load to the page.
        '$types.d.ts': "export type PageData = ReturnType<typeof import('./+page.js').load>;\n",
        '+page.svelte': svelte('let { data } = $props();', '{data.a}'),
      },
      staged: { '+page.ts': 'export const load = () => ({ b: 1 });\n' },
      unstaged: { '+page.svelte': svelte('let { data } = $props();', '{data.b}') },
      after: install('svelte'),
      fix: ['+page.svelte'],
    },
    "Svelte's idioms are no errors": {
      base: { ...quick, ...manifest('svelte') },
      staged: {
        'Old.svelte': svelte(
          "import { writable } from 'svelte/store';\nexport let name: string;\nconst count = writable(name.length);\n$: loud = name.toUpperCase();\n$: name, console.log(loud);",
          '<button on:click on:click={() => $count++}>{loud}</button>',
        ),
      },
      after: install('svelte'),
      rules: [],
      unchecked: false,
    },
  });

  test('an error names the line and the word of the component', async () => {
    const box = repo({
      base: { ...quick, ...manifest('vue') },
      staged: {
        'A.vue': vue("const cart = { size: '😀é' }", '<p>😀</p>\n  {{ cart.total }}').replaceAll('\n', '\r\n'),
      },
      after: install('vue'),
    });
    expect((await box.cold('check', {})).findings).toMatchObject([
      { severity: 'warning', rule: 'compiler', file: 'A.vue', line: 7, symbol: 'total' },
    ]);
  });
});

describe('syntax', () => {
  scenarios(
    {
      'an unclosed tag whose end is unstaged': {
        staged: { 'A.vue': vue('', '<div>\n<p>a</p>') },
        unstaged: { 'A.vue': vue('', '<div>\n<p>a</p>\n</div>') },
        fix: ['A.vue'],
        rules: ['syntax'],
      },
      'half an expression': { staged: { 'A.vue': vue('', '<p :a="1 +" />') }, broken: true },
      'an unclosed block': { staged: { 'A.svelte': svelte('', '{#if true}<p>a</p>') }, broken: true },
      'a conflict marker in the markup': {
        staged: { 'A.vue': vue('', '\n<<<<<<< ours\na\n=======\nb\n>>>>>>> theirs') },
        broken: true,
      },
      'what Vue 2 accepts only warns': { staged: { 'A.vue': vue('', '<ul><li>a<li>b</li></ul>') }, warns: true },
      'and blocks under Vue 3': {
        base: { 'package.json': { dependencies: { vue: '^3.5.0' } } },
        staged: { 'A.vue': vue('', '<p>a</p></div>') },
        broken: true,
      },
      'other languages and text that looks like markup': {
        staged: {
          'A.vue': '<template lang="pug">\np(v-if="a < b") <b\n</template>\n',
          'B.vue': vue(
            "const end = '</template><div>'",
            '<p v-for="{ a } in ([] as any[])" @click="a++; a--" v-pre>{{ a b }}</p>',
          ),
          'D.vue': vue('', '<pre :title="`\n<script>\n`" />'),
          'E.svelte': '<pre>{`\n<style>\n`}</pre>\n',
          'F.svelte': '<script lang="coffee">\nadd = (a) -> a\n</script>\n',
          'C.svelte': `${svelte('enum A { B }', '<p>{A.B as number}</p>')}<style lang="sass">\np\n  +wide\n</style>\n`,
        },
        rules: [],
      },
    },
    { types: false },
  );
});
