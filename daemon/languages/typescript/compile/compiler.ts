import { DiagnosticCategory } from 'typescript/async';
import { groupBy, remember, sortedUnique } from '../../../../common/collections.ts';
import { Serial } from '../../../../common/serial.ts';
import type { Change } from '../../../graph/change.ts';
import type { Compiler, CompilerContext, CompilerReport } from '../../../graph/language.ts';
import type { Problem } from '../../../graph/problem.ts';
import type { View } from '../../../graph/view.ts';
import { assign, isChecked } from './assignments.ts';
import { BlindSpots } from './blind-spots.ts';
import { problemsOf } from './diagnostics.ts';
import { Impact } from './impact.ts';
import { LinkTable, rootsIn } from './link-table.ts';
import { linkerOf } from './linker-of.ts';
import { Programs, type Assignment, type LoadedProgram } from './programs.ts';
import { Reach, type ShapeSource } from './reach.ts';
import { routeSeedsOf } from './route-seeds.ts';
import { seedOf } from './seeds.ts';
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
  private readonly roughImpacts = new WeakMap<Change, Impact>();
  private programs?: Programs;

  constructor(private readonly context: CompilerContext) {}

  async affected(change: Change, signal: AbortSignal): Promise<string[]> {
    const checked = ({ files }: Impact): string[] =>
      [...files].filter((file) => isChecked(linkerOf(change.candidate), file));
    const rough = checked(await this.impactOf(change, signal));
    const isSmall = rough.length <= change.paths.length + FEW_FILES;
    return sortedUnique(
      isSmall ? rough : checked(await this.impactOf(change, signal, this.shapeSource(change, signal))),
    );
  }

  async affectedByBoth(
    staged: Change,
    unstaged: Change,
    among: 'edited' | 'others',
    signal: AbortSignal,
  ): Promise<string[]> {
    const edited = new Set([...staged.paths, ...unstaged.paths]);
    const shared = (a: Impact, b: Impact): string[] =>
      a
        .sharedWith(b)
        .filter((file) => edited.has(file) === (among === 'edited') && isChecked(linkerOf(staged.candidate), file));
    const ofUnstaged = await this.impactOf(unstaged, signal);
    if (ofUnstaged.files.size === 0) return [];
    let files = shared(await this.impactOf(staged, signal), ofUnstaged);
    if (among === 'edited' || files.length <= FEW_FILES) return sortedUnique(files);
    const ofStaged = await this.impactOf(staged, signal, this.shapeSource(staged, signal));
    files = shared(ofStaged, ofUnstaged);
    if (files.length > FEW_FILES)
      files = shared(ofStaged, await this.impactOf(unstaged, signal, this.shapeSource(unstaged, signal)));
    return sortedUnique(files);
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
        await this.inBatches(
          table,
          assignment,
          signal,
          async (programs, { program, lacksTypes, generatedTypes }, batch) => {
            const diagnostics = await program.getSemanticDiagnostics(
              batch.map((file) => programs.compiled(table, file)),
            );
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
                    : (ofProject ?? blindSpots.ofFile(file) ?? generatedTypes.doubtOn(own, file, table));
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
          },
        );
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

  /**
   * Without `shapesOf`, every inferred type that may have changed is taken to have. That needs no compiler, and so
   * does not wait for one that is still busy with a question that was given up.
   */
  private async impactOf(change: Change, signal: AbortSignal, shapesOf?: ShapeSource): Promise<Impact> {
    signal.throwIfAborted();
    const known = shapesOf ? undefined : this.roughImpacts.get(change);
    if (known) return known;
    const seeds = [...change.relinked].flatMap((file) => seedOf(change, file) ?? []);
    seeds.push(...routeSeedsOf(change));
    const reach = await new Reach(change).follow(seeds, shapesOf);
    const impact = new Impact(change, reach, (project) => rootsIn(linkerOf(change.candidate), project));
    if (!shapesOf) this.roughImpacts.set(change, impact);
    return impact;
  }

  private shapeSource({ base, candidate }: Change, signal: AbortSignal): ShapeSource {
    let allowance = MAX_SHAPES;
    return async (wanted) => {
      const files = wanted.filter((file) => base.snapshot.has(file));
      if (files.length === 0 || (allowance -= files.length) < 0) return new Map();
      const before = await this.serial.run(() => this.declarationsOf(base, files, signal));
      const after = await this.serial.run(() => this.declarationsOf(candidate, files, signal));
      return new Map(files.map((file) => [file, { before: before.get(file), after: after.get(file) }]));
    };
  }

  private async declarationsOf(view: View, files: string[], signal: AbortSignal): Promise<Results['declarations']> {
    signal.throwIfAborted();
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
    // A program takes in whole projects.
    linkerOf(view).deferred.requireAll();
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
