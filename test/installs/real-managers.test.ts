// Holds our verdict to each real package manager's frozen install. It needs the registry, so it runs only on request:
// REAL_MANAGERS=1 npx vitest run real-managers
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.ts';
import { edits } from './edits.ts';
import { installManager, managers, tryEdit } from './managers.ts';

// `describe.for` does not heed `runIf`, but `each` does.
describe.runIf(process.env.REAL_MANAGERS).each(Object.entries(managers))('%s', (_name, manager) => {
  let box: Sandbox;
  beforeAll(async () => {
    box = new Sandbox();
    await installManager(manager);
  });
  afterAll(() => box.dispose());

  const own = Object.entries(edits).filter(([, { only }]) => only?.includes(manager.family) ?? true);
  test.for(own)('%s', async ([, edit]) => {
    const { base, edited, refusal, install, relocked } = await tryEdit(manager, edit);
    const check = () => box.check({ types: false });
    box.reset();
    box.arrange({ base, staged: edited });
    const stale = await check();
    if (edit.disputedBy === manager.family) expect(stale.findings).toMatchObject([{ severity: 'warning' }]);
    else expect(stale.verdict, refusal ?? JSON.stringify(stale.findings)).toBe(refusal ? 'broken' : 'atomic');
    for (const { run } of stale.findings) expect(run).toBe(install);

    box.write(relocked);
    if (refusal) expect((await check()).fix).toEqual(Object.keys(relocked));
    box.git('add', '-A');
    // Where this version sees no need to touch the lockfile, the warning about other versions stays.
    const isUntouched = Object.entries(relocked).every(([path, text]) => base[path] === text);
    const findings = edit.disputedBy === manager.family && isUntouched ? stale.findings : [];
    expect(await check()).toMatchObject({ verdict: 'atomic', findings });
  });
});
