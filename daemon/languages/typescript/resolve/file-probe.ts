import { isFile } from '../../../../common/git/entry.ts';
import { ancestorsOf, childOf, folderOf, joinPath } from '../../../../common/paths.ts';
import type { Snapshot } from '../../../repo/snapshot.ts';
import { isTypeScript } from '../dialects.ts';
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
const JSX = ['.tsx', '.ts', '.d.ts', '.jsx', '.js'];
const ES_MODULE = ['.mts', '.d.mts', '.mjs'];
const COMMON_JS = ['.cts', '.d.cts', '.cjs'];
/** What a written extension may stand for, in the compiler's order. */
const FAMILIES = new Map([TYPED, ES_MODULE, COMMON_JS].flatMap((family) => family.map((own) => [own, family])));
FAMILIES.set('.tsx', JSX).set('.jsx', JSX);

export interface ProbeOptions {
  /** TypeScript prefers declarations where a runtime takes the JavaScript beside them. */
  prefersTypes: boolean;
  /** The project's `moduleSuffixes`. */
  suffixes?: readonly string[];
  /** The oldest resolution looks everywhere for TypeScript before it looks for JavaScript. */
  typesFirst?: boolean;
}

/** Finds the file that a path means, and records the keys on which the answer depends. */
export class FileProbe {
  readonly keys = new Set<string>();
  /** The first plain path that was tried, for messages and ignore rules. */
  firstTried: string | undefined;

  private readonly prefersTypes: boolean;
  private skipsJavaScript = false;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly workspaces: Workspaces,
    private readonly options: ProbeOptions = { prefersTypes: true },
  ) {
    this.prefersTypes = options.prefersTypes;
  }

  find(path: string, { folderOnly = false } = {}): string | undefined {
    this.firstTried ??= path;
    this.keys.add(stemKey(path));
    // Most look-ups through an alias or `baseUrl` are for packages, and end here.
    if (!this.snapshot.mayHaveFolder(folderOf(path))) return undefined;
    if (!this.prefersTypes) return (folderOnly ? undefined : this.asFile(path)) ?? this.asFolder(path);
    const plain = (): string | undefined => (folderOnly ? undefined : this.asPlainFile(path)) ?? this.asFolder(path);
    // TypeScript takes button/index.ts, where a runtime would first take button.json.
    const found = plain() ?? (folderOnly ? undefined : this.asRareFile(path));
    if (found === undefined || !this.options.typesFirst || isTypeScript(found)) return found;
    this.skipsJavaScript = true;
    const typed = plain();
    this.skipsJavaScript = false;
    return typed ?? found;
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
    const extension = /\.d\.[cm]?ts$|\.[^./]+$/.exec(path)?.[0] ?? '';
    const family = FAMILIES.get(extension)?.map((other) => path.slice(0, -extension.length) + other);
    if (family && this.prefersTypes) return extension.startsWith('.d.') ? [path, ...family] : family;
    // A runtime takes the very file, and a bundler also the TypeScript that it is compiled from.
    if (family) return isTypeScript(path) ? [path] : [path, ...family.filter(isTypeScript)];
    const completed = this.extensions().map((added) => path + added);
    // The last part of `user.service` is no extension.
    if (!/^\.(\w{1,4}|svelte|astro|graphql)$/.test(extension)) return [...completed, path];
    // A declaration file may stand in for an asset that a tool makes.
    return [path, ...completed, `${path.slice(0, -extension.length)}.d${extension}.ts`];
  }

  private readonly exists = (path: string): boolean =>
    this.snapshot.has(path) && (!this.skipsJavaScript || isTypeScript(path));

  private asFile(path: string): string | undefined {
    return this.asPlainFile(path) ?? (this.skipsJavaScript ? undefined : this.asRareFile(path));
  }

  private asPlainFile(path: string): string | undefined {
    const spellings = this.fileSpellings(path);
    const { suffixes } = this.options;
    if (!suffixes) return spellings.find(this.exists);
    const suffixed = spellings.flatMap((spelling) =>
      suffixes.map((suffix) => spelling.replace(/(\.d)?\.[^./]+$|$/, (extension) => suffix + extension)),
    );
    for (const candidate of suffixed) this.keys.add(stemKey(candidate));
    return [...suffixed, ...spellings].find(this.exists);
  }

  private asRareFile(path: string): string | undefined {
    const { exists } = this;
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
    const { entries = [], typesEntry } = this.workspaces.packageAt(folder)?.manifest ?? {};
    for (const entry of this.prefersTypes && typesEntry !== undefined ? [typesEntry, ...entries] : entries) {
      const path = joinPath(folder, entry);
      this.keys.add(stemKey(path));
      const found = this.asFile(path) ?? this.asFile(childOf(path, 'index'));
      if (found) return found;
    }
    return this.asFile(childOf(folder, 'index'));
  }
}
