import { unique } from '../../../common/collections.ts';
import { isFile } from '../../../common/git/entry.ts';
import { ancestorsOf, childOf, folderOf, isInside, joinPath, leavesRepository, nameOf } from '../../../common/paths.ts';
import { looksLikeSecret } from '../../../common/secrets.ts';
import { escapeRegExp } from '../../../common/text.ts';
import { isInstalled, SAMPLE_PATH, TEST_FOLDER } from '../file-kinds.ts';
import type { LanguageView } from '../language-view.ts';
import type { LinkContext, Linker, Reference } from '../language.ts';
import type { TextTest } from '../on-demand.ts';
import type { Certainty, Problem } from '../problem.ts';
import type { ProjectKnowledge } from '../project-knowledge.ts';
import { compiledFrom, isBuildOutput } from './output.ts';
import type { Pointer, PointerSummary, Search } from './pointer.ts';

const NAME_KEY = '\0name ';
/** Files that stand for their folder. */
const FOLDER_ENTRY = /^(_?index|action|Dockerfile)(\.|$)/;
const CUSTOMARY_ALIAS = /^(@|~|\$lib)\/(.+)/;
/** When these are ignored, a build fills them. */
const IGNORED_OUTPUT = /(^|\/)(lib|es|esm|cjs|umd|bin|vendor|public|static|\.[\w-]+)\//;

/**
 * Links files that only name other files. A language says where each pointer may lead, and the rest is done here.
 *
 * A file watches the bare names in its pointers, such as `logo` for `../img/logo.png`. So indexing resolves nothing, and
 * the keys stay right however aliases and public folders change.
 */
export abstract class PointerLinker<P extends Pointer> implements Linker {
  protected readonly project: ProjectKnowledge;

  constructor(
    protected readonly view: LanguageView,
    { project }: LinkContext,
  ) {
    this.project = project;
  }

  /** Undefined if the pointer means no file of the repository. The snapshot may lack `file` itself. */
  protected abstract search(file: string, pointer: P): Search | undefined;

  watches(path: string): Iterable<string> {
    return new Set(this.pointers(path).map(({ target }) => keyOf(target)));
  }

  keysOf(path: string): Iterable<string> {
    return FOLDER_ENTRY.test(nameOf(path)) ? [keyOf(path), keyOf('index'), keyOf(folderOf(path))] : [keyOf(path)];
  }

  disturbs(path: string, before: this): Iterable<string> {
    const [now, then] = [this.view.snapshot, before.view.snapshot];
    if (now.has(path) && then.has(path)) return [];
    // A folder comes with its first file and goes with its last.
    const without = now.has(path) ? then : now;
    const folders = ancestorsOf(folderOf(path)).filter((folder) => folder && !without.hasFolder(folder));
    return [...this.keysOf(path), ...folders.map(keyOf)];
  }

  mayWatch(keys: string[]): TextTest {
    if (keys.some((key) => !key.startsWith(NAME_KEY))) return () => true;
    const names = keys.map((key) => key.slice(NAME_KEY.length));
    const spellings = unique([...names, ...names.map(encodeURIComponent)])
      .map(escapeRegExp)
      .join('|');
    const anywhere = new RegExp(spellings);
    // A script is full of names, so there only what ends like a quoted path counts.
    const quoted = new RegExp(`(?:${spellings})(?:\\.[\\w.]+)?/?["'\`?#]`);
    return (path, text) => anywhere.test(nameOf(path)) || (/\.[cm]?[jt]sx?$/.test(path) ? quoted : anywhere).test(text);
  }

  references(path: string): Reference[] {
    const { snapshot } = this.view;
    return this.pointers(path).flatMap((pointer) => {
      const place = this.resolve(path, pointer);
      if (place === undefined || isInside(place, path)) return [];
      // One file keeps a folder in being, which is all that a plan must know to put commits in order.
      const file = snapshot.has(place) ? place : snapshot.firstUnder(place);
      return file === undefined || file === path ? [] : [{ file, line: pointer.line }];
    });
  }

  problems(file: string, before: this): Problem[] {
    return this.pointers(file).flatMap((pointer) => this.problemOf(file, pointer, before) ?? []);
  }

  protected pointers(path: string): readonly P[] {
    return this.view.summary<PointerSummary<P>>(path)?.pointers ?? [];
  }

  /** The file or folder to which a pointer leads. */
  protected resolve(file: string, pointer: P): string | undefined {
    const search = this.search(file, pointer);
    return search && this.firstPresent(search.paths, search);
  }

