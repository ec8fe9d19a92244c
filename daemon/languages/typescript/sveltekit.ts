// SvelteKit joins the files of a route by their names, with no import between them.
import { ancestorsOf, childOf, folderOf, nameOf } from '../../../common/paths.ts';

/** A file whose `load` or `actions` feed a page or a layout. */
export function isLoadFile(path: string): boolean {
  return /^\+(page|layout)(\.server)?\.[jt]s$/.test(nameOf(path));
}

/** A file whose exported functions `svelte-check` gives their parameters' types. */
export function hasImpliedTypes(path: string): boolean {
  return isLoadFile(path) || /(^|\/)(\+server|src\/hooks(\.server|\.client)?|src\/params\/\w+)\.[jt]s$/.test(path);
}

/** The files that may feed a page or a layout: its own, and those of the layouts around it. */
export function loadFilesOf(component: string): string[] {
  const kind = /^\+(page|layout)(@.*)?\.svelte$/.exec(nameOf(component))?.[1];
  if (!kind) return [];
  const folder = folderOf(component);
  const stems = [
    ...(kind === 'page' ? [childOf(folder, '+page')] : []),
    ...ancestorsOf(folder).map((outer) => childOf(outer, '+layout')),
  ];
  return stems.flatMap((stem) => ['.ts', '.js', '.server.ts', '.server.js'].map((ending) => stem + ending));
}
