import { spawnSync } from 'node:child_process';

const found = spawnSync('go', ['env', 'GOCACHE'], { encoding: 'utf8', env: { ...process.env, GOTOOLCHAIN: 'local' } });

export const hasGo = found.status === 0;
// A sandbox has an empty home, where Go would compile its library anew for each test.
if (hasGo) process.env.GOCACHE = found.stdout.trim();

export function sayIfSkipped(what: string): void {
  if (!hasGo) process.stderr.write(`Go is not on PATH, so the tests of ${what} are skipped.\n`);
}

export const go = (body, name = 'shop') => `package ${name}\n\n${body}\n`;
export const tagged = (constraint, body, name = 'shop') => `//go:build ${constraint}\n\n${go(body, name)}`;
export const goMod = (rest = '', path = 'example.com/shop') => `module ${path}\n\ngo 1.19\n${rest}\n`;

export const shop = {
  'tsconfig.json': null,
  'package.json': null,
  // Enough for a cold build cache on a slow machine.
  '.intact.json': { typesBudgetSeconds: 110 },
  'go.mod': goMod(),
  'doc.go': 'package shop\n',
};
export const taxBody = 'func Tax(n int) int { return n / 5 }';
export const tax = go(taxBody);
export const cart = go('func Total() int { return Tax(10) }');
export const taxPackage = { 'tax/tax.go': go(taxBody, 'tax') };
export const importing = (path, body, alias = '') => go(`import ${alias} "${path}"\n\n${body}`);
export const usesTax = importing('example.com/shop/tax', 'var Total = tax.Tax(1)');

/** The scenarios, each on top of the module. */
export function inShop(cases) {
  return Object.fromEntries(
    Object.entries<any>(cases).map(([name, scenario]) => [name, { ...scenario, base: { ...shop, ...scenario.base } }]),
  );
}
