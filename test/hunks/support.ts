import type { Sandbox } from '../support/sandbox.ts';

export const fn = (name: string, body = '1', parameters = '') =>
  `export function ${name}(${parameters}) {\n  return ${body};\n}\n`;

/** The ids of the hunks, by their first declaration or else by their file. */
export async function idsOf(box: Sandbox): Promise<Record<string, string>> {
  const { hunks } = await box.ask('hunks');
  return Object.fromEntries(hunks.map(({ id, file, symbols }) => [symbols[0] ?? file, id]));
}

/** Writes ../plan.json, outside of the working tree. */
export function writePlan(box: Sandbox, contents: object[]): void {
  const commits = contents.map((own, at) => ({ type: 'feat', scope: 'core', subject: `make step ${at + 1}`, ...own }));
  box.write({ '../plan.json': { commits } });
}

export function runPlan(box: Sandbox) {
  const { status, stdout, stderr } = box.intact('commit', '--yes', '--json', '--plan', '../plan.json');
  return { exit: status, stderr, ...(stdout && JSON.parse(stdout)) };
}

/** For a hook of the run: ends it without a chance to clean up. */
export const KILL_RUN = String.raw`kill -9 "$(sed 's/.*"owner":{"pid":\([0-9]*\).*/\1/' .git/intact-commit/state.json)"`;
