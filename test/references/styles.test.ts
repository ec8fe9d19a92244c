import { scenarios } from '../support/scenarios.ts';
import { aliased, png, quiet } from './support.ts';

const theme = {
  'src/_vars.scss': '$text: #222;\n@mixin pad { padding: 4px; }\n',
  'src/main.scss': "@use './vars';\nbody { color: vars.$text; }\n",
};
const legacy = {
  'src/main.scss': "@import 'vars', 'parts/button';\n",
  'src/_vars.scss': '$text: #222;\n',
  'src/parts/_button.scss': 'button { color: $text; }\n',
};

scenarios(
  {
    'partials, index files and forwards are followed to the end': {
      base: theme,
      staged: { 'src/main.scss': "@use 'parts';\nbody { @include parts.card; }\n" },
      unstaged: {
        'src/parts/_index.scss': "@forward 'card';\n",
        'src/parts/_card.sass': '// A card\n  of ours\n=card\n  margin: 0\n',
        'src/parts/_unused.scss': '',
      },
      fix: ['src/parts/_card.sass', 'src/parts/_index.scss'],
    },
    'a member that only the unstaged module has': {
      base: theme,
      staged: { 'src/main.scss': "@use './vars' as v;\nbody { width: calc(#{v.$gap} * 2); }\n" },
      unstaged: { 'src/_vars.scss': '$text: #222;\n$gap: 1px;\n' },
      fix: ['src/_vars.scss'],
      rules: ['missing-export'],
    },
    'a member is renamed behind a prefix, and its user in a component is left behind': {
      base: {
        ...aliased,
        'src/_vars.scss': '$text: #222;\n',
        'src/_all.scss': "@forward 'vars' as ink-*;\n",
        'src/A.vue':
          '<template><p /></template>\n<style lang="scss">\n@use "@/all";\np { color: all.$ink_text; }\n</style>\n',
      },
      staged: { 'src/_vars.scss': '$body: #222;\n' },
      unstaged: {
        'src/A.vue':
          '<template><p /></template>\n<style lang="scss">\n@use "@/all";\np { color: all.$ink-body; }\n</style>\n',
      },
      fix: ['src/A.vue'],
    },
    "an alias that only the bundler's config defines": {
      base: theme,
      staged: { 'src/a/b.scss': "@use '@/vars' as *;\na { @include round; }\n" },
      unstaged: { 'src/_vars.scss': '$text: #222;\n@mixin round { a: b; }\n' },
      fix: ['src/_vars.scss'],
    },
    'a forward that hides a member': {
      base: { ...theme, 'src/_all.scss': "@forward 'vars';\n", 'src/b.scss': "@use 'all';\na { @include all.pad; }\n" },
      staged: { 'src/_all.scss': "@forward 'vars' hide pad;\n" },
      broken: true,
    },
    'a new parameter without the call that passes it': {
      base: { ...theme, 'src/_all.scss': "@forward 'vars';\n", 'src/b.scss': "@use 'all';\na { @include all.pad; }\n" },
      staged: { 'src/_vars.scss': '$text: #222;\n@mixin pad($n) { padding: $n; }\n' },
      unstaged: { 'src/b.scss': "@use 'all';\na { @include all.pad(1px); }\n" },
      fix: ['src/b.scss'],
    },
    'a named argument of a global mixin, whose parameter is unstaged': {
      base: { ...legacy, 'src/_vars.scss': '$text: #222;\n@mixin pad { a: b; }\n' },
      staged: { 'src/parts/_button.scss': 'button { @include pad($n: 1px); }\n' },
      unstaged: { 'src/_vars.scss': '$text: #222;\n@mixin pad($n: 0) { a: $n; }\n' },
      fix: ['src/_vars.scss'],
    },
    'arguments that fit': {
      staged: {
        'src/_b.scss':
          '@mixin one($a_b, $c: (1, 2),) { d: e; }\n@function f($a) { @return $a; }\n@mixin any($a...) { d: e; }\n',
        'src/a.scss': [
          "@use 'b';",
          'a { @include b.one("1, 2", [3, 4]); @include b.one($a-b: 1, /* , */); @include b.one($list...); }',
          'b { c: b.f("d") b.f(url(data:e,f)) b.f((g: 1, h: 2)); @include b.any(1, 2, $i: 3); }',
          '$list: 1;',
        ].join('\n'),
      },
      ...quiet,
    },
    'a configured variable that the module lacks': {
      base: theme,
      staged: { 'src/main.scss': "@use './vars' with ($gap: max($a: 1));\n" },
      unstaged: { 'src/_vars.scss': '$gap: 0 !default;\n' },
      fix: ['src/_vars.scss'],
      rules: ['missing-export'],
    },
    'a global that a sibling provides': {
      base: legacy,
      staged: { 'src/parts/_button.scss': 'button { color: $accent; }\n' },
      unstaged: { 'src/_vars.scss': '$text: #222;\n$accent: red;\n' },
      fix: ['src/_vars.scss'],
    },
    'a global is renamed without its user': {
      base: legacy,
      staged: { 'src/_vars.scss': '$ink: #222;\n' },
      unstaged: { 'src/parts/_button.scss': 'button { color: $ink; }\n' },
      fix: ['src/parts/_button.scss'],
    },
    'a global that a package may provide only warns': {
      base: { ...legacy, 'src/main.scss': "@import 'vars', 'bootstrap/scss/bootstrap', 'parts/button';\n" },
      staged: { 'src/parts/_button.scss': 'button { color: $primary; }\n' },
      unstaged: { 'src/_vars.scss': '$primary: red;\n' },
      warns: true,
    },
    'valid Sass is quiet': {
      base: theme,
      staged: {
        'src/styles/_grid.scss': '$columns: 12;\n',
        'src/pages/all.scss': [
          "@use 'sass:math';",
          "@use 'grid';",
          "@use '../vars' as *;",
          "@use '~bootstrap/scss/functions' as b;",
          "// @use './gone';",
          '@mixin row($n, $gap: $text) { @each $k, $v in $n { .a-#{$k} { b: math.div($v, grid.$columns); } } }',
          'a { @include pad; @include row($n: 1); c: b.tint($injected); content: "grid.$none"; d: url(grid.png); }',
          'b { e: url("#{$path}/a.png"), url(data:image/png;base64,AA==), url(#clip); }',
        ].join('\n'),
      },
      ...quiet,
    },
    'a relative import of nothing': { staged: { 'src/a.scss': "@use './nowhere';\n" }, broken: true },
    'a relative import that a load path may supply': {
      base: theme,
      staged: { 'src/a/b/c.scss': "@use '../vars';\n" },
      unchecked: /a file of that name is elsewhere/,
    },
    'Less, composes and plain imports': {
      staged: {
        'src/a.less': '@import (reference) "mixins";\n@import (optional) "./none";\na { .pad(); }\n',
        'src/b.module.css':
          "@import url(./theme.css);\n@import 'tailwindcss';\n.a { composes: b from './c.module.css'; }\n",
      },
      unstaged: { 'src/mixins.less': '', 'src/theme.css': '', 'src/c.module.css': '' },
      fix: ['src/c.module.css', 'src/mixins.less', 'src/theme.css'],
    },
    'a removed image only warns': {
      base: { 'src/a.css': 'a { background: url("/img/a%20b.png?v=2"); }\n', 'public/img/a b.png': png },
      staged: { 'public/img/a b.png': null },
      rules: ['broken-link'],
      warns: true,
    },
    'CSS that is compiled from Sass is never asked for': {
      base: theme,
      staged: { 'src/all.css': "@import './main.css';\n@import '../dist/icons.css';\n" },
      unstaged: { 'src/main.css': '', 'dist/icons.css': '' },
      ...quiet,
    },
    'half of a block is staged': {
      base: theme,
      staged: { 'src/main.scss': "@use './vars';\nbody { a { color: vars.$text; }\n" },
      unstaged: { 'src/main.scss': "@use './vars';\nbody { a { color: vars.$text; } }\n" },
      fix: ['src/main.scss'],
      rules: ['syntax'],
    },
  },
  { types: false },
);
