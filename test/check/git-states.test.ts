import { cart, defaults, fee, pair, tax, tsconfig, uses } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

scenarios(
  {
    'first commit': {
      base: null,
      staged: { ...defaults, 'cart.ts': cart },
      unstaged: { 'tax.ts': tax },
      fix: ['tax.ts'],
    },
    'intent to add': {
      staged: { 'cart.ts': "import './tax';\n" },
      unstaged: { 'tax.ts': tax },
      after: 'git add -N tax.ts',
      fix: ['tax.ts'],
    },
    'removed from the index only': { base: pair, after: 'git rm -q --cached tax.ts', fix: ['tax.ts'] },
    'odd names': {
      staged: { 'é x/-cart.ts': uses('tax', './[id]', '1') },
      unstaged: { 'é x/[id].ts': tax, 'é x/i.ts': fee },
      fix: ['é x/[id].ts'],
    },
    'sha256, split index, version 4': {
      init: ['--object-format=sha256'],
      staged: { 'cart.ts': cart },
      unstaged: { 'tax.ts': tax },
      after: 'git update-index --index-version 4 --split-index',
      fix: ['tax.ts'],
    },
    'line endings are no edit': {
      base: { 'tax.ts': tax },
      staged: { 'cart.ts': cart },
      unstaged: { 'tax.ts': tax.replaceAll('\n', '\r\n') },
      after: 'git config core.autocrlf true; git config color.ui always; git config diff.noprefix true',
      warns: false,
    },
    'utf-16 and byte-order marks': {
      base: { 'tsconfig.json': `\ufeff// Shop.\n${JSON.stringify(tsconfig({ paths: { '~/*': ['./*'] } }))}` },
      staged: { 'cart.ts': Buffer.from(`\ufeff${uses('tax', '~/tax', '1')}`, 'utf16le') },
      unstaged: { 'tax.ts': `\ufeff${tax}` },
      fix: ['tax.ts'],
    },
  },
  { types: false },
);
