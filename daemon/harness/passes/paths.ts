// The part of the consistency pass that is about paths.
import { groupBy } from '../../../common/collections.ts';
import { isPresent, placesOf, resolvePointer, type Pointer } from '../../../common/instructions/pointers.ts';
import { ancestorsOf, folderOf, isInside, joinPath, nameOf } from '../../../common/paths.ts';
import type { HarnessFinding } from '../../../common/reports/harness.ts';
import type { Artifact } from '../artifact.ts';
import type { Inventory } from '../inventory.ts';
import { finding } from '../rules.ts';

const PLACEHOLDER = /[<>{}$*…]|\.\.\.|(^|\/)path\/to\/|\b(foo|bar|file-?name|xxx+|yyyy|nnn+|my|your|example)(\b|_)/i;
/** The text allows that the path is not there. */
const MAY_BE_ABSENT =
  /\b(if|when|unless|whether)\b.*\b(exists?|present|available|found|missing)\b|\bnot (available|exist)\b/i;
/** It speaks of the path as output, or as a thing of the past. */
const NOT_NOW =
  /\b(creates?|created|generates?|generated|(published|written|saved?|copied) (to|in)|outputs?|optional(ly)?|removed|deleted|deprecated|legacy|former(ly)?|no longer)\b/i;
/** The text may offer the path only as an example. */
const EXAMPLE = /\b(e\.g|examples?|such as|like|for instance|instead of|writes?|add a|new)\b/i;
const LIST_ITEM = /^\s*([-*+]|\d+[.)])\s/;
const SKILL_PARTS = /^(\.\/)?(scripts|references|assets)\//;

export async function missingPaths(inventory: Inventory): Promise<HarnessFinding[]> {
  const judge = new PathJudge(inventory);
  const suspects = inventory.artifacts.flatMap((artifact) => {
    const unresolved = artifact.pointers.filter(
      ({ target }) => resolvePointer(inventory.worktree, artifact.path, target) === undefined,
    );
    return [...groupBy(unresolved, ({ target }) => target)].flatMap(([target, pointers]) => {
      if (pointers.some(({ line }) => MAY_BE_ABSENT.test(wordsAround(artifact, line)))) return [];
      const found = pointers.flatMap((pointer) => judge.judge(artifact, pointer) ?? []);
      const worst = found.find(({ severity }) => severity === 'error') ?? found[0];
      return worst ? [{ worst, places: placesOf(artifact.path, target).flatMap((place) => [place, `${place}/`]) }] : [];
    });
  });
  // What git ignores is generated or private, and instructions may well speak of it.
  const ignored = await inventory.ignoredAmong(suspects.flatMap(({ places }) => places));
  return suspects.filter(({ places }) => !places.some((place) => ignored.has(place))).map(({ worst }) => worst);
}

/** The prose of a line and, for a list item, of the line that leads into the list. */
function wordsAround({ lines }: Artifact, line: number): string {
  const own = lines[line - 1] ?? '';
  const lead = LIST_ITEM.test(own)
    ? lines.slice(0, line).findLast((text) => /^\S/.test(text) && !LIST_ITEM.test(text))
    : '';
  return `${lead?.startsWith('#') ? '' : (lead ?? '')}\n${own}`.replace(/`[^`]*`|\S*\/\S*/g, '');
}

/** Tells the pointers that are stale from the many that are examples, or paths of another project. */
class PathJudge {
  private readonly byName: Map<string, string[]>;
  /** Files and folders that history had, with the commit that removed them. */
  private readonly removals = new Map<string, string>();

  constructor(private readonly inventory: Inventory) {
    this.byName = groupBy(new Set(inventory.paths.flatMap(ancestorsOf)), nameOf);
    const uncommitted = inventory.head.diff(inventory.worktree).filter((path) => !inventory.worktree.has(path));
    const removals = [
      ...uncommitted.map((path) => [path, 'an uncommitted change'] as const),
      ...inventory.history.removals,
    ];
    for (const [path, commit] of removals) {
      const by = commit.replace(/^([0-9a-f]{8})[0-9a-f]+$/, 'commit $1');
      for (const place of ancestorsOf(path)) if (!this.removals.has(place)) this.removals.set(place, by);
    }
  }

  judge(artifact: Artifact, pointer: Pointer): HarnessFinding | undefined {
    const { target, line, form } = pointer;
    const places = placesOf(artifact.path, target);
    const removed = places.find((place) => this.removals.has(place));
    if (places.length === 0 || (!removed && PLACEHOLDER.test(target))) return undefined;
    const isLink = form === 'link' || form === 'import';
    if (isLink ? !this.isOwnLink(artifact, pointer) : !this.isOwnPath(artifact, pointer, removed)) return undefined;

    const evidence = removed ? `${target} was removed by ${this.removals.get(removed)}` : `${target} does not exist`;
    const namesakes = this.byName.get(nameOf(joinPath(target))) ?? [];
    const remedy =
      namesakes.length === 1 ? `Point to ${namesakes[0]}, if that is what it means.` : 'Correct the path, or drop it.';
    return finding(isLink ? 'broken-link' : 'missing-path', artifact.path, line, evidence, remedy);
  }

  private isOwnLink(artifact: Artifact, { target, form }: Pointer): boolean {
    // [title](url) is a pattern to fill in, and /docs/page belongs to a web site.
    const isFile = /\.\w+$/.test(target);
    if (!isFile && (!target.includes('/') || target.startsWith('/'))) return false;
    // @scope/package.js is no import.
    const isSurelyImport = target.endsWith('.md') && (artifact.kind === 'guide' || !/^\w.*\//.test(target));
    if (form === 'import' && !isSurelyImport && !this.hasParent(artifact, target)) return false;
    if (this.inventory.placements.get(artifact) === 'loaded') return true;
    // A published file is installed in other projects, so a path from the root means a file of theirs.
    return !/^(\.\.\/)*\/?\.(github|claude|vscode)\//.test(target);
  }

  private isOwnPath(artifact: Artifact, { target, line, form }: Pointer, removed: string | undefined): boolean {
    const path = joinPath(target);
    if (!target.includes('/') && (form === 'word' || !removed)) return false;
    const words = wordsAround(artifact, line);
    if (target.startsWith('/') || NOT_NOW.test(words) || (!removed && EXAMPLE.test(words))) return false;

    const home = folderOf(artifact.path);
    if (artifact.kind === 'skill' && SKILL_PARTS.test(target) && /\.\w+$/.test(target)) {
      const isElsewhere = this.isAbbreviation(path);
      if (this.inventory.worktree.hasFolder(folderOf(joinPath(home, target))) && form === 'code' && !isElsewhere)
        return true;
    }
    if (this.inventory.placements.get(artifact) !== 'loaded')
      return artifact.kind === 'skill' && removed !== undefined && isInside(home, removed);
    if (this.isAbbreviation(path)) return false;
    const speaksOfHere = artifact.kind === 'guide' || artifact.kind === 'scoped';
    if (removed) return speaksOfHere || path.includes('/');
    return form === 'code' && /\.\w+$|\/$/.test(target) && this.hasParent(artifact, target);
  }

  /** Authors leave out the folders that their paragraph is about. */
  private isAbbreviation(path: string): boolean {
    return (this.byName.get(nameOf(path)) ?? []).some((other) => other.endsWith(`/${path}`));
  }

  private hasParent({ path }: Artifact, target: string): boolean {
    const parent = folderOf(joinPath(target));
    return /[^./]/.test(parent) && placesOf(path, parent).some((place) => isPresent(this.inventory.worktree, place));
  }
}
