import { ancestorsOf, childOf, folderOf, joinPath } from '../../../../common/paths.ts';
import { isFile } from '../../../../common/git/entry.ts';
import type { Snapshot } from '../../../repo/snapshot.ts';
import { stemKey } from './watch-keys.ts';
import type { Workspaces } from './workspaces.ts';

const TYPED = ['.ts', '.tsx', '.d.ts', '.js', '.jsx'];
const UNTYPED = ['.js', '.jsx', '.ts', '.tsx', '.d.ts'];
/** What bundlers add. */
const OTHER = [
  '.mjs',
  '.cjs',
  '.mts',
  '.cts',
  '.json',
  '.vue',
  '.svelte',
  '.node',
  '.coffee',
  '.css',
  '.scss',
  '.less',
];
const PLATFORMS = ['.native', '.ios', '.android', '.web', '.windows', '.macos'];
const DENSITIES = ['@2x', '@3x', '@1x', '@1.5x', '@4x'];
const SOURCES_OF: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.d.ts'],
  '.jsx': ['.tsx', '.ts'],
  '.mjs': ['.mts', '.d.mts'],
  '.cjs': ['.cts', '.d.cts'],
};

/** Finds the file that a path means, and records the keys on which the answer depends. */
export class FileProbe {
  readonly keys = new Set<string>();
  /** The first plain path that was tried, for messages and ignore rules. */
  firstTried: string | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly workspaces: Workspaces,
    /** TypeScript prefers declarations where a runtime takes the JavaScript beside them. */
    private readonly prefersTypes: boolean,
    private readonly suffixes: readonly string[],
  ) {}

  find(path: string, { folderOnly = false } = {}): string | undefined {
    this.firstTried ??= path;
    this.keys.add(stemKey(path));
    // Most look-ups through an alias or `baseUrl` are for packages, and end here.
    if (!this.snapshot.mayHaveFolder(folderOf(path))) return undefined;
    if (folderOnly) return this.asFolder(path);
    // TypeScript takes button/index.ts, where a runtime would first take button.json.
    return this.prefersTypes
      ? (this.asPlainFile(path) ?? this.asFolder(path) ?? this.asRareFile(path))
      : (this.asFile(path) ?? this.asFolder(path));
  }

  /** Whether the path lies in a submodule or behind a symbolic link, where the snapshot cannot follow. */
  isOpaque(path: string): boolean {
    return ancestorsOf(path).some((part) => !isFile(this.snapshot.get(part) ?? ''));
  }

  /** The likely file names for `path`, best first. */
  spellings(path: string): string[] {
    return [...this.fileSpellings(path), ...this.extensions().map((extension) => childOf(path, `index${extension}`))];
  }

  private extensions(): string[] {
    return this.prefersTypes ? TYPED : UNTYPED;
  }

  private fileSpellings(path: string): string[] {
    const extension = /\.[^./]+$/.exec(path)?.[0] ?? '';
    const sources = SOURCES_OF[extension]?.map((source) => path.slice(0, -extension.length) + source);
    if (sources) return this.prefersTypes ? [...sources, path] : [path, ...sources];
    const completed = this.extensions().map((added) => path + added);
    // The last part of `user.service` is no extension.
    return /^\.(\w{1,4}|svelte|astro|graphql)$/.test(extension) ? [path, ...completed] : [...completed, path];
  }

  private asFile(path: string): string | undefined {
    return this.asPlainFile(path) ?? this.asRareFile(path);
  }

  private asPlainFile(path: string): string | undefined {
    const exists = (candidate: string): boolean => this.snapshot.has(candidate);
    for (const suffix of this.suffixes) {
      const found = this.fileSpellings(path + suffix).find(exists);
      if (found) return found;
    }
    return this.fileSpellings(path).find(exists);
  }

  private asRareFile(path: string): string | undefined {
    const exists = (candidate: string): boolean => this.snapshot.has(candidate);
    for (const extension of [...OTHER, ...this.extensions()]) if (exists(path + extension)) return path + extension;
    const [, stem = path, own] = /^(.*)(\.\w+)$/.exec(path) ?? [];
    const variants = own ? [...DENSITIES, ...PLATFORMS].map((variant) => stem + variant + own) : [];
    return [
      ...PLATFORMS.flatMap((platform) => TYPED.map((extension) => path + platform + extension)),
      ...variants,
    ].find(exists);
  }

  private asFolder(folder: string): string | undefined {
    if (!this.snapshot.mayHaveFolder(folder)) return undefined;
    for (const entry of this.workspaces.packageAt(folder)?.manifest.entries ?? []) {
      const path = joinPath(folder, entry);
      this.keys.add(stemKey(path));
      const found = this.asFile(path) ?? this.asFile(childOf(path, 'index'));
      if (found) return found;
    }
    return this.asFile(childOf(folder, 'index'));
  }
}
