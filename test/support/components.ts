// Vue and Svelte components, from which the tests build their repositories.
import { join } from 'node:path';

const modules = join(import.meta.dirname, '../../node_modules');

/** A shell script that installs our own copy of a framework in the repository. */
export const install = (name: string) => `mkdir -p node_modules && ln -s '${join(modules, name)}' node_modules/${name}`;
export const manifest = (name: string) => ({
  'package.json': { name: 'shop', private: true, type: 'module', dependencies: { [name]: '*' } },
});

export const vue = (script: string, template: string, rest = '') =>
  `<script setup lang="ts">\n${script}\n</script>\n\n<template>\n  ${template}\n</template>\n${rest}`;
export const vueButton = (prop: string, rest = '') =>
  vue(`defineProps<{ ${prop}: string }>()`, `<button>{{ ${prop} }}</button>`, rest);
export const vueHome = (prop: string, more = '') =>
  vue("import AppButton from './AppButton.vue'", `<app-button\n    ${prop}="Buy"\n  />${more}`);
export const vuePair = { ...manifest('vue'), 'AppButton.vue': vueButton('label'), 'Home.vue': vueHome('label') };

export const svelte = (script: string, markup: string) => `<script lang="ts">\n${script}\n</script>\n\n${markup}\n`;
export const svelteButton = (prop: string) =>
  svelte(`let { ${prop} }: { ${prop}: string } = $props();`, `<button>{${prop}}</button>`);
export const svelteHome = (prop: string) => svelte("import Button from './Button.svelte';", `<Button ${prop}="Buy" />`);
export const sveltePair = {
  ...manifest('svelte'),
  'Button.svelte': svelteButton('label'),
  'Home.svelte': svelteHome('label'),
};
