import fc from 'fast-check';

/** `sample` with pieces cut out, repeated, or replaced by noise. */
export function damaged(sample: string) {
  const edit = fc.record({
    at: fc.nat(sample.length),
    cut: fc.nat(12),
    repeat: fc.nat(3),
    noise: fc.string({
      unit: fc.oneof(
        fc.constantFrom(...'{}[]()<>"\'`/*#-:,\n\\'.split('')),
        fc.string({ unit: 'binary', maxLength: 1 }),
      ),
      maxLength: 4,
    }),
  });
  return fc
    .array(edit, { maxLength: 6 })
    .map((edits) =>
      edits.reduce(
        (text, { at, cut, repeat, noise }) =>
          text.slice(0, at) + text.slice(at, at + cut).repeat(repeat) + noise + text.slice(at + cut),
        sample,
      ),
    );
}
