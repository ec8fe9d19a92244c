import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diskOf, head, hook, indexOf, sharedBox, status, treeOfEverything, treeOfHead } from '../plan/support.ts';
import { tsc } from '../support/tsc.ts';
import { fn, KILL_RUN, runPlan, writePlan } from './support.ts';

const arrange = sharedBox();
const numRuns = Number(process.env.RUNS ?? 3);
const seed = Number(process.env.SEED ?? 1);

/** Ways to save a file. Those in `auto/` are stored with LF. */
const FORMS: Record<string, (text: string) => Buffer> = {
  plain: (text) => Buffer.from(text),
  crlf: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'auto/crlf': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  unended: (text) => Buffer.from(text.trimEnd()),
  marked: (text) => Buffer.from(`\ufeff${text}`),
  latin: (text) => Buffer.from(text.replaceAll('{\n', '{ // café\n'), 'latin1'),
  wide: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
};
const [FILES, FUNCTIONS] = [3, 4];

/** A function may be absent, take a parameter, and call an earlier one. */
const version = fc.record({ isThere: fc.nat(3), arity: fc.nat(1), value: fc.nat(2), calls: fc.nat(40) });
const functions = fc.array(fc.tuple(version, fc.option(version, { freq: 3 })), {
  minLength: FILES * FUNCTIONS,
  maxLength: FILES * FUNCTIONS,
});
const forms = fc.shuffledSubarray(Object.keys(FORMS), { minLength: FILES, maxLength: FILES });

function project(versions, names: string[], pathOf = (name: string) => name) {
  const files = names.map((name, place) => {
    const imports = new Set<string>();
    const bodies = versions
      .slice(place * FUNCTIONS, (place + 1) * FUNCTIONS)
      .map(({ isThere, arity, value, calls }, offset) => {
        const at = place * FUNCTIONS + offset;
        const callee = calls % Math.max(1, at);
        if (!isThere) return '';
        const isCalled = callee < at && versions[callee].isThere;
        const home = pathOf(names[Math.floor(callee / FUNCTIONS)]);
        if (isCalled && callee < place * FUNCTIONS)
          imports.add(`import { f${callee} } from '${name.includes('/') ? '..' : '.'}/${home}';\n`);
        const call = isCalled ? ` + f${callee}(${versions[callee].arity ? '1' : ''})` : '';
        return `\n${fn(`f${at}`, `${value}${call}`, arity ? 'n: number' : '')}`;
      });
    return [`${pathOf(name)}.ts`, FORMS[name](`${[...imports].join('')}export {};\n${bodies.join('')}`)];
  });
  return Object.fromEntries(files);
}

test('with hunks: same tree, every prefix passes, nothing lost on abort', { timeout: 120_000 * numRuns }, async () => {
  const choices = fc.record({ places: fc.infiniteStream(fc.nat(2)), renames: fc.boolean(), usesPlanner: fc.boolean() });
  const property = fc.asyncProperty(
    functions,
    forms,
    choices,
    async (pairs, names, { places, renames, usesPlanner }) => {
      const old = pairs.map(([before]) => before);
      const fresh = pairs.map(([before, after]) => after ?? before);
      const base = project(old, names);
      const [first, second, last] = names.map((name) => `${name}.ts`);
      const halfway = project([...fresh.slice(0, 2), ...old.slice(2)], names);
      const goal = project(fresh, names, (name) => (renames && name === names[2] ? `${name}-moved` : name));
      const box = arrange({
        base: { ...base, '.gitattributes': 'auto/* text=auto eol=crlf\n' },
        staged: { [first]: halfway[first] },
        unstaged: { [last]: null, ...goal },
        after: `chmod +x ${second}`,
      });
      const before = [head(box), indexOf(box), diskOf(box)];
      const tree = treeOfEverything(box);

      if (usesPlanner) box.write({ '../plan.json': await box.ask('plan', { by: 'topic' }) });
      else {
        const hunks: string[][] = [[], [], []];
        for (const { id } of (await box.ask('hunks')).hunks) hunks[places.next().value].push(id);
        const { broken, cut, repair } = await box.ask('verify-plan', { commits: [[], [], []], hunks, repair: true });
        writePlan(box, (broken ? repair : cut).commits);
      }

      // The run is killed when its first commit is made, before the index has heard of it.
      hook(box, 'post-commit', KILL_RUN);
      expect(runPlan(box).exit).toBe(null);
      expect(box.intact('commit', '--abort').status).toBe(0);
      expect([head(box), indexOf(box), diskOf(box)]).toEqual(before);

      // The compiler itself judges each commit, on a real checkout.
      hook(box, 'post-commit', '');
      hook(box, 'pre-commit', `rm -rf ../out; git checkout-index -a --prefix=../out/ && '${tsc}' -p ../out`);
      expect(runPlan(box)).toMatchObject({ exit: 0, stderr: '', unchecked: [] });
      expect([treeOfHead(box), status(box), diskOf(box)]).toEqual([tree, '', before[2]]);
    },
  );
  await fc.assert(property, { numRuns, seed, endOnFailure: true });
});
