import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { codeOf, IntactError, messageOf } from '../../common/errors.ts';
import { ancestorsOf, folderOf, leavesRepository } from '../../common/paths.ts';
import { stageCommand } from '../../common/terminal-text.ts';
import { templates, type Target } from './templates.ts';

export interface Scaffold {
  schema: 1;
  written: string[];
  /** These were there already. */
  kept: string[];
}

export function scaffold(root: string, target: Target): Scaffold {
  const files = Object.entries(templates(target));
  for (const [path] of files) refuseDetour(root, path);
  const result: Scaffold = { schema: 1, written: [], kept: [] };
  for (const [path, text] of files) {
    try {
      result[createFile(join(root, path), text) ? 'written' : 'kept'].push(path);
    } catch (error) {
      throw new IntactError(
        `cannot write ${path}: ${messageOf(error)}`,
        'Clear the way and run this again; nothing is overwritten.',
      );
    }
  }
  return result;
}

export function renderScaffold({ written, kept }: Scaffold): string[] {
  const lines = [...written.map((path) => `wrote ${path}`), ...kept.map((path) => `kept  ${path} (it exists)`)];
  if (written.length === 0) return lines;
  return [
    ...lines,
    '',
    'Fit them to your project, then run at its root:',
    `  ${stageCommand(written)}`,
    '  intact harness audit',
  ];
}

function refuseDetour(root: string, path: string): void {
  const folder = ancestorsOf(folderOf(path)).find((candidate) => existsSync(join(root, candidate))) ?? '';
  if (leavesRepository(relative(realpathSync(root), realpathSync(join(root, folder))).replaceAll(sep, '/')))
    throw new IntactError(`${folder} leads out of the repository`, 'Make it a plain folder.');
}

/** False if something is there already. */
function createFile(file: string, text: string): boolean {
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(file, text, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}
