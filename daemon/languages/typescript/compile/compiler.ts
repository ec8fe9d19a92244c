import { DiagnosticCategory } from 'typescript/async';
import { groupBy, remember, sortedUnique, unique } from '../../../../common/collections.ts';
import { Serial } from '../../../../common/serial.ts';
import type { Change } from '../../../graph/change.ts';
import type { Compiler, CompilerContext, CompilerReport } from '../../../graph/language.ts';
import type { Problem } from '../../../graph/problem.ts';
import type { View } from '../../../graph/view.ts';
import { assign, isChecked } from './assignments.ts';
import { BlindSpots } from './blind-spots.ts';
import { problemsOf } from './diagnostics.ts';
import { LinkTable } from './link-table.ts';
import { linkerOf } from './linker-of.ts';
import { Programs, type Assignment, type LoadedProgram } from './programs.ts';
import { Reach, type ShapeSource } from './reach.ts';
import { reconfigured, seedOf } from './seeds.ts';
import { withOwnNames } from './virtual/stand-ins.ts';

/** Up to this many files, checking them costs less than finding out that they need no check. */
const FEW_FILES = 12;
/** Past this many emitted files, a change is a wide one, and comparing shapes no longer pays. */
const MAX_SHAPES = 40;
/** Between batches the budget is looked at. */
const BATCH_FILES = 10;
const ERROR_CATEGORY: number = DiagnosticCategory.Error;
const KEPT_SNAPSHOTS = 12;

/** What is known of one snapshot, by file. */
interface Results {
  problems: Map<string, Problem[]>;
  declarations: Map<string, string | undefined>;
}

export class TypeScriptCompiler implements Compiler {
  private readonly serial = new Serial();
  /** In order of last use. */
  private readonly results = new Map<string, Results>();
  private programs?: Programs;

  constructor(private readonly context: CompilerContext) {}

  affected(change: Change, signal: AbortSignal): Promise<string[]> {
    return this.serial.run(async () => {
      signal.throwIfAborted();
      const linker = linkerOf(change.candidate);
      const seeds = [...change.relinked].flatMap((file) => seedOf(change, file) ?? []);
      const checked = (files: Iterable<string>): string[] => [...files].filter((file) => isChecked(linker, file));
      let reach = await new Reach(change).follow(seeds, () => Promise.resolve(new Map()));
      if (reach.widened.size > 0 || checked(reach.files).length > seeds.length + FEW_FILES) {
        reach = await new Reach(change).follow(seeds, this.shapeSource(change, signal));
      }
      const table = this.tableOf(change.candidate);
      const { projects } = linker.layout;
      const widened = unique(
        [...reach.carriers()].flatMap((file) => [...projects.listing(file), projects.governing(file)]),
      );
      const inWidened = widened.flatMap((project) =>
        project
          ? table.rootsOf(project)
          : change.candidate.snapshot.paths().filter((file) => !projects.governing(file)),
      );
      return sortedUnique(
        checked([...reach.files, ...inWidened, ...reconfigured(change, (project) => table.rootsOf(project))]),
      );
    });
  }

