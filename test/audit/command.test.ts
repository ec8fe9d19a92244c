import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { renderGithub, renderSarif } from '../../dist/client/audit/annotations.js';
import { renderPage } from '../../dist/client/audit/html/page.js';
import { mergeShards } from '../../dist/client/audit/merge.js';
import { renderText } from '../../dist/client/audit/text.js';
import { cart, fee, tax, uses, withPad } from '../support/fixtures.ts';
import { audit, breaksOf, filler, history } from './support.ts';

const forgotten = { 'add the cart': { 'cart.ts': cart }, ...filler(1), 'add the tax': { 'tax.ts': tax } };

test('the text names the break, its healer and the way to mend it', () => {
  const box = history(forgotten);
  const { status, stdout, stderr } = box.intact('audit');
  expect([status, stderr]).toEqual([1, '']);
  expect(stdout.replace(/\b[0-9a-f]{9}\b/g, 'ID').replace(/\d{4}-\d\d-\d\d/, 'DATE')).toMatchInlineSnapshot(`
    "✗ ID add the cart (Test, DATE)
        cart.ts:1  total uses tax from './tax', which is not in this commit
      needed tax.ts
      healed by ID add the tax (broken for 2 commits)

    ✗ 1 of 4 commits broke the build (the last 4 commits).
      To mend the series:  intact mend
    "
  `);
  expect(box.intact('audit', 'HEAD~2..HEAD')).toMatchObject({
    status: 0,
    stdout: '✓ No break in 2 commits (HEAD~2..HEAD).\n',
  });
});

test('git bisect takes the skip list', () => {
  const box = history({ ...forgotten, ...filler(1, 'more') });
  const skipped = box.git('rev-parse', 'HEAD~2', 'HEAD~3');
  box.sh(
    'git bisect start --no-checkout HEAD HEAD~4; intact audit main --format bisect-skip | xargs git bisect skip || true',
  );
  expect(box.git('for-each-ref', '--format=%(objectname)', 'refs/bisect/skip-*').split('\n').toSorted()).toEqual(
    skipped.split('\n').toSorted(),
  );
});

test.for([
  [['nowhere..HEAD'], /cannot list the commits of nowhere\.\.HEAD: bad revision/],
  [['--shard', '3/2'], /I from 1 to N/],
  [['--shard', '1/2', '--format', 'bisect-skip'], /only a part/],
  [['--html', 'no/such/page.html'], /cannot write no\/such\/page\.html/],
  [['--merge', 'package.json'], /package\.json is not the report of a shard/],
])('audit %j cannot run, and says why', ([args, message]) => {
  expect(history().intact('audit', ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

describe('shards', () => {
  const saveShards = async (box, count) => {
    const files = Array.from({ length: count }, (_, at) => join(box.top, `${at + 1}-${count}.json`));
    for (const [at, file] of files.entries()) {
      rmSync(join(box.root, '.git/intact/audit.db'), { force: true });
      writeFileSync(file, JSON.stringify((await audit(box.root, { shard: { index: at + 1, count } })).report));
    }
    return files;
  };

  test('join into the report of one run, wherever they are cut', async () => {
    const box = history({ import: { 'a.ts': uses('pad', 'pad') }, ...forgotten });
    box.git('checkout', '-qb', 'side', 'HEAD~1');
    box.commit({ 'bill.ts': uses('fee', './fee') }, 'bill');
    box.git('checkout', '-q', 'main');
    box.git('merge', '-q', '-m', 'merge', 'side');
    box.commit({ 'fee.ts': fee, 'package.json': withPad }, 'rest');
    const { report, breaks } = await audit(box.root);
    expect(breaks).toEqual({ import: 'rest', 'add the cart': 'add the tax', bill: 'rest' });
    for (const count of [2, 9]) expect(mergeShards((await saveShards(box, count)).toReversed())).toEqual(report);
  });

  test('keep all that a finding says, and the note on a partial clone', async () => {
    const box = history({ cart: { 'cart.ts': cart } });
    const [file = ''] = await saveShards(box, 1);
    const part = JSON.parse(readFileSync(file, 'utf8'));
    Object.assign(part.commits[0].findings[0], { specifier: './tax', withheld: ['.env'] });
    part.commits[0].unchecked.push({ file: 'fee.ts', reason: 'its content is not in this clone', kind: 'absent' });
    writeFileSync(file, JSON.stringify(part));
    expect(mergeShards([file])).toMatchObject({
      commits: part.commits,
      notes: [expect.stringMatching(/not in this clone/)],
    });
  });

  test('are merged outside any repository, also as PowerShell saves them', () => {
    const box = history(forgotten);
    for (const index of [1, 2]) {
      const { stdout } = box.intact('audit', '--shard', `${index}/2`, '--json');
      writeFileSync(join(box.top, `${index}.json`), `\ufeff${stdout}`, index === 1 ? 'utf8' : 'utf16le');
    }
    const args = ['audit', '--json', '--html', 'page.html', '--merge', '1.json', '2.json'];
    const { status, stdout } = box.run('intact', args, { cwd: box.top });
    expect([status, breaksOf(JSON.parse(stdout))]).toEqual([1, { 'add the cart': 'add the tax' }]);
    expect(readFileSync(join(box.top, 'page.html'), 'utf8')).toContain('add the tax');
  });

  test('that are missing, doubled or of another range are refused', async () => {
    const box = history(forgotten);
    const [one, two, three] = await saveShards(box, 3);
    expect(() => mergeShards([one, three])).toThrow('shards are missing: 2/3');
    expect(() => mergeShards([one, two, two])).toThrow('shard 2/3 was given twice');
    box.commit({ 'fee.ts': fee });
    writeFileSync(two, JSON.stringify((await audit(box.root, { shard: { index: 2, count: 3 } })).report));
    expect(() => mergeShards([one, two, three])).toThrow('not parts of one audit');
  });
});

test('names and subjects stay text in every format', async () => {
  const file = 'a"><img src=x>,[b]%/c:\n.ts';
  const subject = '</script><b>100%\x1b[2J';
  const box = history({ [subject]: { [file]: cart, [file.replace('c:\n.ts', 'package.json')]: {} } });
  const { report } = await audit(box.root);
  const id = report.commits[0].commit.slice(0, 9);

  const page = renderPage(report);
  expect(page).not.toMatch(/<img|<\/script><b>|a">&#60;img/);
  expect(page).toContain('&#60;/script&#62;&#60;b&#62;100%');
  expect(page).not.toMatch(/https?:/);

  expect(renderText(report, { color: false }).join('')).not.toMatch(/\p{Cc}/u);

  expect(renderGithub(report)[0]).toBe(
    `::error file=a"><img src=x>%2C[b]%25/c%3A\\u000a.ts,line=1,title=${id} </script><b>100%25\\u001b[2J` +
      `::In commit ${id}, a"><img src=x>,[b]%25/c:\\u000a.ts:1: total uses tax from './tax', which is not in this commit`,
  );

  const [{ tool, results }] = renderSarif(report).runs;
  expect(tool.driver.rules.map((rule) => rule.id)).toEqual(['missing-file']);
  expect(results).toMatchObject([
    { ruleId: 'missing-file', level: 'error', properties: { commit: report.commits[0].commit } },
  ]);
  expect(decodeURIComponent(results[0].locations[0].physicalLocation.artifactLocation.uri)).toBe(file);
});
