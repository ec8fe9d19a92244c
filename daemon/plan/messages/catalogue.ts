import { compareText, groupBy, sortedUnique } from '../../../common/collections.ts';
import { CONSTITUTION_FILE, type Conventions } from '../../../common/messages/conventions.ts';
import { formatLabel, isKebabCase, type Label } from '../../../common/messages/format.ts';
import type { ScopesReport, ScopeEntry } from '../../../common/reports/scopes.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import type { Scopes } from './scopes.ts';

/** A scope that history used less often is taken for a slip. */
const MIN_USES = 2;

export function catalogue(conventions: Conventions, scopes: Scopes, snapshot: Snapshot, past: Label[]): ScopesReport {
  const areas = snapshot
    .paths()
    .filter((path) => /^(code|test|manifest)$/.test(scopes.kinds.kindOf(path)) && !scopes.ruleFor(path))
    .map((path) => ({ ...scopes.areaOf(path), file: path }))
    .filter(({ source, file }) => source === 'package' || scopes.kinds.kindOf(file) !== 'manifest');
  const ofLayout = Array.from(
    groupBy(areas, ({ scope }) => scope),
    ([scope, own]): ScopeEntry => {
      // Loose files have no pattern: they are what no other scope takes.
      const placed = own.filter(({ path, file, source }) => path !== file || source === 'history');
      const paths = sortedUnique(placed.map(({ path, file }) => (path === file ? path : `${path}/**`)));
      return { scope, types: [], paths, source: own[0]?.source ?? 'folder' };
    },
  );
  const ofHistory = [...groupBy(past, ({ scope }) => scope ?? '')]
    .filter(
      ([scope, uses]) =>
        isKebabCase(scope) && uses.length >= MIN_USES && !ofLayout.some((known) => known.scope === scope),
    )
    .map(([scope]): ScopeEntry => ({ scope, types: [], paths: [], source: 'history' }));
  const suggested = [...ofLayout, ...ofHistory].toSorted((a, b) => compareText(a.scope, b.scope));
  const extended = Array.from(groupBy(conventions.pathRules, formatLabel).values(), (rules): ScopeEntry => ({
    scope: rules[0]?.scope ?? '',
    types: rules.slice(0, 1).map(({ type }) => type),
    paths: rules.map(({ glob }) => glob),
    source: 'extended',
  }));
  const declared = conventions.constitution?.scopes
    .filter(({ types, scope }) => types.some((type) => !conventions.retirementOf({ type, scope })))
    .map(({ scope, types, paths }): ScopeEntry => ({ scope, types, paths, source: 'constitution' }));
  return {
    schema: 1,
    constitution: declared ? CONSTITUTION_FILE : null,
    types: conventions.types,
    scopes: [
      ...(declared ?? suggested),
      ...extended.filter(({ types }) => !types.some((type) => conventions.approvedScopes(type))),
    ],
    retired: Array.from(
      new Map(
        conventions.retired.map(({ type = '*', scope = null, replacement = null }) => [
          formatLabel({ type, scope }),
          replacement,
        ]),
      ),
      ([old, replacement]) => ({ old, replacement }),
    ),
    suggested,
    used: Array.from(
      groupBy(past, ({ type }) => type),
      ([type, labels]) => ({
        type,
        scopes: sortedUnique(labels.flatMap(({ scope }) => scope || [])),
      }),
    )
      .filter(({ type, scopes: names }) => /^[a-z]+$/.test(type) && names.length > 0)
      .toSorted((a, b) => compareText(a.type, b.type)),
  };
}
