import picomatch from 'picomatch';
import { ancestorsOf, folderOf, nameOf, relativeTo } from '../../common/paths.ts';
import type { Reader } from './language.ts';

/** The lines that set or unset `filter`, in their order. `filter` is '' where it is unset. */
export interface AttributesSummary {
  filters: [pattern: string, filter: string][];
}

/** Of all attributes, only `filter` matters to us: it makes a blob differ from the file that a clone checks out. */
export const gitattributes: Reader = {
  name: 'gitattributes',
  dialectOf: (path) =>
    path.endsWith('.gitattributes') && nameOf(path) === '.gitattributes' ? 'gitattributes' : undefined,
  loadExtractor: () => Promise.resolve((text) => ({ summary: summarize(text), declarations: [] })),
};

/** The name of the filter through which git stores `path`, by the .gitattributes files in the folders above it. */
export function filterOf(
  path: string,
  attributesIn: (folder: string) => AttributesSummary | undefined,
): string | undefined {
  for (const folder of ancestorsOf(folderOf(path))) {
    const rule = attributesIn(folder)?.filters.findLast(([pattern]) => matches(pattern, relativeTo(folder, path)));
    if (rule) return rule[1] || undefined;
  }
  return undefined;
}

function summarize(text: string): AttributesSummary {
  const filters: AttributesSummary['filters'] = [];
  const macros = new Map<string, string>();
  for (const line of text.split(/[\r\n]+/)) {
    const [, quoted, plain, rest = ''] = /^(?:"([^"]+)"|([^\s#]\S*))\s(.*)/.exec(line.trim()) ?? [];
    const pattern = quoted ?? plain;
    const filter = rest
      .split(/\s+/)
      .map((word) => (/^[-!]filter$/.test(word) ? '' : (/^filter=(.+)/.exec(word)?.[1] ?? macros.get(word))))
      .findLast((name) => name !== undefined);
    if (pattern === undefined || filter === undefined) continue;
    if (pattern.startsWith('[attr]')) macros.set(pattern.slice('[attr]'.length), filter);
    else filters.push([pattern, filter]);
  }
  return { filters };
}

/** A pattern without a slash matches a name at any depth. Git's patterns have no braces, groups or negation. */
function matches(pattern: string, path: string): boolean {
  const glob = pattern.replace(/^\//, '').replace(/[(){}|+@]/g, '\\$&');
  const options = { dot: true, nonegate: true, posix: true };
  return glob !== '' && picomatch.isMatch(pattern.includes('/') ? path : nameOf(path), glob, options);
}
