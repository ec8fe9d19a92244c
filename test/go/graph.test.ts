import { describe } from 'vitest';
import { scenarios } from '../support/scenarios.ts';
import { moduleCases } from './module-cases.ts';
import { nameCases } from './name-cases.ts';
import { cart, go, inShop, tax } from './support.ts';

const ownCases = inShop({
  'new with a value, as Go 1.26 allows': {
    staged: { 'cart.go': go('var A, B = new(Tax(1) + 1), new([]int)') },
    unstaged: { 'tax.go': tax },
    fix: ['tax.go'],
  },
  'syntax that the grammar does not know never blocks': {
    staged: { 'tax.go': go('func Tax(n int) int { return n ?? 1 }'), 'cart.go': cart },
    unchecked: /only the Go toolchain can judge/,
  },
  'declarations that refer to each other in a circle': {
    staged: { 'cart.go': go('var a, b = b.x, a.x\nvar c = d\nvar d = c\ntype T struct{ *T; x int }\nvar _ = c.x') },
  },
  'header left untracked': {
    staged: { 'c.go': go('// #include "tax.h"\nimport "C"\n\nvar N = C.tax(1).field') },
    unstaged: { 'tax.h': '' },
    fix: ['tax.h'],
  },
  'Go and TypeScript in one commit': {
    staged: { 'cart.go': cart, 'web/main.ts': "import './side';\n" },
    unstaged: { 'tax.go': tax, 'web/side.ts': 'export {};\n' },
    fix: ['tax.go', 'web/side.ts'],
  },
});

describe('Go by the graph alone', () => scenarios({ ...nameCases, ...moduleCases, ...ownCases }, { types: false }));
