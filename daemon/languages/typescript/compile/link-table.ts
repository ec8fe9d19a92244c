import { isDeepStrictEqual } from 'node:util';
import { reachable, remember, sortedUnique, unique } from '../../../../common/collections.ts';
import { isFile } from '../../../../common/git/entry.ts';
import { childOf, isInside, relativeTo } from '../../../../common/paths.ts';
import { WatchIndex } from '../../../graph/watch-index.ts';
import type { Disk } from '../../../repo/disk.ts';
import type { Snapshot } from '../../../repo/snapshot.ts';
import { installedFrameworkOf, isTyped } from '../components.ts';
import { isScript, isTypeScript, frameworkOf } from '../dialects.ts';
import { asTexts } from '../facts/values.ts';
import { specifiersOf, type TypeScriptLinker } from '../linker.ts';
import type { Layout } from '../resolve/layout.ts';
import type { Project } from '../resolve/tsconfig.ts';
import { fileKeys } from '../resolve/watch-keys.ts';
import { compiledPathOf } from './virtual/stand-ins.ts';

/** What an import means to the compiler: a file, or nothing. Imports that are not listed are its own to resolve. */
export type Link = readonly [specifier: string, file: string | undefined];

export const OUTPUT_PATH = /(^|\/)(dist|build|out)\//;

function isCompilable({ layout }: TypeScriptLinker, path: string): boolean {
  return isScript(path) && (!frameworkOf(path) || installedFrameworkOf(layout, path) !== undefined);
}

/** A project's patterns know a component's extension, and not that its script is JavaScript. */
export function takes(project: Project, linker: TypeScriptLinker, path: string): boolean {
  return !frameworkOf(path) || isTyped(linker, path) || Boolean(project.options.allowJs ?? project.options.checkJs);
}

/** The files of the snapshot that a project lists. */
export function rootsIn(linker: TypeScriptLinker, project: Project): string[] {
  const { snapshot } = linker.view;
  const starts = sortedUnique(project.roots).filter(
    (root, _at, all) => !all.some((other) => other !== root && isInside(other, root)),
  );
  const files = starts.flatMap((root) => (snapshot.has(root) ? [root] : [...snapshot.filesUnder(root)]));
  return sortedUnique(
    files.filter(
      (path) =>
        isCompilable(linker, path) &&
        isFile(snapshot.get(path) ?? '') &&
        project.lists(path) &&
        takes(project, linker, path),
    ),
  );
}

const tables = new WeakMap<Layout, LinkTable>();

/**
 * The graph's answers to imports, in the form that the compiler takes. Because the compiler follows these, it sees
 * the same source as the graph, and never a built `dist` or an untracked file. It is kept across nearby snapshots.
 */
export class LinkTable {
  /** Changes whenever a program might need other roots or links. */
  structure: object = {};
  private readonly links = new Map<string, Link[]>();
  private readonly componentNames = new Map<string, string>();
  private readonly index = new WatchIndex();
  private readonly rootFiles = new Map<Project, string[]>();
  private readonly unreadable = new Set<string>();
  private snapshot: Snapshot;

  private constructor(
    public linker: TypeScriptLinker,
    private readonly disk: Disk,
  ) {
    this.snapshot = linker.view.snapshot;
  }

  /** Valid until it is asked for with another linker. */
  static of(linker: TypeScriptLinker, disk: Disk): LinkTable {
    return remember(tables, linker.layout, () => new LinkTable(linker, disk)).moveTo(linker);
  }

  linksOf(path: string): Link[] {
    return remember(this.links, path, () => {
      const script = isCompilable(this.linker, path) ? this.linker.modules.script(path) : undefined;
      if (frameworkOf(path)) this.componentNames.set(path, compiledPathOf(this.linker, path));
      this.index.set(path, script ? this.linker.watches(path) : []);
      return script ? specifiersOf(script).flatMap((specifier) => this.link(path, specifier)) : [];
    });
  }

  rootsOf(project: Project): string[] {
    return remember(this.rootFiles, project, () => rootsIn(this.linker, project));
  }

  /** `roots` and all of the snapshot that they import. */
  closure(roots: Iterable<string>): Set<string> {
    return reachable(roots, (path) =>
      this.linksOf(path).flatMap(([, file]) => (file !== undefined && this.snapshot.has(file) ? [file] : [])),
    );
  }

  moveTo(linker: TypeScriptLinker): this {
    const before = this.snapshot;
    this.linker = linker;
    this.snapshot = linker.view.snapshot;
    for (const path of before.diff(this.snapshot)) {
      const old = this.links.get(path);
      this.links.delete(path);
      const kindOf = (snapshot: Snapshot): boolean | undefined =>
        snapshot.has(path) ? isFile(snapshot.get(path) ?? '') : undefined;
      const isUnreadable = this.unreadable.delete(path) || linker.view.whyUnreadable(path) !== undefined;
      if (isUnreadable || kindOf(before) !== kindOf(this.snapshot)) {
        if (kindOf(before) === false || kindOf(this.snapshot) === false) this.links.clear();
        for (const file of this.index.watching(fileKeys(path))) this.links.delete(file);
        this.rootFiles.clear();
        this.structure = {};
      } else if (frameworkOf(path) && this.componentNames.get(path) !== compiledPathOf(linker, path)) {
        // The component's script may be in another language now, so that the compiler knows it by another name.
        this.componentNames.set(path, compiledPathOf(linker, path));
        this.rootFiles.clear();
        this.structure = {};
      } else if (old && !isDeepStrictEqual(old, this.linksOf(path))) this.structure = {};
    }
    return this;
  }

  /** `paths`, and their counterparts under the project's other `rootDirs`, where SvelteKit puts `./$types`. */
  private inAllRoots(from: string, paths: readonly string[]): string[] {
    const roots = asTexts(this.linker.layout.projects.governing(from)?.options.rootDirs) ?? [];
    const counterpartsOf = (path: string): string[] =>
      roots
        .filter((own) => isInside(own, path))
        .flatMap((own) => roots.map((other) => childOf(other, relativeTo(own, path))));
    return unique([...paths, ...paths.flatMap(counterpartsOf)]);
  }

  private link(from: string, specifier: string): Link[] {
    const target = this.linker.modules.target(from, specifier);
    if (target.kind === 'package' || target.kind === 'foreign') return [];
    if (target.kind === 'missing') {
      // Generated source is used where it lies. Build output is not: it may hold unstaged code.
      const isGenerated = (path: string): boolean =>
        isTypeScript(path) && !OUTPUT_PATH.test(path) && this.linker.view.isIgnored(path) && this.disk.isFile(path);
      return [[specifier, target.isOutput ? undefined : this.inAllRoots(from, target.lookedFor).find(isGenerated)]];
    }
    const { path } = target;
    // What we cannot read, such as an encrypted file, means nothing to the compiler either.
    if (this.linker.view.whyUnreadable(path)) this.unreadable.add(path);
    if (/[?!]/.test(specifier) || this.unreadable.has(path)) return [[specifier, undefined]];
    if (isCompilable(this.linker, path) || path.endsWith('.json')) return [[specifier, path]];
    // An asset is typed by a declaration file beside it, or else by a `declare module` pattern.
    return [
      [
        specifier,
        [`${path}.d.ts`, path.replace(/\.(\w+)$/, '.d.$1.ts')].find(
          (typed) => typed !== path && this.snapshot.has(typed),
        ),
      ],
    ];
  }
}
