// A generated file has thousands of exports, and a history has thousands of versions of it. As one text, such a list takes
// less than half the room of its pairs, and is loaded and compared at almost no cost.
export type Export = readonly [name: string, local: string];

/** As in `a b default=c`: each name, with its local name where that differs. */
export type ExportList = string & { readonly isExportList: true };

/** An export's name may be any string, so the marks of the list are written as in a URL. */
const [MARK, ESCAPED_MARK] = [/[ =%]/g, /%(20|3D|25)/g];

export function exportListOf(exports: readonly Export[]): ExportList {
  const escaped = (name: string): string => name.replace(MARK, encodeURIComponent);
  return exports
    .map(([name, local]) => (name === local && name !== '' ? escaped(name) : `${escaped(name)}=${escaped(local)}`))
    .join(' ') as ExportList;
}

export function exportsIn(list: ExportList | undefined): Export[] {
  return itemsOf(list).map(exportOf);
}

/** Those of `before` that `after` may lack. It can name too many where exports have changed places. */
export function movedOrGone(before: ExportList, after: ExportList): Export[] {
  if (before === after) return [];
  const [old, now] = [itemsOf(before), itemsOf(after)];
  // Nearly all exports keep their distance from the start of the file or from its end.
  const growth = now.length - old.length;
  return old.filter((item, at) => now[at] !== item && now[at + growth] !== item).map(exportOf);
}

function itemsOf(list: ExportList | undefined): string[] {
  return list ? list.split(' ') : [];
}

function exportOf(item: string): Export {
  if (!/[=%]/.test(item)) return [item, item];
  const [name = '', local = name] = item.split('=').map((part) => part.replace(ESCAPED_MARK, decodeURIComponent));
  return [name, local];
}
