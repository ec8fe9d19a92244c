import { compareText, groupBy, remember, unique } from '../../../common/collections.ts';
import { CODE_TYPES, type ApprovedScope, type Conventions } from '../../../common/messages/conventions.ts';
import { parseHeader, toKebabCase, type Label } from '../../../common/messages/format.ts';
import { pathMatcher } from '../../../common/path-matcher.ts';
import { ancestorsOf, folderOf, nameOf } from '../../../common/paths.ts';
import { TEST_FOLDER, type FileKinds } from '../../graph/file-kinds.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import { isFocused, type PastCommit } from '../history.ts';
import { stemOf } from '../stems.ts';
import { codeMeantBy, CONTAINER, isAboutDependencies, ScopeHabits, scopeIn } from './scope-habits.ts';

/** A part of the repository that has one scope. */
export interface Area {
  /** A folder, or a file that lies in no folder of its own. */
  path: string;
  scope: string;
  source: 'package' | 'folder' | 'history';
}

const GENERAL_SCOPES = ['core', 'repo', 'workspace', 'general'];
/** `docs(docs)` would say nothing. */
const INSTEAD_OF_TYPE = new Map([
  ['docs', 'guide'],
  ['build', 'config'],
]);

/** Decides the scope of a path, and the type where a path decides that too. */
export class Scopes {
  private readonly matchers = new Map<string, (path: string) => boolean>();
  private readonly packages = new Map<string, boolean>();
  private readonly votes = new Map<string, string[]>();
  private readonly pastScopes = new Set<string>();
  readonly habits: ScopeHabits;

  constructor(
    private readonly conventions: Conventions,
    readonly kinds: FileKinds,
    private readonly snapshots: readonly Snapshot[],
    history: readonly PastCommit[],
  ) {
    this.habits = new ScopeHabits(history, kinds);
    for (const { title, before } of history.filter(isFocused)) {
      const { type = '', scope: written } = parseHeader(title) ?? {};
      const scope = scopeIn(written);
      if (isAboutDependencies(scope) || !CODE_TYPES.includes(type)) continue;
      if (scope) this.pastScopes.add(scope);
      const code = codeMeantBy(scope, [...before.keys()], kinds);
      for (const area of unique(code.map((path) => this.placeOf(path).path)))
        // A commit without a scope counts too, or two stray scopes would name a file that has had none.
        remember(this.votes, area, () => []).push(scope);
    }
  }

  /** `type` and `scope` are what the change itself suggests. */
  labelOf(path: string, type: string, scope?: string): Label {
    const rule = type === 'revert' ? undefined : this.ruleFor(path);
    const label = this.declaredLabel(path, type, rule?.type) ??
      rule ?? { type, scope: scope ?? this.tellingScopeOf(path, type) };
    return this.approved(this.conventions.successorOf(label) ?? label, path);
  }

  /** The label that an extended type gives the path. */
  ruleFor(path: string): Label | undefined {
    return this.conventions.pathRules.find(({ glob }) => this.matches(glob, path));
  }

  areaOf(path: string): Area {
    const place = this.placeOf(path);
    const votes = this.votes.get(place.path) ?? [];
    const [favourite = []] = [...groupBy(votes.filter(Boolean), String).values()].toSorted(
      (a, b) => b.length - a.length,
    );
    const isHabit = favourite.length >= 2 && favourite.length * 2 > votes.length;
    const isOwnNameInUse = place.path !== path && this.pastScopes.has(place.scope);
    return favourite[0] && isHabit && !isOwnNameInUse ? { ...place, scope: favourite[0], source: 'history' } : place;
  }

  private tellingScopeOf(path: string, type: string): string {
    const scope = (this.kinds.kindOf(path) === 'code' && this.habits.scopeFor([path])) || this.scopeOf(path);
    return scope === type ? (INSTEAD_OF_TYPE.get(type) ?? scope) : scope;
  }

