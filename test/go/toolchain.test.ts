import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isAlive } from '../daemon/support.ts';
import { repo } from '../support/sandbox.ts';
import { cart, go, goMod, hasGo, importing, sayIfSkipped, shop, tax, taxBody } from './support.ts';

test('without Go, the verdict of the graph stands and says so', async () => {
  const box = repo({ base: shop, staged: { 'cart.go': cart }, unstaged: { 'tax.go': tax } });
  const tools = join(box.top, 'tools');
  mkdirSync(tools);
  symlinkSync(box.sh('command -v git').trim(), join(tools, 'git'));
  // A relative entry must not find the repository's own program.
  box.env.PATH = `.:${tools}`;
  writeFileSync(join(box.root, 'go'), '#!/bin/sh\n: > "$HOME/ran"\n', { mode: 0o755 });

  const report = JSON.parse(box.intact('check', '--json', '--no-daemon').stdout);
  expect(report).toMatchObject({ verdict: 'broken', fix: ['tax.go'] });
  expect(report.unchecked).toEqual([{ file: 'cart.go', reason: expect.stringContaining('Go is not on PATH') }]);
  expect(existsSync(join(box.top, 'home/ran'))).toBe(false);
});

sayIfSkipped('how the Go toolchain is run');
describe.skipIf(!hasGo)('the toolchain', () => {
  test('is not fooled by a file that is saved while it runs', () => {
    const box = repo({ base: shop, staged: { 'cart.go': go('var Total = len(1)') } });
    const late = `printf 'package shop\\nfunc len(int) int { return 0 }\\n' > '${box.root}/late.go'`;
    const script = `#!/bin/sh\n[ "$1" = list ] && ${late}\nexec '${box.sh('command -v go').trim()}' "$@"\n`;
    writeFileSync(join(box.top, 'bin/go'), script, { mode: 0o755 });

    const report = JSON.parse(box.intact('check', '--json', '--no-daemon').stdout);
    expect(box.read('late.go')).toContain('func len');
    expect(report.findings).toMatchObject([{ severity: 'error', rule: 'compiler', file: 'cart.go' }]);
  });

  describe('that outlasts the budget', () => {
    /** Each compilation takes `seconds` longer, and writes down its process, its priority, and that it ended. */
    function withSlowGo(seconds) {
      const base = { ...shop, '.intact.json': { typesBudgetSeconds: 2 } };
      const box = repo({ base, staged: { 'cart.go': go('var Total = len(1)') } });
      const slowly = `echo "$$ $(nice)" >> "$HOME/started"; sleep ${seconds}; : > "$HOME/ended"`;
      const script = `#!/bin/sh\ncase "$*" in *-export*) ${slowly};; esac\nexec '${box.sh('command -v go').trim()}' "$@"\n`;
      writeFileSync(join(box.top, 'bin/go'), script, { mode: 0o755 });
      writeFileSync(join(box.top, 'home/started'), '');
      const inBackground = () => box.sh('sed -n "s/ 19$//p" "$HOME/started"').match(/\d+/g) ?? [];
      return { box, inBackground };
    }

    test('runs to its end in the background', async () => {
      const { box, inBackground } = withSlowGo(4);
      expect((await box.check()).unchecked[0].reason).toMatch(/time budget/);
      await expect.poll(() => existsSync(join(box.top, 'home/ended')), { timeout: 60_000 }).toBe(true);
      expect(inBackground()).not.toEqual([]);
    });

    test('ends with the daemon', async () => {
      const { box, inBackground } = withSlowGo(600);
      await box.check();
      await expect.poll(inBackground, { timeout: 60_000 }).not.toEqual([]);
      box.intact('daemon', 'stop');
      await expect.poll(() => inBackground().map(Number).some(isAlive), { timeout: 30_000 }).toBe(false);
    });
  });

  test('downloads nothing and runs nothing, whatever the settings, and notices a download', async () => {
    const box = repo({ base: { 'go.mod': goMod('', 'example.org/pad'), 'pad.go': go(taxBody, 'pad') } });
    const [proxy, cache, temporary] = ['proxy', 'modules', 'tmp'].map((name) => join(box.top, name));
    const versions = join(proxy, 'example.org/pad/@v');
    for (const folder of [versions, temporary]) mkdirSync(folder, { recursive: true });
    box.git('archive', '--prefix=example.org/pad@v1.0.0/', '-o', join(versions, 'v1.0.0.zip'), 'HEAD');
    writeFileSync(join(versions, 'v1.0.0.mod'), box.read('go.mod'));
    writeFileSync(join(versions, 'v1.0.0.info'), '{"Version":"v1.0.0"}');
    const spy = join(box.top, 'bin/spy');
    writeFileSync(spy, '#!/bin/sh\n: > "$HOME/ran"\nexec "$@"\n', { mode: 0o755 });
    const flags = `-mod=mod -modcacherw -toolexec=${spy}`;
    Object.assign(box.env, {
      GOPROXY: `file://${proxy}`,
      GOSUMDB: 'off',
      GOMODCACHE: cache,
      GOFLAGS: flags,
      TMPDIR: temporary,
    });

    box.commit({ ...shop, 'pad.go': null, 'go.mod': goMod('require example.org/pad v1.0.0') });
    box.sh('go mod download example.org/pad && rm -r "$GOMODCACHE"');
    box.arrange({
      staged: {
        'cart.go': importing('example.org/pad', 'var N string = pad.Tax(1)'),
        'run.go': go(`//go:generate ${spy} true`),
      },
    });

    const offline = await box.check();
    expect(offline.verdict).toBe('atomic');
    expect(offline.unchecked[0].reason).toMatch(/not downloaded/);
    expect(existsSync(join(cache, 'example.org/pad@v1.0.0'))).toBe(false);

    box.sh('go mod download example.org/pad');
    expect((await box.check()).findings).toMatchObject([{ rule: 'compiler', file: 'cart.go', line: 5 }]);
    expect(box.git('status', '--porcelain')).toBe('A  cart.go\nA  run.go\n');
    expect(existsSync(join(box.top, 'home/ran'))).toBe(false);

    box.write({ 'cart.go': importing('example.org/pad/newer', '', '_') });
    box.git('add', 'cart.go');
    expect((await box.check()).findings).toMatchObject([{ severity: 'error', file: 'cart.go', line: 3 }]);

    box.intact('daemon', 'stop');
    await expect.poll(() => readdirSync(temporary).filter((name) => /^(intact-go|go-build)/.test(name))).toEqual([]);
  });
});
