import { isMap, isScalar, isSeq, parseDocument } from 'yaml';
import { joinPath } from '../../../common/paths.ts';
import type { Facts } from '../../graph/language.ts';
import { filesOfScript, isAmong } from '../../graph/pointers/commands.ts';
import { factsOf, lineFinder, refuseIfLong } from '../../graph/pointers/pointer.ts';
import type { WorkflowPointer } from './linker.ts';

/** How a composite action names its own folder. */
const ACTION_PATH = /\$\{\{ *github\.action_path *\}\}|\$\{?GITHUB_ACTION_PATH\}?/g;
const OWN_FOLDER = '@action';

interface Found {
  kind: WorkflowPointer['kind'];
  target: string;
  offset: number;
}

export function extract(saved: string): Facts {
  refuseIfLong(saved);
  // YAML lets a line end in a lone CR, and the parser does not.
  const text = saved.replace(/\r(?!\n)/g, '\n');
  const root = parseDocument(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false }).contents;
  const jobs = nodeAt(root, 'jobs');
  const runs = nodeAt(root, 'runs');
  const found = [
    ...(isMap(jobs) ? jobs.items : []).flatMap(({ value }) => ofJob(value, folderSetIn(root) ?? '', text)),
    ...ofJob(runs, '', text),
    ...['pre', 'main', 'post', 'image'].flatMap((key): Found[] => {
      const file = textAt(runs, key);
      return file && !file.value.includes(':') ? [{ kind: 'own', target: file.value, offset: file.offset }] : [];
    }),
  ];
  const lineAt = lineFinder(text);
  return factsOf(found.map(({ kind, target, offset }) => ({ kind, target, line: lineAt(offset) })));
}

function ofJob(job: unknown, outerFolder: string, text: string): Found[] {
  const list = nodeAt(job, 'steps');
  const steps = isSeq(list) ? list.items : [];
  const found: Found[] = [];
  const made: string[] = [];
  for (const step of [job, ...steps]) {
    const uses = textAt(step, 'uses');
    if (uses?.value.startsWith('./')) found.push({ kind: 'uses', target: joinPath(uses.value), offset: uses.offset });
    // A checkout, a cache or a download fills this folder.
    const filled = textAt(step, 'with', 'path')?.value;
    if (filled !== undefined) made.push(...filled.split('\n').map((path) => joinPath(path.trim())));
    // From here on, the files are those of another repository.
    else if (uses?.value.startsWith('actions/checkout@') && textAt(step, 'with', 'repository')) break;

    const run = textAt(step, 'run');
    const folder = textAt(step, 'working-directory')?.value ?? folderSetIn(job) ?? outerFolder;
    if (!run || folder.includes('$') || !/^(ba)?sh\b/.test(textAt(step, 'shell')?.value ?? 'sh')) continue;
    const files = filesOfScript(run.value.replace(ACTION_PATH, OWN_FOLDER), folder);
    made.push(...files.made);
    for (const path of files.needed) {
      const [target = path, own] = path.split(`${OWN_FOLDER}/`);
      const place = text.slice(run.offset, run.end).indexOf(path.slice(path.lastIndexOf('/') + 1));
      found.push({ kind: own ? 'own' : 'run', target: own ?? target, offset: run.offset + Math.max(0, place) });
    }
  }
  return found.filter(({ target }) => !isAmong(made, target));
}

function folderSetIn(node: unknown): string | undefined {
  return textAt(node, 'defaults', 'run', 'working-directory')?.value;
}

function nodeAt(node: unknown, ...keys: string[]): unknown {
  return isMap(node) ? node.getIn(keys, true) : undefined;
}

function textAt(node: unknown, ...keys: string[]): { value: string; offset: number; end: number } | undefined {
  const found = nodeAt(node, ...keys);
  if (!isScalar(found) || typeof found.value !== 'string') return undefined;
  const [offset = 0, end = 0] = found.range ?? [];
  return { value: found.value, offset, end };
}
