import { parseTree, type Node } from 'jsonc-parser';
import { joinPath } from '../../../common/paths.ts';
import type { Facts } from '../../graph/language.ts';
import { filesOfScript, isAmong } from '../../graph/pointers/commands.ts';
import { factsOf, lineFinder, refuseIfLong } from '../../graph/pointers/pointer.ts';
import type { PackagePointer } from './linker.ts';

const ENTRY_FIELDS = ['main', 'module', 'types', 'typings', 'exports', 'bin'];
/** The scripts that every install or build runs. */
const VITAL_SCRIPT = /^((pre|post)?(install|build|pack)|prepare)$/;

export function extract(text: string): Facts {
  refuseIfLong(text);
  const lineAt = lineFinder(text);
  const fields = propertiesOf(parseTree(text));
  const scripts = Array.from(propertiesOf(fields.get('scripts')), ([name, node]) => ({
    kind: VITAL_SCRIPT.test(name) ? ('build' as const) : ('script' as const),
    line: lineAt(node.offset),
    ...filesOfScript(typeof node.value === 'string' ? node.value : ''),
  }));
  const run = scripts.flatMap(({ kind, line, needed }) => needed.map((target) => ({ kind, target, line })));
  // Such a package is published from another folder, and its entries start there.
  const isRearranged = propertiesOf(fields.get('publishConfig')).has('directory');
  const entries = (isRearranged ? [] : ENTRY_FIELDS)
    .flatMap((field) => textsIn(fields.get(field)))
    .map((node) => ({ kind: 'entry' as const, target: joinPath(String(node.value)), line: lineAt(node.offset) }))
    .filter(({ target }) => target && !target.includes('*'));
  const made = scripts.flatMap((script) => script.made);
  const pointers: PackagePointer[] = [...run, ...entries];
  return factsOf(pointers.filter(({ target }) => !isAmong(made, target)));
}

function propertiesOf(node: Node | undefined): Map<string, Node> {
  const properties = node?.type === 'object' ? (node.children ?? []) : [];
  return new Map(
    properties.flatMap(({ children: [key, value] = [] }) =>
      key && value ? [[String(key.value), value] as const] : [],
    ),
  );
}

/** The texts at any depth. Lists are left out, since they hold fallbacks of which one is enough. */
function textsIn(node: Node | undefined): Node[] {
  return node?.type === 'string' ? [node] : [...propertiesOf(node).values()].flatMap(textsIn);
}