  /** Where an alias or a workspace package leads. Empty for any other package. */
  protected located(file: string, specifier: string): readonly string[] {
    const found = this.project.locate(file, specifier);
    if (found) return 'file' in found ? [found.file] : found.lookedFor;
    // No compiler reads a stylesheet or a template, so its alias may be defined in the bundler's config alone.
    const [, alias, rest] = CUSTOMARY_ALIAS.exec(specifier) ?? [];
    if (rest === undefined) return [];
    const { snapshot } = this.view;
    const home = ancestorsOf(folderOf(file)).find((folder) => snapshot.has(childOf(folder, 'package.json'))) ?? '';
    return (alias === '$lib' ? ['src/lib'] : ['src', 'app', '']).map((folder) => joinPath(home, folder, rest));
  }

  private firstPresent(paths: readonly string[], { acceptsFolder }: Search): string | undefined {
    const { snapshot } = this.view;
    return (
      paths.find((path) => snapshot.has(path) || (acceptsFolder && snapshot.hasFolder(path))) ??
      paths.flatMap((path) => compiledFrom(path, snapshot) ?? [])[0]
    );
  }

  private problemOf(file: string, pointer: P, before: this): Problem | undefined {
    const search = this.search(file, pointer);
    // Output and secrets are left out even where they exist, so that staging one is never taken for a cure.
    const counts = (path: string): boolean =>
      !looksLikeSecret(path) && !isBuildOutput(path, before.view.snapshot, this.project);
    // Nearly every pointer leads to a file, and then its other places, of which there may be hundreds, do not matter.
    if (!search || search.paths.some((path) => this.view.snapshot.has(path) && counts(path))) return undefined;
    if (search.paths.some((path) => this.isOutOfSight(path))) return undefined;
    const paths = search.paths.filter(counts);
    const [likeliest] = paths;
    if (likeliest === undefined || this.firstPresent(paths, search) !== undefined) return undefined;

    const earlier = before.resolve(file, pointer);
    const isRemoved = earlier !== undefined && this.firstPresent([earlier], search) === undefined;
    const isIgnored = (path: string): boolean => this.view.isIgnored(path) || this.view.isIgnored(`${path}/`);
    const mayBeMade = (): boolean =>
      isRemoved ? isIgnored(earlier) : paths.length < search.paths.length || paths.some(isIgnored);
    const usual = this.certaintyOf(file, search, isRemoved, before);
    // Ignore rules are slow to test against each of many load paths, so they come last.
    const certainty = usual === 'doubtful' || SAMPLE_PATH.test(file) || mayBeMade() ? 'doubtful' : usual;
    const { kind, target, line } = pointer;
    const message = `${search.verb} '${target}', which ${isRemoved ? 'this commit removes' : 'is not in this commit'}`;
    return {
      rule: search.cost === 'build' ? 'missing-file' : 'broken-link',
      file,
      line,
      message,
      whyUnchecked: `'${target}' is not where it points, but a file of that name is elsewhere`,
      identities: [`${kind} ${target}`, `${kind} file ${likeliest}`],
      certainty,
      cost: certainty === 'doubtful' && search.cost === 'build' ? 'slip' : search.cost,
      lookedFor: search.isSource ? paths.filter((path) => !IGNORED_OUTPUT.test(path)) : undefined,
    };
  }

  private certaintyOf(file: string, search: Search, isRemoved: boolean, before: this): Certainty {
    if (isRemoved) return search.isOptional ? 'likely' : 'certain';
    if (!search.isSure || TEST_FOLDER.test(file)) return 'doubtful';
    const isBuilt = search.cost === 'build';
    if (isBuilt && !search.hasLoadPaths) return 'certain';
    // A load path may lead anywhere, and a site's generator moves images about, so any file of that name may be the one.
    const { snapshot } = this.view;
    const hasNamesake = search.paths.some((path) => snapshot.named(nameOf(path)).some((other) => other !== file));
    if (!hasNamesake) return isBuilt ? 'certain' : 'likely';
    // In a file that has just moved, an unstaged edit of the link itself shows that it is broken.
    return isBuilt || !before.view.snapshot.has(file) ? 'unknown' : 'doubtful';
  }

  /** Whether the path is outside the repository, in a package, in a submodule or behind a symbolic link. */
  private isOutOfSight(path: string): boolean {
    const { snapshot } = this.view;
    return (
      path === '' ||
      leavesRepository(path) ||
      isInstalled(`${path}/`) ||
      ancestorsOf(path).some((part) => !isFile(snapshot.get(part) ?? ''))
    );
  }
}

/** The name up to its first dot, without the underscore of a Sass partial. So many are `index` that it keeps the rest. */
function keyOf(path: string): string {
  const name = nameOf(path.replace(/\/$/, '')).replace(/^_/, '');
  const dot = name.indexOf('.', 1);
  return `${NAME_KEY}${dot < 0 || name.startsWith('index.') ? name : name.slice(0, dot)}`;
}
