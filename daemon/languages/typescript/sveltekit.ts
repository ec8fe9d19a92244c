// SvelteKit joins the files of a route by their names, with no import between them.
import { nameOf } from '../../../common/paths.ts';

/** A file whose `load` or `actions` feed a page or a layout. */
export function isLoadFile(path: string): boolean {
  return /^\+(page|layout)(\.server)?\.[jt]s$/.test(nameOf(path));
}

/** A file whose exported functions `svelte-check` gives their parameters' types. */
export function hasImpliedTypes(path: string): boolean {
  return isLoadFile(path) || /(^|\/)(\+server|src\/hooks(\.server|\.client)?|src\/params\/\w+)\.[jt]s$/.test(path);
}
