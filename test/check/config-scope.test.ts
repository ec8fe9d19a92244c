// A config's change is followed only as far as it can bear, and no less far.
import { describe } from 'vitest';
import { fee, moneyPackage, tax, tsconfig, uses, workspace } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

const aliases = (target) => tsconfig({ paths: { '~/*': [`../${target}/*`] } });
const apart = { ...workspace, 'tsconfig.json': null };

describe('a changed config', () =>
  scenarios(
    {
      'reaches the files below another config that extends it': {
        base: {
          'shared/base.json': aliases('lib'),
          'lib/tax.ts': tax,
          'app/tsconfig.json': { extends: '../shared/base.json' },
          'app/cart.ts': uses('tax', '~/tax', '1'),
        },
        staged: { 'shared/base.json': aliases('core') },
        broken: true,
      },
      'reaches the users of its package': {
        base: { ...apart, 'packages/money/next/index.ts': fee },
        staged: {
          'packages/money/tsconfig.json': tsconfig({ rootDir: 'next', outDir: 'dist' }, { include: ['next'] }),
        },
        broken: true,
      },
      'reaches those who use a new package by its path, under another name': {
        base: {
          'app/package.json': { dependencies: { cash: 'file:../money' } },
          'app/cart.ts': uses('fee', 'cash'),
          'money/src/index.ts': tax,
        },
        staged: { 'money/package.json': moneyPackage({ '.': './src/index.ts' }) },
        broken: true,
      },
    },
    { types: false },
  ));
