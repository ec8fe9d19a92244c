// Usage: npm run bench -- [SUITE] [OPTIONS]. Each file in suites/ is one suite, and says how it is called.
import { readdirSync } from 'node:fs';

const suites = readdirSync(new URL('./suites/', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
const args = process.argv.slice(2);
const name = suites.includes(args[0]) ? args.shift() : 'commits';
const { run } = await import(`./suites/${name}.mjs`);
await run(args);
