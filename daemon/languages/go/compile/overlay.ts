// Shows the toolchain a snapshot, and nothing else of the working tree.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { blobOf, isFile } from '../../../../common/git/entry.ts';
import { ancestorsOf, childOf, folderOf } from '../../../../common/paths.ts';
import { hashText } from '../../../graph/hash.ts';
import type { CompilerContext } from '../../../graph/language.ts';
import { isForeignSource } from '../dialects.ts';
import { embeddedFiles, sampleOf } from '../resolve/embeds.ts';
import type { SourceFile } from '../resolve/folder.ts';
import { boundariesOf, foldersOf, headersFor, missingImports, roleOf, sourcesIn, type Batch } from './units.ts';

/** A file whose type error ends a compilation once all of the package is checked, before code is generated. */
export const STOP_FILE = 'zz_intact_stop';

export interface Stage {
  /** Where the toolchain sees the repository's root. */
  root: string;
  /** Where the snapshot's files really are. */
  tree: string;
  overlayFile: string;
  /** For the toolchain's own temporary files. */
  scratch: string;
  /** Whether the toolchain gets this file from the snapshot. */
  has: (path: string) => boolean;
  /** Whether what the toolchain reads from the working tree is still as it was. */
  holds: () => boolean;
}

/** A blob by its id, or text of our own. */
type Content = { blob: string } | { text: string };

/** A private copy of the files that one run needs. It changes only between runs. */
export class Overlay {
  private home?: string;
  private readonly written = new Map<string, string>();

  constructor(private readonly context: CompilerContext) {}

  /** The stage, or why there can be none. */
  async prepare(batch: Batch, mayUseDisk: boolean): Promise<Stage | string> {
    const { packages, units, moduleFiles } = batch;
    const { snapshot } = packages.view;
    const folders = foldersOf(units);
    const tests = units.flatMap((unit) => unit.tests);
    const files = [...folders.flatMap((folder) => packages.folder(folder).importable), ...tests];
    const sources = [...folders.flatMap((folder) => sourcesIn(packages, folder)), ...tests.map(({ path }) => path)];
    const usesCgo = files.some((file) => file.usesCgo);
    const headers = headersFor(packages, folders);
    const embedded = files.flatMap((file) => embedsOf(batch, file));
    const standIns = standInPackages(batch, files);
    const stops = stopFiles(batch);

    // What an embedded file holds makes no difference to types.
    const contents = new Map<string, Content>(embedded.map((path) => [path, { text: '' }]));
    for (const path of [...moduleFiles, ...boundariesOf(folders), ...sources, ...headers]) {
      const entry = snapshot.get(path);
      if (entry && isFile(entry)) contents.set(path, { blob: blobOf(entry) });
      else if (entry && !headers.includes(path)) return `${path} is a symbolic link`;
    }
    for (const [path, text] of [...stops, ...standIns]) contents.set(path, { text });

    // Go's cache knows only the headers in a package's own folder, so one of ours there changes with all the others.
    const ofHeaders = `// ${hashText(
      headers
        .map((path) => `${path} ${snapshot.get(path)}`)
        .toSorted()
        .join(),
    )}\n`;
    for (const file of files) if (file.usesCgo) contents.set(childOf(file.folder, 'zz_intact.h'), { text: ofHeaders });

    if (!this.home || !existsSync(this.home)) {
      this.close();
      process.once('exit', this.close);
      this.home = realpathSync(mkdtempSync(join(tmpdir(), 'intact-go-')));
    }
    const [tree, scratch] = [join(this.home, 'tree'), join(this.home, 'scratch')];
    const unreadable = await this.write(tree, contents);
    if (unreadable) return `the content of ${unreadable} is not at hand`;
    rmSync(scratch, { recursive: true, force: true });
    mkdirSync(scratch);

    // The C compiler knows no overlay, and in a workspace Go may write go.work.sum.
    const agrees = (): boolean => this.diskAgrees(batch, tree, folders, embedded);
    const isInPlace = mayUseDisk && !usesCgo && standIns.size === 0 && !batch.setting.workFile && agrees();
    const root = isInPlace ? this.context.root : tree;
    const replace: Record<string, string> = {};
    const onDisk = (): string[] => folders.flatMap((folder) => sourcesOnDisk(join(root, folder)));
    if (isInPlace) {
      for (const file of onDisk()) replace[file] = '';
      for (const path of [...sources, ...stops.keys()]) replace[join(root, path)] = join(tree, path);
    }
    const overlayFile = join(this.home, 'overlay.json');
    writeFileSync(overlayFile, JSON.stringify({ Replace: replace }));
    const holds = (): boolean => !isInPlace || (agrees() && onDisk().every((file) => file in replace));
    return { root, tree, overlayFile, scratch, has: (path) => contents.has(path), holds };
  }

