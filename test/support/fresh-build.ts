// Tests run what is in dist/, so a bare `vitest` builds first if the source has changed since.
import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '../..');
const changedAt = (path: string) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function buildIfStale(): void {
  // A folder's time shows a file that was deleted from it.
  const sources = ['client', 'common', 'daemon', 'hooks', 'scripts', 'store'].flatMap((folder) =>
    ['', ...readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })].map((name) => join(folder, name)),
  );
  // The build writes the schema last.
  const builtAt = changedAt('dist/intact.schema.json');
  if ([...sources, 'package.json', 'tsconfig.json'].some((path) => changedAt(path) > builtAt))
    execFileSync(process.execPath, [join(root, 'scripts/build.mjs')], { stdio: 'inherit' });
}

export function setup(project): void {
  buildIfStale();
  project.onTestsRerun(buildIfStale);
}
