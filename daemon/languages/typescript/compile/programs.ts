import { posix } from 'node:path';
import type { API, ModuleResolver, Program, Snapshot as NativeSnapshot, SyntheticProjectId } from 'typescript/async';
import { remember } from '../../../../common/collections.ts';
import { folderOf, isInside, relativeTo } from '../../../../common/paths.ts';
import type { CompilerContext } from '../../../graph/language.ts';
import { isTyped } from '../components.ts';
import { isInstalled, isTypeScript, scriptDialectOf } from '../dialects.ts';
import { FileProbe } from '../resolve/file-probe.ts';
import type { Project } from '../resolve/tsconfig.ts';
import { GeneratedTypes } from './generated-types.ts';
import { OUTPUT_PATH, type LinkTable } from './link-table.ts';
import { NativeProcess } from './native-process.ts';
import { compilerOptionsOf } from './options.ts';
import { Overlay } from './overlay.ts';
import { StandIns, compiledPathOf, withOwnNames } from './virtual/stand-ins.ts';

/** Files to look at, and the project to look at them in. */
export interface Assignment {
  project: Project | undefined;
  files: string[];
  /** Those of `files` that the project does not bring in by itself. */
  loose: string[];
}

export interface LoadedProgram {
  program: Program;
  /** Some package under `types` is not installed. */
  lacksTypes: boolean;
  generatedTypes: GeneratedTypes;
}

interface Slot {
  id?: SyntheticProjectId;
  resolver?: ModuleResolver;
  structure?: object;
  loose?: string;
  lacksTypes: boolean;
  /** Files of the repository that the compiler reaches by itself, through `types` or a generated file. */
  strays: Set<string>;
  /** Ignored declaration files that the project lists, such as next-env.d.ts. */
  generated?: string[];
  /** All the ignored files that the program holds. */
  ignored?: string[];
}

const MISSING_TYPES_CODE = 2688;
const STANDARD_LIBRARY = /\/lib\/lib(\.[\w.]+)?\.d\.ts$/;
const MAX_STRAY_ROUNDS = 4;

/** One native process with a program for each project in use. It serves one call at a time. */
export class Programs {
  readonly process: NativeProcess;
  readonly root: string;
  readonly standIns: StandIns;
  private readonly overlay: Overlay;
  /** In order of last use. */
  private readonly slots = new Map<string, Slot>();
  private snapshot?: NativeSnapshot;

  constructor(private readonly context: CompilerContext) {
    this.root = context.root.replaceAll('\\', '/');
    this.process = new NativeProcess(context.root);
    this.standIns = new StandIns(this.root);
    this.overlay = new Overlay(this.root, context.blobs, this.standIns);
  }

  absolute(path: string): string {
    return posix.join(this.root, path);
  }

  /** The name under which the compiler knows a file of the table's snapshot. */
  compiled({ linker }: LinkTable, path: string): string {
    return this.absolute(compiledPathOf(linker, path));
  }

  /** The project's program, showing the table's snapshot. It is valid until the next call. */
  load(table: LinkTable, { project, loose }: Assignment): Promise<LoadedProgram> {
    return this.process.call(async (api) => {
      const name = project?.path ?? '';
      if (!this.slots.has(name)) await this.makeRoom(api);
      const slot = this.slots.get(name) ?? { lacksTypes: false, strays: new Set() };
      this.slots.delete(name);
      this.slots.set(name, slot);

      if (slot.id && slot.structure === table.structure && slot.loose === loose.join('\0')) {
        const fileSystem = await this.overlay.layerFor(table.linker);
        const isCurrent = !fileSystem && this.snapshot?.getProject(slot.id)?.dirty === false;
        if (isCurrent) return this.loaded(slot);
        await this.update(api, { fileSystem, ensurePrograms: [slot.id] });
      } else {
        for (
          let round = 0;
          round === 0 || (round < MAX_STRAY_ROUNDS && (await this.adoptStrays(slot, table)));
          round++
        ) {
          await this.configure(api, slot, table, project, loose);
        }
        const diagnostics = await this.programOf(slot).getProgramDiagnostics();
        slot.lacksTypes = diagnostics.some(({ code }) => code === MISSING_TYPES_CODE);
      }
      this.context.disk.follow(installedFiles(await this.programOf(slot).getSourceFileNames()));
      return this.loaded(slot);
    });
  }

  private loaded(slot: Slot): LoadedProgram {
    const generatedTypes = new GeneratedTypes(slot.ignored ?? [], this.context.disk);
    return { program: this.programOf(slot), lacksTypes: slot.lacksTypes, generatedTypes };
  }