  /** It also runs on exit, since a question that is under way can come back after the compiler was closed. */
  readonly close = (): void => {
    process.off('exit', this.close);
    this.written.clear();
    if (this.home) rmSync(this.home, { recursive: true, force: true, maxRetries: 3 });
    this.home = undefined;
  };

  /**
   * Go's build cache is keyed by folder, so an overlay on the working tree profits from the user's own builds. But not
   * every version of Go reads module files and embedded files through an overlay, so those must be right on the disk.
   */
  private diskAgrees({ packages, moduleFiles }: Batch, tree: string, folders: string[], embedded: string[]): boolean {
    const { root } = this.context;
    const { snapshot } = packages.view;
    const packageFolders = folders.filter((folder) => packages.folder(folder).files.length > 0);
    return (
      moduleFiles.every((path) => textOf(join(root, path)) === textOf(join(tree, path))) &&
      boundariesOf(folders).every((path) => existsSync(join(root, path)) === snapshot.has(path)) &&
      [...packageFolders, ...embedded].every((path) => isReallyAt(join(root, path)))
    );
  }

  /** Makes the tree hold `contents` and no more. Returns a path whose content cannot be had. */
  private async write(tree: string, contents: Map<string, Content>): Promise<string | undefined> {
    for (const [path, signature] of this.written) {
      if (JSON.stringify(contents.get(path)) === signature) continue;
      rmSync(join(tree, path), { force: true });
      this.written.delete(path);
      for (const folder of ancestorsOf(folderOf(path)).slice(0, -1)) {
        if (!existsSync(join(tree, folder)) || readdirSync(join(tree, folder)).length > 0) break;
        rmdirSync(join(tree, folder));
      }
    }
    const missing = [...contents].filter(([path]) => !this.written.has(path));
    const read = await Promise.all(
      missing.map(async ([path, content]) => ({
        path,
        content,
        bytes: 'text' in content ? Buffer.from(content.text) : await this.context.blobs.read(content.blob),
      })),
    );
    for (const { path, content, bytes } of read) {
      // A crafted tree can hold `..`, which git itself refuses to check out.
      if (typeof bytes === 'string' || path.split(/[/\\]/).includes('..')) return path;
      const file = join(tree, path);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, bytes);
      this.written.set(path, JSON.stringify(content));
    }
    return undefined;
  }
}

/** A pattern that matches nothing gets a stand-in: the graph reports it, and the types can still be checked. */
function embedsOf({ packages }: Batch, { folder, summary }: SourceFile): string[] {
  return (summary.embeds ?? []).flatMap(([pattern]) => {
    const files = embeddedFiles(packages.view.snapshot, folder, pattern);
    if (files.length > 0) return files;
    const sample = sampleOf(folder, pattern);
    if (pattern.split('/').includes('..')) return [];
    return packages.view.snapshot.hasFolder(sample) || !/\.\w+$/.test(sample) ? childOf(sample, 'x') : sample;
  });
}

/** Go compiles nothing that imports a missing package. With an empty one in its place, all the rest can be checked. */
function standInPackages(batch: Batch, files: readonly SourceFile[]): Map<string, string> {
  const missing = files.flatMap((file) => missingImports(batch, file));
  return new Map(missing.map(({ folder, name }) => [childOf(folder, 'stand_in.go'), `package ${name}\n`]));
}

/** Only a package that another one of the run imports has to be compiled to the end. */
function stopFiles({ packages, units }: Batch): Map<string, string> {
  const imported = new Set(units.flatMap((unit) => [...unit.imported]));
  const stops = new Map<string, string>();
  for (const { folder, tests } of units) {
    if (packages.folder(folder).files.some(mayFailAfterTypes)) continue;
    const own = imported.has(folder) ? undefined : packages.folder(folder).importable[0];
    const external = tests.find((file) => roleOf(file) === 'external test');
    for (const model of [own ?? (external ? undefined : tests[0]), external]) {
      if (!model) continue;
      const path = childOf(folder, `${STOP_FILE}${model.isTest ? '_test' : ''}.go`);
      stops.set(path, `package ${model.summary.package}\n\nvar _ struct{} = 0\n`);
    }
  }
  return stops;
}

function mayFailAfterTypes({ summary, usesCgo }: SourceFile): boolean {
  if (usesCgo) return true;
  return summary.lacksBody ?? (summary.embeds !== undefined && !summary.imports.some(({ path }) => path === 'embed'));
}

function sourcesOnDisk(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.isDirectory() && (entry.name.endsWith('.go') || isForeignSource(entry.name)))
      .map(({ name }) => join(folder, name));
  } catch {
    return [];
  }
}

function textOf(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8').replaceAll('\r', '');
  } catch {
    return undefined;
  }
}

function isReallyAt(path: string): boolean {
  return existsSync(path) && realpathSync(path) === path;
}
