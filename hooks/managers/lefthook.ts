import { extname, join } from 'node:path';
import { isRecord } from '../../common/collections.ts';
import { parseJson } from '../../common/json.ts';
import { jsonValueAt, removeJson, setJson } from '../edits/json.ts';
import { removeBlocks } from '../edits/lines.ts';
import { appendToml, tomlValue } from '../edits/toml.ts';
import { appendYaml, removeYaml, valueAt, yamlValue } from '../edits/yaml.ts';
import { exists, readText } from '../files.ts';
import { HOOKS, type HookName } from '../names.ts';
import { isOurs } from '../script.ts';
import { callsIntact, sharedLine, unquotedLine } from '../shared-line.ts';
import type { Manager } from './manager.ts';

const EXTENSIONS = ['.yml', '.yaml', '.json', '.jsonc', '.toml'];
const NAMES = ['lefthook', '.lefthook', '.config/lefthook'];

type Format = Pick<Manager, 'calls' | 'add' | 'remove'>;

const lineOf = (hook: HookName): string => unquotedLine(hook, '{1}');
/** What earlier versions wrote. It fails on Windows. */
const oldLineOf = (hook: HookName): string => sharedLine(hook, { messageFile: '"{1}"' });

/** No `glob` and no `{staged_files}`: they leave out deletions. */
function commandOf(hook: HookName): object {
  return { run: lineOf(hook), ...(hook === 'pre-push' && { use_stdin: true }) };
}

const YAML: Format = {
  calls: (text, hook) => runsIntact(valueAt(yamlValue(text), [hook])),
  add: (text = '', hook) => appendYaml(text, [hook, 'commands'], { intact: commandOf(hook) }),
  remove: (text, hook) => removeYaml(text, [hook, 'commands'], (entry) => /^intact:[^]*intact-hook/.test(entry)),
};

const JSONC: Format = {
  calls: (text, hook) => runsIntact(jsonValueAt(text, [hook])),
  add: (text = '', hook) => setJson(text, [hook, 'commands', 'intact'], commandOf(hook)),
  remove(text, hook) {
    const path = [hook, 'commands', 'intact'];
    const run = jsonValueAt(text, [...path, 'run']);
    return run === lineOf(hook) || run === oldLineOf(hook) ? removeJson(text, path, 2) : text;
  },
};

const TOML: Format = {
  calls: (text, hook) => runsIntact(valueAt(tomlValue(text), [hook])),
  add: (text = '', hook) => appendToml(text, { [`[${hook}.commands.intact]`]: commandOf(hook) }),
  remove: (text, hook) => removeBlocks(text, `[${hook}.`),
};

export function findLefthook(root: string): Manager | undefined {
  const file = configIn(root, '') ?? configIn(root, '-local');
  if (!file) return undefined;
  return {
    ...(isToml(file) ? TOML : isJson(file) ? JSONC : YAML),
    name: 'lefthook',
    activation: 'lefthook install',
    fileOf: () => file,
    upgrade: withNewLines,
    byHand: (hook) => `a command under ${hook}: ${JSON.stringify(commandOf(hook))}`,
    owns: (script) => !isOurs(script) && /\blefthook\b.* run\b|call_lefthook/.test(readText(script) ?? ''),
    isRunBy: (command) => /\blefthook\b.* run\b/.test(command),
    skipReason(hook) {
      const { LEFTHOOK = '', LEFTHOOK_EXCLUDE = '' } = process.env;
      if (['0', 'false'].includes(LEFTHOOK)) return `LEFTHOOK=${LEFTHOOK} is set`;
      if (LEFTHOOK_EXCLUDE.split(',').includes('intact')) return 'LEFTHOOK_EXCLUDE names it';
      const skipping = [configIn(root, '-local'), file].find((config) => config && skips(config, hook));
      return skipping && `${skipping} has \`skip: true\``;
    },
  };
}

function configIn(root: string, suffix: string): string | undefined {
  return EXTENSIONS.flatMap((extension) => NAMES.map((name) => join(root, name + suffix + extension))).find(exists);
}

function isJson(file: string): boolean {
  return extname(file).startsWith('.json');
}

function isToml(file: string): boolean {
  return extname(file) === '.toml';
}

/** Each old line is a whole string, in double quotes or, as YAML and TOML allow, in single ones. */
function withNewLines(text: string): string {
  return HOOKS.reduce((edited, hook) => {
    const [old, line] = [oldLineOf(hook), lineOf(hook)];
    const requoted = line.includes("'") ? JSON.stringify(line) : `'${line}'`;
    return edited.split(JSON.stringify(old)).join(JSON.stringify(line)).split(`'${old}'`).join(requoted);
  }, text);
}

function skips(file: string, hook: HookName): boolean {
  const text = readText(file) ?? '';
  const config = isJson(file) ? parseJson(text).value : isToml(file) ? tomlValue(text) : yamlValue(text);
  const settings = valueAt(config, [hook]);
  return [['skip'], ['commands', 'intact', 'skip']].some((path) => valueAt(settings, path) === true);
}

/** Looks through commands, jobs and groups of jobs. */
function runsIntact(value: unknown): boolean {
  if (isRecord(value) && typeof value.run === 'string') return callsIntact(value.run);
  return typeof value === 'object' && value !== null && Object.values(value).some(runsIntact);
}
