// The repository in which record.mjs ran a released intact, and in which the tests run today's.

const settings = {
  ignore: ['examples'],
  ignoreSpecifiers: ['~icons/*'],
  aliases: { '@': 'src' },
  rules: { drift: 'off', 'ignored-source': 'error' },
  typesBudgetSeconds: 100,
  compilerMemoryMb: 1024,
  extendedTypes: { 'infra/**': 'ops(infra)', 'scripts/**': false },
  commitTypes: ['release'],
  agentTimeoutSeconds: 30,
  boundaries: [{ from: 'src', forbid: 'examples', forbidPackages: ['react'], message: 'src stands alone' }],
  harness: {
    requiredSections: { guide: ['Rules'] },
    budgets: { guideLines: 80, scopedLines: 40, skillLines: 400 },
    writers: {},
    observers: [],
    published: ['catalog'],
    staleDays: 60,
    staleCommits: 10,
  },
};

export const base = {
  '.intact.json': `// Every setting of that release.\n${JSON.stringify(settings, null, 2)}\n`,
  'package.json': '{ "name": "shop", "private": true, "type": "module" }\n',
  'AGENTS.md': 'See [the rules](rules.md).\n',
  'examples/old.ts': "import './gone';\n",
};

/** It needs src/tax.ts, by an alias. */
export const staged = {
  'src/cart.ts': "import '~icons/cart';\nimport { tax } from '@/tax';\nexport const total = tax(10);\n",
};

export const unstaged = {
  'src/tax.ts': 'export const tax = (net: number) => net * 0.2;\n',
  'README.md': '# Shop\n',
};

/** With these, the same commit gets the same id on every machine. */
export const IDENTITY = Object.fromEntries(
  ['AUTHOR', 'COMMITTER'].flatMap((role) => [
    [`GIT_${role}_NAME`, 'Test'],
    [`GIT_${role}_EMAIL`, 'test@example.com'],
    [`GIT_${role}_DATE`, '2026-01-01T00:00:00Z'],
  ]),
);

export const COMMANDS = [
  'check --json',
  'fix --dry-run --json',
  'why src/tax.ts --json',
  'next --json',
  'plan --json',
  'message --json',
  'scopes --json',
  'audit --json',
  'harness audit --json',
  'daemon status --json',
];

export const REQUESTS = [
  { method: 'check', params: { strict: false, types: true, fresh: true, parents: [] } },
  { method: 'hook', params: { color: false } },
  { method: 'status', params: { wait: true } },
  { method: 'ping' },
  { method: 'no such method' },
];

/** A value with each string, number and boolean replaced by its type, and each list by its first item. */
export function shapeOf(value) {
  if (Array.isArray(value)) return value.slice(0, 1).map(shapeOf);
  if (value === null || typeof value !== 'object') return value === null ? 'null' : typeof value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, shapeOf(inner)]));
}

/** Each command of the intact in `dist`, and each of its flags and choices, as they would be typed. */
export async function vocabularyOf(dist) {
  const { loadProgram } = await import(`${dist}/client/program.js`);
  const { specsOf } = await import(`${dist}/client/completion/model.js`);
  const choices = (values) => (Array.isArray(values) ? values : []);
  return specsOf(await loadProgram()).flatMap(({ path, flags, values }) => {
    const options = flags.flatMap(({ names, value }) =>
      names.concat(choices(value).map((word) => `${names.at(-1)} ${word}`)),
    );
    return [...choices(values), ...options].map((word) => ['intact', ...path, word].join(' '));
  });
}