  private scopeOf(path: string): string {
    const area = this.areaOf(path);
    const kind = this.kinds.kindOf(path);
    if (kind === 'ci') return path.startsWith('.github/') ? 'workflow' : 'pipeline';
    if (kind === 'test' && area.path === path) return this.scopeOfTested(path) ?? area.scope;
    if (area.source === 'package' || kind === 'code' || kind === 'test') return area.scope;
    const stem = toKebabCase(stemOf(path)) || 'repo';
    if (kind === 'manifest') return 'package';
    if (kind === 'build') return stem.replace(/file$/, '');
    if (area.path !== path) return area.scope;
    if (kind === 'docs') return folderOf(path) ? 'guide' : stem;
    return nameOf(path).startsWith('.git') ? 'git' : 'repo';
  }

  /** A loose test has the scope of the file that it is named after. */
  private scopeOfTested(path: string): string | undefined {
    const name = nameOf(path).replace(/[._](test|spec)(?=\.)/, '');
    const [tested] = this.snapshots
      .flatMap((snapshot) => snapshot.named(name))
      .filter((file) => this.kinds.kindOf(file) === 'code');
    return tested && this.areaOf(tested).scope;
  }

  private placeOf(path: string): Area {
    const owner = ancestorsOf(folderOf(path)).find((folder) => this.isPackage(folder));
    if (owner) return { path: owner, scope: toKebabCase(nameOf(owner)), source: 'package' };
    const isCategory = (name: string): boolean =>
      !CONTAINER.test(name) && !TEST_FOLDER.test(`${name}/`) && toKebabCase(name) !== '';
    const folder = ancestorsOf(folderOf(path)).findLast((ancestor) => isCategory(nameOf(ancestor)));
    return { path: folder ?? path, scope: folder ? toKebabCase(nameOf(folder)) : 'core', source: 'folder' };
  }

  private isPackage(folder: string): boolean {
    return remember(this.packages, folder, () => {
      // A manifest among sources or tests is a template or a fixture.
      if (!toKebabCase(nameOf(folder)) || /\/src\//.test(folder) || TEST_FOLDER.test(folder)) return false;
      return this.snapshots.some((snapshot) => this.kinds.isPackage(snapshot, folder));
    });
  }

  /** The constitution's most specific pattern. Under a type of code, or several types, it sets the scope alone. */
  private declaredLabel(path: string, type: string, ruledType: string | undefined): Label | undefined {
    const labels = this.declaredFor(path).flatMap(({ entry: { types, scope }, weight }) => {
      if (types.includes(ruledType ?? type)) return [{ type: ruledType ?? type, scope, weight: weight + 0.5 }];
      const [only] = types.length === 1 && type !== 'revert' ? types : [];
      if (only && !CODE_TYPES.includes(only)) return [{ type: only, scope, weight }];
      return CODE_TYPES.includes(type) || (type === 'test' && !ruledType) ? [{ type, scope, weight }] : [];
    });
    return labels.toSorted((a, b) => b.weight - a.weight)[0];
  }

  private declaredFor(path: string): { entry: ApprovedScope; weight: number }[] {
    return (this.conventions.constitution?.scopes ?? []).flatMap((entry) =>
      entry.paths
        .filter((glob) => this.matches(glob, path))
        .map((glob) => ({ entry, weight: glob.replace(/\*+\/?|\/$/g, '').length })),
    );
  }

  /** Keeps to the approved scopes, so that lint-message accepts what is planned. */
  private approved({ type, scope }: Label, path: string): Label {
    const approved = this.conventions.approvedScopes(type);
    if (!approved) return { type, scope: this.conventions.retirementOf({ type, scope }) ? null : scope };
    const declared = this.declaredFor(path).map(({ entry }) => entry.scope);
    const names = [stemOf(path), ...folderOf(path).split('/').toReversed()].map(toKebabCase);
    const wishes = [scope ?? '', ...declared.toSorted(compareText), ...names, ...GENERAL_SCOPES];
    const fitting = wishes.flatMap((name) => [name, name.replace(/s$/, '')]).find((name) => approved.includes(name));
    return { type, scope: fitting ?? null };
  }

  /** As in .gitignore, a pattern without a slash matches at any depth, and a folder stands for all below it. */
  private matches(glob: string, path: string): boolean {
    return remember(this.matchers, glob, () => pathMatcher(glob.includes('/') ? glob : `**/${glob}`))(path);
  }
}
