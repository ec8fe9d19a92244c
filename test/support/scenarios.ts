import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { repo, Sandbox, type Staging } from './sandbox.ts';

/** With neither `fix` nor `broken`, the verdict must be atomic. */
export interface Scenario extends Staging {
  /** The verdict is broken, and staging exactly these makes it whole. */
  fix?: string[];
  /** The verdict is broken, and there is no fix. */
  broken?: true;
  /** Whether there must be a warning. */
  warns?: boolean;
  /** The rules of all findings, in order. */
  rules?: string[];
  /** Something in `unchecked` must match; false if it must be empty. */
  unchecked?: RegExp | false;
}

/**
 * One test for each scenario. They share one repository and one daemon, so that each also holds a warm answer, after
 * all the scenarios before it, to a cold one.
 */
export function scenarios(cases: Record<string, Scenario>, params: { types?: boolean } = {}): void {
  let shared: Sandbox;
  beforeAll(() => void (shared = new Sandbox()));
  afterAll(() => shared.dispose());

  test.for(Object.entries(cases))('%s', async ([, scenario]) => {
    const needsOwn = scenario.init ?? scenario.after?.includes('git config');
    if (!needsOwn) shared.reset();
    const box = needsOwn ? repo(scenario) : shared.arrange(scenario);
    const state = () => [
      readFileSync(join(box.root, '.git/index')),
      box.git('status', '--porcelain', '-uall', '--ignored'),
      box.git('count-objects'),
    ];
    const before = state();

    // The hook goes first, so that no whole verdict is ready for it.
    const { block } = await box.ask('hook', { ...params, fresh: true });
    const report = await box.check(params);
    const detail = JSON.stringify(report, null, 1);
    expect({ verdict: report.verdict, fix: report.fix }, detail).toEqual({
      verdict: (scenario.fix ?? scenario.broken) ? 'broken' : 'atomic',
      fix: scenario.fix ?? [],
    });
    expect(block, 'the hook blocks').toBe(report.verdict === 'broken');
    if (scenario.rules)
      expect(
        report.findings.map(({ rule }) => rule),
        detail,
      ).toEqual(scenario.rules);
    if (scenario.unchecked === false) expect(report.unchecked).toEqual([]);
    else if (scenario.unchecked)
      expect(report.unchecked.map(({ reason }) => reason).join('\n')).toMatch(scenario.unchecked);
    if (scenario.warns !== undefined) {
      expect(
        report.findings.some(({ severity }) => severity === 'warning'),
        detail,
      ).toBe(scenario.warns);
      expect((await box.check({ ...params, strict: true })).verdict).toBe(scenario.warns ? 'broken' : 'atomic');
    }
    expect(await box.cold('check', params)).toEqual(report);
    expect(state()).toEqual(before);

    if (scenario.fix) {
      box.git('add', '-A', '--', ...scenario.fix);
      expect((await box.check(params)).verdict).not.toBe('broken');
    }
  });
}
