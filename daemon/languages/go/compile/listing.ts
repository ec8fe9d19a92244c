// Runs `go list -export`, which compiles packages and their tests, but neither links nor runs anything.
import { readFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { childOf, folderOf, relativeTo } from '../../../../common/paths.ts';
import { isOnByDefault } from '../resolve/constraints.ts';
import { isAtLeast } from '../resolve/modules.ts';
import type { ModuleProbe } from './module-check.ts';
import { STOP_FILE, type Stage } from './overlay.ts';
import { cErrorsIn, isFault, NO_CGO, type CError } from './refusals.ts';
import { runGo, type Output, type Toolchain } from './toolchain.ts';
import { isHostBuild, type Batch, type Unit } from './units.ts';

export interface Diagnostic {
  file: string;
  line: number;
  message: string;
  /** A header that the C compiler did not find. */
  absent?: CError['absent'];
  /** It may come of this machine or this build, so it counts only if staging another file cures it. */
  needsProof?: boolean;
}

/** What became of a unit. */
export interface Outcome {
  diagnostics: Diagnostic[];
  /** The files that the compiler saw. */
  compiled: Set<string>;
  /** What kept it from the rest, in the toolchain's words. */
  obstacles: string[];
}

interface ListError {
  Pos?: string;
  Err: string;
}

interface Listed {
  ImportPath: string;
  Dir?: string;
  Export?: string;
  GoFiles?: string[];
  CgoFiles?: string[];
  Error?: ListError;
  DepsErrors?: ListError[];
}

const FIELDS = 'ImportPath,Dir,Export,GoFiles,CgoFiles,Error,DepsErrors';
const POSITIONED = /^(.+?\.go):(\d+)(?::\d+)?: (.*)/s;
const CGO_FAILURE = /: (fatal )?error:|^cgo(-builtin-prolog)?:|pkg-config|\bexec: /m;
/** Go puts a file of this name into a package's archive when the package's C code does not link by itself. */
const UNLINKED_MARK = 'dynimportfail';

export function hasCgo(toolchain: Toolchain, { build }: Batch): boolean {
  return toolchain.CGO_ENABLED === '1' && isHostBuild({ ...build, flipped: [] }) && !build.flipped.includes('cgo');
}

export async function compile(
  toolchain: Toolchain,
  batch: Batch,
  stage: Stage,
  signal: AbortSignal,
): Promise<Map<Unit, Outcome>> {
  const { setting, units } = batch;
  const args = [
    '-export',
    '-test',
    // Every error, and no work on code that nobody will run.
    '-gcflags=-e -l -dwarf=false',
    ...(isAtLeast(toolchain.GOVERSION, '1.21') ? ['-pgo=off'] : []),
    ...units.map(({ folder }) => `./${relativeTo(setting.main.folder, folder)}`),
  ];
  const listing = await list(toolchain, batch, stage, args, signal);
  return new Map(units.map((unit) => [unit, listing.outcomeOf(unit)]));
}

/** What the toolchain says if it refuses the module files as such. Empty if it takes them. */
export async function refusalOf(
  toolchain: Toolchain,
  { batch, importPaths }: ModuleProbe,
  stage: Stage,
  signal: AbortSignal,
): Promise<string> {
  return (await list(toolchain, batch, stage, ['-find', 'unsafe', ...importPaths], signal)).refusal();
}

async function list(
  toolchain: Toolchain,
  batch: Batch,
  stage: Stage,
  more: string[],
  signal: AbortSignal,
): Promise<Listing> {
  const { setting, build } = batch;
  const isNative = isHostBuild({ ...build, flipped: [] });
  const cwd = join(stage.root, setting.main.folder);
  const args = [
    'list',
    '-e',
    `-json=${FIELDS}`,
    `-overlay=${stage.overlayFile}`,
    `-mod=${setting.vendor === undefined ? 'readonly' : 'vendor'}`,
    `-tags=${build.flipped.filter((tag) => !isOnByDefault(tag)).join(',')}`,
    ...more,
  ];
  const env = {
    GOOS: isNative ? toolchain.GOHOSTOS : build.os,
    GOARCH: isNative ? toolchain.GOHOSTARCH : build.arch,
    CGO_ENABLED: hasCgo(toolchain, batch) ? '1' : '0',
    GOWORK: setting.workFile ? join(stage.root, setting.workFile) : 'off',
    GOTMPDIR: stage.scratch,
  };
  return new Listing(await runGo(toolchain, args, { cwd, env, signal }), stage, cwd);
}

class Listing {
  private readonly listed: Listed[];
  /** What the compiler said of each package. Older versions of Go print it, and newer ones put it in the listing. */
  private readonly reports = new Map<string, string>();

  constructor(
    private readonly output: Output,
    private readonly stage: Stage,
    private readonly cwd: string,
  ) {
    this.listed = JSON.parse(`[${output.stdout.replace(/^\}\s*^\{/gm, '},{')}]`) as Listed[];
    const texts = [output.stderr, ...this.listed.map(({ Error }) => Error?.Err ?? '')];
    for (const report of texts.flatMap((text) => text.split(/^# /m).slice(1))) {
      const end = report.indexOf('\n');
      this.reports.set(report.slice(0, end), report.slice(end + 1));
    }
  }

  refusal(): string {
    return this.output.succeeded ? '' : this.plain(this.output.stderr);
  }

  outcomeOf({ folder }: Unit): Outcome {
    const outcome: Outcome = { diagnostics: [], compiled: new Set(), obstacles: [] };
    const variants = this.listed.filter(({ Dir }) => Dir === join(this.stage.root, folder));
    for (const variant of variants) {
      const { ImportPath, Export, GoFiles = [], CgoFiles = [], Error, DepsErrors = [] } = variant;
      const report = this.reports.get(ImportPath);
      const entries = report?.trimEnd().split(/\n(?!\t)/) ?? [];
      const diagnostics = entries.flatMap((entry) => this.diagnosticOf(entry) ?? []);
      const own = diagnostics.filter(({ file }) => folderOf(file) === folder);
      const errors = [...(Error ? [Error] : []), ...DepsErrors];
      const loaded = errors.flatMap(({ Pos, Err }) => this.diagnosticOf(Pos ? `${Pos}: ${Err}` : Err) ?? []);
      outcome.diagnostics.push(...loaded.filter(({ file, message }) => folderOf(file) === folder && isFault(message)));
      outcome.diagnostics.push(...this.faultsOutsideGo(variant, folder));
      // Older versions of Go compile a package even though its imports did not load.
      const lacksImport = own.some(({ message }) => message.startsWith('could not import'));
      if (report && CgoFiles.length > 0 && CGO_FAILURE.test(report)) outcome.obstacles.push(NO_CGO);
      else if (Export ?? (own.length > 0 && !lacksImport)) {
        outcome.diagnostics.push(...own.filter(({ file }) => !file.includes(STOP_FILE)));
        for (const name of [...GoFiles, ...CgoFiles]) outcome.compiled.add(childOf(folder, name));
      } else {
        outcome.obstacles.push(...[...errors.map(({ Err }) => Err), ...entries].map((text) => this.plain(text)));
        if (errors.length === 0 && this.reports.size > 0) outcome.obstacles.push('# a package that it imports');
      }
    }
    if (variants.length === 0) {
      const texts = [this.output.stderr, ...this.listed.map(({ Error }) => Error?.Err ?? '')];
      outcome.obstacles.push(...texts.filter(Boolean).map((text) => this.plain(text)));
    }
    return outcome;
  }

  /** The faults of a package that have no place in a Go file. They are laid at the door of its first one. */
  private faultsOutsideGo(
    { ImportPath, Export, GoFiles = [], CgoFiles = [], Error }: Listed,
    folder: string,
  ): Diagnostic[] {
    const [name] = [...CgoFiles, ...GoFiles];
    if (name === undefined) return [];
    const door = { file: childOf(folder, name), line: 1 };
    const report = this.reports.get(ImportPath) ?? '';
    const ofC = cErrorsIn(report).map(({ path, line, message, absent }): Diagnostic => {
      const file = this.pathOf(path);
      if (file.endsWith('.go')) return { file, line, message, absent };
      // An error inside a header of the system says more of the system than of the commit.
      return { ...door, message: `${file}: ${message}`, absent, needsProof: !this.stage.has(file) };
    });
    const ofAssembly = Array.from(report.matchAll(/^(\S+\.s):\d+: (.*)/gm), ([, path = '', message = '']) => ({
      ...door,
      message: `${this.pathOf(path)}: ${this.plain(message)}`,
      needsProof: !isFault(message),
    }));
    const isUnlinked = CgoFiles.length > 0 && Export !== undefined && readFileSync(Export).includes(UNLINKED_MARK);
    const text = Error && !Error.Pos && !Error.Err.startsWith('#') && !POSITIONED.test(Error.Err) ? Error.Err : '';
    return [
      ...ofC,
      ...ofAssembly,
      ...(isUnlinked ? [{ ...door, message: 'its C code uses a symbol that nothing defines', needsProof: true }] : []),
      // Whether C files belong in a package depends on whether cgo can run.
      ...(text && isFault(text) ? [{ ...door, message: this.plain(text), needsProof: /\bcgo\b/.test(text) }] : []),
    ];
  }

  private diagnosticOf(entry: string): Diagnostic | undefined {
    const [, path, line, message] = entry.startsWith('#') ? [] : (POSITIONED.exec(entry) ?? []);
    return path && message ? { file: this.pathOf(path), line: Number(line), message: this.plain(message) } : undefined;
  }

  private pathOf(printed: string): string {
    const absolute = resolve(this.cwd, printed);
    const { tree, root } = this.stage;
    return relative(absolute.startsWith(tree + sep) ? tree : root, absolute).replaceAll(sep, '/');
  }

  /** With paths from the repository's root and no positions, so that it reads the same in every run. */
  private plain(text: string): string {
    const { tree, root } = this.stage;
    return text
      .replace(/(?<=^|[\s(])([^\s"(]+\.go):\d+(?::\d+)?/g, (_, path: string) => this.pathOf(path))
      .replaceAll(tree + sep, '')
      .replaceAll(root + sep, '')
      .replaceAll(tree, '.')
      .replaceAll(root, '.')
      .trim();
  }
}
