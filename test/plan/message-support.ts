import { afterAll } from 'vitest';
import { locateRepository } from '../../dist/common/git/locate.js';
import { Engine } from '../../dist/daemon/engine/engine.js';
import { Sandbox, type Files } from '../support/sandbox.ts';

/** One repository and one engine for a whole file. `after` is a script that runs once the files are arranged. */
export async function sharedMessages() {
  const box = new Sandbox();
  const engine = new Engine(await locateRepository(box.root));
  afterAll(async () => {
    await engine.close();
    await box.dispose();
  });
  return (base: Files, staged: Files, after?: string) => {
    box.reset();
    box.arrange({ base, staged, after });
    return engine.call('message', {});
  };
}

/** A file with one function, which has these lines. */
export const ts = (...lines: string[]) =>
  `export function ship(parcel) {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
export const go = (...lines: string[]) =>
  `package p\n\nfunc Ship(p *Parcel) {\n${lines.map((line) => `\t${line}\n`).join('')}}\n`;
