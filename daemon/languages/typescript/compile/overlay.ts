import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { createFileSystemLayer } from 'typescript/fs';
import { blobOf, isFile, type Entry } from '../../../../common/git/entry.ts';
import { ancestorsOf, childOf, folderOf } from '../../../../common/paths.ts';
import { decodeText } from '../../../../common/text.ts';
import type { BlobSource } from '../../../repo/blobs.ts';
import type { Snapshot } from '../../../repo/snapshot.ts';
import { frameworkOf } from '../dialects.ts';
import type { TypeScriptLinker } from '../linker.ts';
import { compiledPathOf, recipeOf, type StandIns } from './virtual/stand-ins.ts';

/** The files that the compiler has been given in place of the disk's, so that only differences are sent again. */
export class Overlay {
  /** Undefined hides the path. */
  private readonly sent = new Map<string, Entry | undefined>();
  /** The name under which each component was last sent, and what it was made from. */
  private readonly components = new Map<string, { name: string; recipe: string }>();
  private readonly pending = new Set<string>();
  private readonly seenFolders = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly blobs: BlobSource,
    private readonly standIns: StandIns,
  ) {}

  covers(path: string): boolean {
    return this.sent.has(path) || this.pending.has(path);
  }

  /** From now on these paths are read from the snapshot, or hidden where it lacks them. */
  cover(paths: Iterable<string>, snapshot: Snapshot): void {
    for (const path of paths) {
      if (!this.covers(path)) this.pending.add(path);
      if (this.seenFolders.has(folderOf(path))) continue;
      // The nearest package.json decides whether a file is an ES module.
      for (const folder of ancestorsOf(folderOf(path)).filter((other) => !this.seenFolders.has(other))) {
        this.seenFolders.add(folder);
        const manifest = childOf(folder, 'package.json');
        if (snapshot.has(manifest) || existsSync(posix.join(this.root, manifest))) this.pending.add(manifest);
      }
    }
    for (const manifest of snapshot.named('package.json')) {
      if (this.seenFolders.has(folderOf(manifest)) && !this.covers(manifest)) this.pending.add(manifest);
    }
  }

  /** What the compiler needs to see the linker's snapshot; undefined if it does already. */
  async layerFor(linker: TypeScriptLinker): Promise<ReturnType<typeof createFileSystemLayer> | undefined> {
    const { snapshot } = linker.view;
    const paths = [...this.pending];
    for (const [path, entry] of this.sent) if (snapshot.get(path) !== entry) paths.push(path);
    // Another manifest can bring a component under another framework, or under none, and a config can alter its code.
    for (const [path, { recipe }] of this.components)
      if (snapshot.get(path) === this.sent.get(path) && recipeOf(linker, path) !== recipe) paths.push(path);
    this.pending.clear();
    if (paths.length === 0) return undefined;
    const files: [string, string][] = [];
    const removedPaths: string[] = [];
    const send = async (path: string): Promise<void> => {
      const entry = snapshot.get(path);
      this.sent.set(path, entry);
      if (entry && !isFile(entry)) return;
      const content = entry ? await this.blobs.read(blobOf(entry)) : 'absent';
      const [oldName, name] = [this.components.get(path)?.name, compiledPathOf(linker, path)];
      if (frameworkOf(path)) this.components.set(path, { name, recipe: recipeOf(linker, path) });
      if (oldName !== undefined && oldName !== name) removedPaths.push(posix.join(this.root, oldName));
      if (typeof content !== 'string')
        return void files.push(...(await this.standIns.filesFor(linker, path, decodeText(content))));
      removedPaths.push(posix.join(this.root, path));
      // Content that could not be had is asked for again next time.
      this.sent.set(path, undefined);
    };
    await Promise.all(paths.map(send));
    return createFileSystemLayer(files, { removedPaths });
  }
}
