import { join } from 'node:path';
import { isRecord } from '../../common/collections.ts';
import { CannotEdit } from '../edits/cannot-edit.ts';
import { jsonValueAt, removeJson, setJson } from '../edits/json.ts';
import { addToCommand, removeFromCommand } from '../edits/shell.ts';
import { exists, readText } from '../files.ts';
import type { HookName } from '../names.ts';
import { callsIntact } from '../shared-line.ts';
import type { Manager } from './manager.ts';

const NAME = 'simple-git-hooks';
/** In the order in which it looks for them, before package.json. */
const FILES = [
  ...[`.${NAME}`, NAME].flatMap((name) => ['cjs', 'js', 'mjs'].map((extension) => `${name}.${extension}`)),
  `.${NAME}.json`,
  `${NAME}.json`,
];

type Format = Pick<Manager, 'calls' | 'add' | 'remove'>;

const CODE: Format = {
  calls: (text, hook) => text.includes(`intact-hook ${hook}`),
  add() {
    throw new CannotEdit('it is code');
  },
  remove: (text) => text,
};

function json(path: string[]): Format {
  const commandOf = (text: string, hook: HookName): string | undefined => {
    const command = jsonValueAt(text, [...path, hook]);
    return typeof command === 'string' ? command : undefined;
  };
  return {
    calls: (text, hook) => callsIntact(commandOf(text, hook) ?? ''),
    add: (text = '', hook) => setJson(text, [...path, hook], addToCommand(commandOf(text, hook), hook)),
    remove(text, hook) {
      const command = commandOf(text, hook) ?? '';
      const rest = removeFromCommand(command, hook);
      if (rest === command) return text;
      return rest === undefined ? removeJson(text, [...path, hook]) : setJson(text, [...path, hook], rest);
    },
  };
}

export function findSimpleGitHooks(root: string): Manager | undefined {
  const manifest = join(root, 'package.json');
  const own = FILES.map((name) => join(root, name)).find(exists);
  if (!own && !isRecord(jsonValueAt(readText(manifest) ?? '', [NAME]))) return undefined;
  return {
    ...(!own ? json([NAME]) : own.endsWith('.json') ? json([]) : CODE),
    name: NAME,
    activation: `npx ${NAME}`,
    fileOf: () => own ?? manifest,
    byHand: (hook) => `to the command for ${hook}, with &&: ${addToCommand(undefined, hook)}`,
    owns: (script) => readText(script)?.includes('SKIP_SIMPLE_GIT_HOOKS') === true,
    removeCopy(script, hook) {
      const preamble = /^[^]*SIMPLE_GIT_HOOKS[^]*?\nfi\n+/.exec(script)?.[0] ?? '';
      const rest = removeFromCommand(script.slice(preamble.length), hook);
      return rest === undefined ? undefined : preamble + rest;
    },
    skipReason: () => (process.env.SKIP_SIMPLE_GIT_HOOKS === '1' ? 'SKIP_SIMPLE_GIT_HOOKS=1 is set' : undefined),
  };
}
