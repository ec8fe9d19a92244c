// Most edits of go.mod and go.sum only add, drop or raise dependencies, and so bear on the files that import those.
import { isDeepStrictEqual } from 'node:util';
import { ancestorsOf } from '../../../common/paths.ts';
import type { LanguageView } from '../../graph/language-view.ts';
import { dialectOf } from './dialects.ts';
import type { ListSummary, ModSummary } from './facts/types.ts';

/**
 * Watched by the files with this import. Any start of its path may come to be a module, so they watch the host, and the
 * host with the first folder.
 */
export function dependencyKeysOf(importPath: string): string[] {
  return ancestorsOf(importPath).slice(-3, -1).map(dependencyKey);
}

/** The keys that an edit of a module file disturbs. Undefined if it does more than change dependencies. */
export function keysOfDependencyEdit(path: string, before: LanguageView, after: LanguageView): string[] | undefined {
  const [old, now] = [before, after].map((view) => dependenciesIn(path, view));
  if (!old || !now || !isDeepStrictEqual(old.rest, now.rest)) return undefined;
  const differing = [...old.entries, ...now.entries].filter(
    (entry) => old.entries.has(entry) !== now.entries.has(entry),
  );
  const modules = new Set(differing.map((entry) => entry.slice(0, entry.indexOf(' '))));
  // The importers of a replaced module know it by another path than go.sum does.
  const files = [...after.snapshot.named('go.mod'), ...after.snapshot.named('go.work')];
  if (files.some((file) => after.summary<ModSummary>(file)?.replaces.some(({ target }) => modules.has(target))))
    return undefined;
  return [...modules].map((module) => dependencyKey(module.split('/', 2).join('/')));
}

function dependencyKey(start: string): string {
  return `go dependency ${start}`;
}

/** Each entry is `path version`. `rest` is all else that the file says to other files. */
function dependenciesIn(path: string, view: LanguageView): { entries: Set<string>; rest?: unknown } | undefined {
  if (dialectOf(path) === 'go-sum') {
    const list = view.summary<ListSummary>(path);
    return list && { entries: new Set(list.entries) };
  }
  const summary = dialectOf(path) === 'go-mod' ? view.summary<ModSummary>(path) : undefined;
  if (!summary || summary.syntaxError) return undefined;
  const { module, go, requires, replaces, uses, ignores } = summary;
  return {
    entries: new Set(requires.map((requirement) => `${requirement.path} ${requirement.version}`)),
    rest: [
      module,
      go,
      ignores,
      requires.length > 0,
      uses.map(([folder]) => folder),
      replaces.map(({ line: _line, ...replacement }) => replacement),
    ],
  };
}
