import { scenarios } from '../support/scenarios.ts';
import { aliased, png, quiet, using } from './support.ts';

const page = (body: string) => `<!doctype html>\n<body>\n${body}\n</body>\n`;

scenarios(
  {
    "a bundler's page needs its modules": {
      base: using('vite'),
      staged: {
        'index.html': page(
          '<script type="module" src="/src/a.ts"></script><script type="module">\nimport "./src/b";\n</script>',
        ),
      },
      unstaged: { 'src/a.ts': '', 'src/b.ts': '' },
      fix: ['src/a.ts', 'src/b.ts'],
    },
    'a plain page ships broken links': {
      staged: { 'site/a.html': page('<script src="a.js"></script>\n<img srcset="a.png 1x, /b.png 2x">') },
      unstaged: { 'site/a.js': '', 'site/b.png': png },
      rules: ['broken-link', 'broken-link'],
      warns: true,
    },
    'routes, templates, comments and other hosts are no files': {
      staged: {
        'views/a.html': page(
          '<a href="/about.html"></a><img src="{{ x }}/a.png"><!-- <img src="./b.png"> --><img src="//cdn.test/c.png"><img src="/api/me.png">',
        ),
      },
      ...quiet,
    },
    'Vue imports its images and the sources of its blocks': {
      base: aliased,
      staged: {
        'src/A.vue': '<template>\n<img src="@/a.png"><img :src="b.png">\n</template>\n<style src="./a.css"></style>\n',
      },
      unstaged: { 'src/a.png': png, 'src/a.css': '' },
      fix: ['src/a.css', 'src/a.png'],
    },
    'an image is renamed without its component': {
      base: { 'src/A.vue': '<template><img src="./a.png"></template>\n', 'src/a.png': png },
      staged: { 'src/a.png': null, 'src/b.png': png },
      unstaged: { 'src/A.vue': '<template><img src="./b.png"></template>\n' },
      fix: ['src/A.vue'],
    },
    'Svelte, Astro, Angular and JSX use public folders': {
      staged: {
        'src/A.svelte': '{#if a < b}<img src="{base}/a.png" on:click={() => a > b} />{/if}\n',
        'src/B.astro': '---\nconst a = "<img src=/x.png>";\n---\n<img src="/b.png" />\n',
        'src/app/c.component.html': '<img ngSrc="assets/c.png" [src]="user.png">\n',
        'src/D.jsx': 'export const D = () => <img src="/d.png" />;\n',
      },
      unstaged: { 'static/a.png': png, 'public/b.png': png, 'src/assets/c.png': png, 'public/d.png': png },
      rules: ['broken-link', 'broken-link', 'broken-link', 'broken-link'],
    },
    'MDX imports, and Astro builds its images in': {
      base: using('astro'),
      staged: {
        'src/pages/a.mdx':
          "---\ntitle: A\n---\n\nimport {\n  Chart,\n} from '../Chart';\n\nText.\n\n- A\n\n    ![a][b]\n\n[b]: ../b.png\n",
      },
      unstaged: { 'src/Chart.tsx': 'export const Chart = 1;\n', 'src/b.png': png },
      fix: ['src/Chart.tsx', 'src/b.png'],
    },
    'examples in Markdown load nothing': {
      base: using('astro'),
      staged: {
        'src/pages/a.mdx':
          "`![a](./a.png)`\n\n```js\n\nimport a from './a';\n\n![a](./a.png)\n```\n\n{/*\n\n![a](./a.png)\n\n*/}\n\nexport const code = `\nimport b from './b';\n`;\n",
      },
      ...quiet,
    },
    "a README's image only warns": {
      base: { ...using('astro'), 'README.md': '![shot](docs/shot.png)\n', 'docs/shot.png': png },
      staged: { 'docs/shot.png': null },
      rules: ['broken-link'],
      warns: true,
    },
  },
  { types: false },
);