  diagnose(view: View, files: readonly string[], signal: AbortSignal): Promise<CompilerReport> {
    return this.serial.run(async () => {
      signal.throwIfAborted();
      const { problems } = this.resultsOf(view);
      const table = this.tableOf(view);
      const blindSpots = new BlindSpots(table, this.context.disk);
      const missing = files.filter((file) => !problems.has(file));
      const assignments = assign(table, missing);
      const projectsLeft = groupBy(
        assignments.flatMap((assignment) => assignment.files),
        (file) => file,
      );
      const found = new Map<string, Problem[]>();

      for (const assignment of assignments) {
        await this.inBatches(table, assignment, signal, async (programs, { program, lacksTypes }, batch) => {
          const diagnostics = await program.getSemanticDiagnostics(batch.map((file) => programs.compiled(table, file)));
          const errors = groupBy(
            diagnostics.filter(({ category }) => category === ERROR_CATEGORY),
            ({ fileName }) => String(fileName),
          );
          const ofProject = blindSpots.ofProject(assignment.project, lacksTypes);
          for (const file of batch) {
            const own = programs.standIns.traceBack(file, errors.get(programs.compiled(table, file)) ?? []);
            const isOutside = assignment.project !== undefined && assignment.loose.includes(file);
            const blindSpot =
              own.length === 0
                ? undefined
                : isOutside
                  ? 'no project lists the file'
                  : (ofProject ?? blindSpots.ofFile(file));
            // Messages name modules by their absolute paths.
            const portable = JSON.parse(
              withOwnNames(JSON.stringify(own).replaceAll(`${programs.root}/`, '')),
            ) as typeof own;
            const earlier = remember(found, file, () => []);
            const isRepeat = (problem: Problem): boolean =>
              earlier.some(({ line, message }) => line === problem.line && message === problem.message);
            earlier.push(
              ...problemsOf(portable, { linker: table.linker, project: assignment.project, file, blindSpot }).filter(
                (problem) => !isRepeat(problem),
              ),
            );
            // Kept as soon as it is complete, so that work cut short by the budget is not lost.
            if (projectsLeft.get(file)?.pop() && projectsLeft.get(file)?.length === 0) problems.set(file, earlier);
          }
        });
      }
      return { problems: files.flatMap((file) => problems.get(file) ?? []), unchecked: [] };
    });
  }

  async close(): Promise<void> {
    const { programs } = this;
    this.programs = undefined;
    this.results.clear();
    await programs?.process.kill();
  }

  private shapeSource({ base, candidate }: Change, signal: AbortSignal): ShapeSource {
    let allowance = MAX_SHAPES;
    return async (wanted) => {
      const files = wanted.filter((file) => base.snapshot.has(file));
      if (files.length === 0 || (allowance -= files.length) < 0) return new Map();
      const before = await this.declarationsOf(base, files, signal);
      const after = await this.declarationsOf(candidate, files, signal);
      return new Map(files.map((file) => [file, { before: before.get(file), after: after.get(file) }]));
    };
  }

  private async declarationsOf(view: View, files: string[], signal: AbortSignal): Promise<Results['declarations']> {
    const { declarations } = this.resultsOf(view);
    const table = this.tableOf(view);
    for (const assignment of assign(
      table,
      files.filter((file) => !declarations.has(file)),
    )) {
      await this.inBatches(table, assignment, signal, async (programs, { program }, batch) => {
        for (const file of batch.filter((path) => !declarations.has(path))) {
          const { outputFiles, diagnostics } = await program.getDeclarationEmit([programs.absolute(file)]);
          // A type that cannot be written down is emitted as `any`.
          declarations.set(file, diagnostics.length === 0 ? [...outputFiles.values()][0]?.text : undefined);
        }
      });
    }
    return declarations;
  }

  private async inBatches(
    table: LinkTable,
    assignment: Assignment,
    signal: AbortSignal,
    work: (programs: Programs, loaded: LoadedProgram, batch: string[]) => Promise<void>,
  ): Promise<void> {
    signal.throwIfAborted();
    const programs = (this.programs ??= new Programs(this.context));
    try {
      const loaded = await programs.load(table, assignment);
      for (let start = 0; start < assignment.files.length && !signal.aborted; start += BATCH_FILES) {
        await programs.process.call(() => work(programs, loaded, assignment.files.slice(start, start + BATCH_FILES)));
      }
    } catch (error) {
      // Nobody may be waiting any more, and half an update must not be built on.
      if (this.programs === programs) await this.close();
      throw error;
    }
    signal.throwIfAborted();
  }

  private tableOf(view: View): LinkTable {
    return LinkTable.of(linkerOf(view), this.context.disk);
  }

  private resultsOf({ snapshot: { key } }: View): Results {
    const results = this.results.get(key) ?? { problems: new Map(), declarations: new Map() };
    this.results.delete(key);
    this.results.set(key, results);
    for (const oldest of [...this.results.keys()].slice(0, -KEPT_SNAPSHOTS)) this.results.delete(oldest);
    return results;
  }
}
