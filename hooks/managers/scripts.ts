// husky and a tracked core.hooksPath: a shell script for each hook.
import { homedir } from 'node:os';
import { basename, dirname, join, relative, sep } from 'node:path';
import { addToScript, isShellScript, removeFromScript } from '../edits/shell.ts';
import { exists, isLink, readText } from '../files.ts';
import { HOOKS } from '../names.ts';
import { callsIntact, sharedLine } from '../shared-line.ts';
import type { Manager } from './manager.ts';

/** husky 9 points git at `_`, which it writes anew on each install. People's scripts are in the folder above. */
export function isHuskyFolder(folder: string): boolean {
  return basename(folder) === '_' && (basename(dirname(folder)) === '.husky' || exists(join(folder, 'h')));
}

export function findHusky(root: string, hooksFolder: string): Manager | undefined {
  const folder = isHuskyFolder(hooksFolder) ? dirname(hooksFolder) : join(root, '.husky');
  const isUsed =
    isHuskyFolder(hooksFolder) || (exists(folder) && readText(join(root, 'package.json'))?.includes('husky'));
  if (!isUsed) return undefined;
  const init = join(process.env.XDG_CONFIG_HOME ?? join(homedir(), '.config'), 'husky/init.sh');
  return {
    ...scriptsIn(folder, relative(root, dirname(folder)).replaceAll(sep, '/')),
    name: 'husky',
    activation: 'npx husky',
    owns: (file) => dirname(file) === join(folder, '_'),
    skipReason() {
      if (process.env.HUSKY === '0') return 'HUSKY=0 is set';
      return /^(export )?HUSKY=["']?0/m.test(readText(init) ?? '') ? `${init} sets HUSKY=0` : undefined;
    },
  };
}

/** Undefined where a hook is a link or in another language, which no line can be added to. */
export function findScriptFolder(root: string, folder: string): Manager | undefined {
  const files = HOOKS.map((hook) => join(folder, hook));
  if (files.some((file) => isLink(file) || !isShellScript(readText(file) ?? ''))) return undefined;
  return {
    ...scriptsIn(folder, ''),
    name: 'core.hooksPath',
    activation: `git config core.hooksPath ${relative(root, folder)}`,
    owns: (file) => dirname(file) === folder,
  };
}

function scriptsIn(folder: string, packageFolder: string): Omit<Manager, 'name' | 'activation' | 'owns'> {
  return {
    fileOf: (hook) => join(folder, hook),
    // Nothing runs after a line that always exits.
    calls: (text) => callsIntact(text.split(/^exit\b/m)[0] ?? ''),
    add: (text, hook) => addToScript(text === undefined ? text : removeFromScript(text), hook, packageFolder),
    remove: removeFromScript,
    byHand: (hook) => sharedLine(hook, { packageFolder }),
  };
}