  private async configure(
    api: API,
    slot: Slot,
    table: LinkTable,
    project: Project | undefined,
    loose: string[],
  ): Promise<void> {
    const { snapshot } = table.linker.view;
    const roots = [
      ...(project ? table.rootsOf(project) : table.linker.ambientFiles.filter(isDeclarationFile)),
      ...loose,
    ];
    const closure = table.closure([...roots, ...[...slot.strays].filter((path) => snapshot.has(path))]);
    this.overlay.cover([...closure, ...slot.strays], snapshot);
    slot.generated ??= project ? await this.generatedDeclarations(api, table, project) : [];

    const configFileName = this.absolute(project?.path ?? 'tsconfig.json');
    const written = { compilerOptions: compilerOptionsOf(project, table.linker.layout, this.root), files: [] };
    // Options that TypeScript 7 does not know are left out, and are no reason to stop.
    const { options: compilerOptions } = await api.parseJsonConfigFileContent(written, { configFileName });
    const moduleResolver = await api.createModuleResolver(compilerOptions, {
      moduleResolutions: { fallback: 'resolve', entries: this.resolutionsOf(closure, table) },
    });
    const rootFiles = [...roots, ...slot.generated].map((path) => this.compiled(table, path));
    const program = { rootFiles, compilerOptions, options: { moduleResolver } };
    const fileSystem = await this.overlay.layerFor(table.linker);
    const { id } = slot;
    await this.update(
      api,
      id
        ? { fileSystem, reconfigurePrograms: [{ ...program, id }], ensurePrograms: [id] }
        : { fileSystem, createPrograms: [program] },
    );
    await slot.resolver?.dispose();
    slot.id = id ?? this.snapshot?.operation.createdPrograms?.[0]?.id;
    Object.assign(slot, { resolver: moduleResolver, structure: table.structure, loose: loose.join('\0') });
  }

  private resolutionsOf(
    files: Set<string>,
    table: LinkTable,
  ): { moduleName: string; containingDirectory: string; result: object }[] {
    const entries = new Map<string, { moduleName: string; containingDirectory: string; result: object }>();
    // Under conditions, a.mts and b.cts beside it may be led to different files. The compiler then chooses for each.
    const disputed = new Set<string>();
    const typedAnswers = new Map<string, string | undefined>();
    for (const file of files) {
      const containingDirectory = this.absolute(folderOf(file));
      for (const [moduleName, target] of table.linksOf(file)) {
        const key = `${containingDirectory}\0${moduleName}`;
        // One answer serves a whole folder. Where JavaScript would get another, TypeScript's wins.
        if (entries.has(key) && !isTyped(table.linker, file)) continue;
        if (isTyped(table.linker, file) && remember(typedAnswers, key, () => target) !== target) disputed.add(key);
        entries.set(key, {
          moduleName,
          containingDirectory,
          result: target ? { resolvedFileName: `${this.root}/${compiledPathOf(table.linker, target)}` } : {},
        });
      }
    }
    return [...entries].flatMap(([key, entry]) => (disputed.has(key) ? [] : [entry]));
  }

  /** Covers the files of the repository that the compiler took from the disk. True if there were any. */
  private async adoptStrays(slot: Slot, table: LinkTable): Promise<boolean> {
    const { view } = table.linker;
    const probe = new FileProbe(view.snapshot, table.linker.layout.workspaces);
    const known = slot.strays.size;
    slot.ignored = [];
    for (const path of this.ownFiles(await this.programOf(slot).getSourceFileNames())) {
      if (this.overlay.covers(path) || probe.isOpaque(path)) continue;
      // Looking at an ignored file has the compiler restarted when that file changes.
      if (view.snapshot.has(path) || !view.isIgnored(path) || !this.context.disk.isFile(path)) slot.strays.add(path);
      else slot.ignored.push(path);
    }
    return slot.strays.size > known;
  }

  private async generatedDeclarations(api: API, { linker: { view } }: LinkTable, project: Project): Promise<string[]> {
    const include = project.roots.map((root) =>
      isTypeScript(root) ? this.absolute(root) : `${this.absolute(root)}/**/*.d.ts`,
    );
    const { fileNames } = await api.parseJsonConfigFileContent({ include }, { configDirectory: this.root });
    return this.ownFiles(fileNames).filter(
      (path) =>
        isDeclarationFile(path) &&
        !view.snapshot.has(path) &&
        !OUTPUT_PATH.test(path) &&
        view.isIgnored(path) &&
        project.lists(path),
    );
  }

  private ownFiles(absolutePaths: readonly string[]): string[] {
    return absolutePaths
      .filter((path) => isInside(this.root, path))
      .map((path) => withOwnNames(relativeTo(this.root, path)))
      .filter((path) => !isInstalled(path));
  }

  /** Over the memory cap, the half of the projects that was used longest ago is unloaded. */
  private async makeRoom(api: API): Promise<void> {
    if (this.slots.size === 0 || (await this.process.residentMb()) <= this.context.settings.compilerMemoryMb) return;
    const oldest = [...this.slots].slice(0, Math.ceil(this.slots.size / 2));
    for (const [name] of oldest) this.slots.delete(name);
    await this.update(api, { removePrograms: oldest.flatMap(([, { id }]) => id ?? []) });
    for (const [, { resolver }] of oldest) await resolver?.dispose();
  }

  private async update(api: API, params: Parameters<NativeSnapshot['update']>[0]): Promise<void> {
    const previous = this.snapshot;
    this.snapshot = await (previous ? previous.update(params) : api.createSnapshot(params));
    await previous?.dispose();
  }

  private programOf({ id }: Slot): Program {
    const program = id && this.snapshot?.getProgram(id);
    if (!program) throw new Error('a project did not load');
    return program;
  }
}

/** Those of a program's files that packages brought, with the manifests that led to them. */
function installedFiles(absolutePaths: readonly string[]): string[] {
  const files = absolutePaths.filter((path) => isInstalled(path) && !STANDARD_LIBRARY.test(path));
  const manifests = files.map((path) => path.replace(/^(.*\/node_modules\/(@[^/]+\/)?[^/]+\/).*/, '$1package.json'));
  return [...files, ...new Set(manifests)];
}

function isDeclarationFile(path: string): boolean {
  return scriptDialectOf(path) === 'dts';
}
