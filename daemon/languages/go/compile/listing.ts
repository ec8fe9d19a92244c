// Runs `go list -export`, which compiles packages and their tests, but neither links nor runs anything.
import { join, relative, resolve, sep } from 'node:path';
import { childOf, folderOf, relativeTo } from '../../../../common/paths.ts';
import { isOnByDefault } from '../resolve/constraints.ts';
import { isAtLeast } from '../resolve/modules.ts';
import { STOP_FILE, type Stage } from './overlay.ts';
import { runGo, type Output, type Toolchain } from './toolchain.ts';
import { isHostBuild, type Batch, type Unit } from './units.ts';

export interface Diagnostic {
  file: string;
  line: number;
  message: string;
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
const CGO_FAILURE = /: (fatal )?error:|could not determine |^cgo(-builtin-prolog)?:|pkg-config|\bexec: /m;

export function hasCgo(toolchain: Toolchain, { build }: Batch): boolean {
  return toolchain.CGO_ENABLED === '1' && isHostBuild({ ...build, flipped: [] }) && !build.flipped.includes('cgo');
}

export async function compile(
  toolchain: Toolchain,
  batch: Batch,
  stage: Stage,
  signal: AbortSignal,
): Promise<Map<Unit, Outcome>> {
  const { setting, build, units } = batch;
  const isNative = isHostBuild({ ...build, flipped: [] });
  const cwd = join(stage.root, setting.main.folder);
  const args = [
    'list',
    '-e',
    '-export',
    '-test',
    `-json=${FIELDS}`,
    `-overlay=${stage.overlayFile}`,
    `-mod=${setting.vendor === undefined ? 'readonly' : 'vendor'}`,
    `-tags=${build.flipped.filter((tag) => !isOnByDefault(tag)).join(',')}`,
    // Every error, and no work on code that nobody will run.
    '-gcflags=-e -l -dwarf=false',
    ...(isAtLeast(toolchain.GOVERSION, '1.21') ? ['-pgo=off'] : []),
    ...units.map(({ folder }) => `./${relativeTo(setting.main.folder, folder)}`),
  ];
  const env = {
    GOOS: isNative ? toolchain.GOHOSTOS : build.os,
    GOARCH: isNative ? toolchain.GOHOSTARCH : build.arch,
    CGO_ENABLED: hasCgo(toolchain, batch) ? '1' : '0',
    GOWORK: setting.workFile ? join(stage.root, setting.workFile) : 'off',
    GOTMPDIR: stage.scratch,
  };
  const listing = new Listing(await runGo(toolchain.command, args, { cwd, env, signal }), stage, cwd);
  return new Map(units.map((unit) => [unit, listing.outcomeOf(unit)]));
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

  outcomeOf({ folder }: Unit): Outcome {
    const outcome: Outcome = { diagnostics: [], compiled: new Set(), obstacles: [] };
    const variants = this.listed.filter(({ Dir }) => Dir === join(this.stage.root, folder));
    for (const { ImportPath, Export, GoFiles = [], CgoFiles = [], Error, DepsErrors = [] } of variants) {
      const report = this.reports.get(ImportPath);
      const entries = report?.trimEnd().split(/\n(?!\t)/) ?? [];
      const diagnostics = entries.flatMap((entry) => this.diagnosticOf(entry) ?? []);
      const own = diagnostics.filter(({ file }) => folderOf(file) === folder);
      const errors = [...(Error ? [Error] : []), ...DepsErrors];
      const loaded = errors.flatMap(({ Pos, Err }) => this.diagnosticOf(Pos ? `${Pos}: ${Err}` : Err) ?? []);
      outcome.diagnostics.push(...loaded.filter(({ file, message }) => folderOf(file) === folder && isFault(message)));
      // Older versions of Go compile a package even though its imports did not load.
      const lacksImport = own.some(({ message }) => message.startsWith('could not import'));
      if (report && CgoFiles.length > 0 && CGO_FAILURE.test(report)) outcome.obstacles.push('cgo cannot build it here');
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

/** Of the errors in loading a package, these lie in its source. The others may lie with this machine. */
function isFault(message: string): boolean {
  return (
    /^(expected |missing |illegal |invalid import|use of internal package|import ".*" is a program)/.test(message) &&
    !message.startsWith('missing go.sum')
  );
}
