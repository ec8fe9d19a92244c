// Go's files, damaged or built to make a pattern backtrack, must neither crash nor hang their readers.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadExtractor } from '../../dist/daemon/languages/go/facts/extract.js';
import { SourceText } from '../../dist/daemon/languages/go/facts/source-text.js';
import { buildFor, holds } from '../../dist/daemon/languages/go/resolve/constraints.js';
import { embeddedFiles } from '../../dist/daemon/languages/go/resolve/embeds.js';
import { damaged } from '../support/damage.ts';

const extract = await loadExtractor();
const options = { seed: 1, numRuns: 200 };
const samples = {
  go: `//go:build a && !b
// +build a,!b

package shop

// #include "a.h"
import "C"
import (. "a"; b "example.com/b")

//go:embed "a b" all:c/*
var files, n = b.F[int](1)

type T[K any] struct { *b.U; a, c map[K][]int }
type I interface { M(...int) (T[int], error); ~int }
const ( A = iota; B )

func (t *T[K]) M(a ...int) { for _, v := range t.a { switch w := v.(type) { case I: w.M(T[K]{a: nil}) } } }
`,
  'go-mod': 'module "a" // b\n\ngo 1.21\nrequire (\n\tc v1.0.0\n)\nreplace c v1.0.0 => ./d\nuse ./e\n',
  'go-sum': 'a v1.0.0 h1:b=\na v1.0.0/go.mod h1:c=\n',
  'go-vendor': '# a v1.0.0\n## explicit\na/b\n',
};

test.for(Object.entries(samples))('damaged %s files still have facts', ([dialect, sample]) => {
  fc.assert(
    fc.property(damaged(sample), (text) => {
      expect(JSON.parse(JSON.stringify(extract(text, dialect)))).toMatchObject({
        summary: {},
        declarations: expect.any(Array),
      });
    }),
    options,
  );
});

test.for(['/* ', '"\\', "'\\"])('%j that is never closed is a fault, however often it is repeated', (piece) => {
  const { message } = new SourceText(`package shop\n${piece.repeat(300_000)}`).certainFault();
  expect(message).toBe(`${piece.slice(0, -1)} is never closed`);
  expect(new SourceText(piece.repeat(300_000)).words()).toEqual([]);
});

test('the declarations before a comment that is never closed are kept', () => {
  const { summary, declarations } = extract(`package shop\nvar a = 1\n${'/* '.repeat(300_000)}`, 'go');
  expect([summary.syntaxError, declarations]).toMatchObject([{ line: 3, isCertain: true }, [{ name: 'a' }]]);
});

test.for(['"\\', '`', ' ', '//\n', '//go:embed "', '=>'])('files of %j repeated end', (piece) => {
  const noise = piece.repeat(3000);
  expect(extract(`package shop\n${noise}`, 'go').summary.package).toBe('shop');
  expect(extract(`module a\n${noise}`, 'go-mod').summary.module).toBe('a');
  expect(extract(noise, 'go-sum').summary.entries).toEqual([]);
});

test('a build that is found for a damaged constraint meets it', () => {
  fc.assert(
    fc.property(damaged('(linux || !cgo) && !(a && go1.21) || js && wasm'), (constraint) => {
      const build = buildFor(constraint);
      expect(build === undefined || holds(constraint, build)).toBe(true);
    }),
    options,
  );
});

test('any embed pattern can be matched', () => {
  const files = ['a/aaaaaaaaaaaa.txt', 'a/.b'];
  const snapshot = { has: (path) => files.includes(path), filesUnder: () => files };
  fc.assert(
    fc.property(damaged('all:a/[a-c]*?.t\\xt'), (pattern) => {
      expect(files).toEqual(expect.arrayContaining(embeddedFiles(snapshot, '', pattern)));
    }),
    options,
  );
});
