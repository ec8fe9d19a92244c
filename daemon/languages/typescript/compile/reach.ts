import { reachable, remember, sortedUnique } from '../../../../common/collections.ts';
import type { Change } from '../../../graph/change.ts';
import { TOP_LEVEL } from '../../../graph/language.ts';
import { isTypeScript } from '../dialects.ts';
import { exportsIn } from '../facts/export-list.ts';
import { GLOBAL_BLOCK, moduleBlockName, WHOLE, type ScriptDeclaration, type Import } from '../facts/types.ts';
import { language } from '../language.ts';
import type { TypeScriptLinker } from '../linker.ts';
import { fileKeys } from '../resolve/watch-keys.ts';
import { linkerOf } from './linker-of.ts';
import type { Seed } from './seeds.ts';
import { keepsShape, type Shapes } from './shapes.ts';

/** Emits declarations for some of `files`. For one that it leaves out, an inferred type is taken to have changed. */
export type ShapeSource = (files: string[]) => Promise<ReadonlyMap<string, Shapes>>;

interface FileState {
  /** Top-level names whose type may differ, also as `name.member`. */
  locals: Set<string>;
  /** Names whose every member may differ. */
  wholly: Set<string>;
  /** Names that another file adds to, which does not show in this file's declarations. */
  augmented: Set<string>;
  /** The exports that its users have been told of. */
  exports: Set<string>;
}

/** Follows a change from name to name, and stops where a declaration's type stays the same. */
export class Reach {
  /** The files whose errors may differ. */
  readonly files = new Set<string>();
  /** Files whose globals changed, which can reach any file of their projects. */
  readonly widened = new Set<string>();
  private readonly states = new Map<string, FileState>();
  private readonly changedNames = new Set<string>();
  private readonly linker: TypeScriptLinker;
  private pending = new Set<string>();
  /** The changed exports of which a file's users are yet to be told. */
  private readonly untold = new Map<string, Set<string>>();
  private readonly knownUsers = new Map<string, string[]>();

  constructor(private readonly change: Change) {
    this.linker = linkerOf(change.candidate);
  }

  /** Without `shapesOf`, every inferred type that may have changed is taken to have. */
  async follow(seeds: readonly Seed[], shapesOf?: ShapeSource): Promise<this> {
    for (const { file, locals, exports, dropsEffects } of seeds) {
      this.touch(file, locals, true);
      this.announce(file, exports);
      if (dropsEffects) this.widened.add(file);
    }
    for (this.tellUsers(); this.pending.size > 0; this.tellUsers()) {
      // Most files that a change reaches are used by nobody, and need not be looked into.
      const wave = [...this.pending].filter(
        (file) =>
          this.possibleUsersOf(file).length > 0 ||
          this.linker.isAmbient(file) ||
          linkerOf(this.change.base).isAmbient(file),
      );
      this.pending = new Set();
      for (const file of wave) this.spreadWithin(file);
      const shapes = await shapesOf?.(wave.filter((file) => isTypeScript(file) && this.hasInferredNews(file)));
      for (const file of wave)
        this.announce(
          file,
          this.news(file, shapes?.get(file)).map(([name]) => name),
        );
    }
    return this;
  }

  private stateOf(file: string): FileState {
    return remember(this.states, file, () => ({
      locals: new Set(),
      wholly: new Set(),
      augmented: new Set(),
      exports: new Set(),
    }));
  }

  private touch(file: string, locals: readonly string[], wholly: boolean): void {
    const state = this.stateOf(file);
    const known = state.locals.size + state.wholly.size;
    for (const local of locals) {
      state.locals.add(local);
      if (wholly) state.wholly.add(local);
    }
    if (state.locals.size + state.wholly.size > known || !this.files.has(file)) this.pending.add(file);
    this.files.add(file);
  }

  private isChanged({ locals, wholly }: FileState, use: string): boolean {
    return locals.has(use) || wholly.has(use.split('.', 1)[0] ?? '');
  }

  private spreadWithin(file: string): void {
    const state = this.stateOf(file);
    const declarations = this.linker.modules.declarations(file);
    for (let known = -1; known !== state.locals.size;) {
      known = state.locals.size;
      for (const { name, shapeUses, uses } of declarations) {
        if ((name === TOP_LEVEL ? uses : (shapeUses ?? uses)).some((use) => this.isChanged(state, use)))
          state.locals.add(name);
      }
      if (state.locals.has(TOP_LEVEL)) for (const name of this.functionsInStatements(file)) state.locals.add(name);
    }
    for (const local of state.locals) this.changedNames.add(local);
    this.spreadAmbient(file, state);
  }

  /** A statement such as `Button.size = 1` adds to the type of a function. */
  private functionsInStatements(file: string): string[] {
    return [linkerOf(this.change.base), this.linker].flatMap(({ modules }) => {
      const declarations = modules.declarations(file);
      const used = declarations.find(({ name }) => name === TOP_LEVEL)?.uses ?? [];
      return declarations
        .filter(({ name, kind }) => kind === 'function' && used.includes(name))
        .map(({ name }) => name);
    });
  }

  private spreadAmbient(file: string, { locals }: FileState): void {
    for (const { modules } of [linkerOf(this.change.base), this.linker]) {
      const script = modules.script(file);
      const isGlobalScript = script?.format === 'script' && [...locals].some((name) => name !== TOP_LEVEL);
      if (
        script?.global &&
        (isGlobalScript || locals.has(GLOBAL_BLOCK) || script.format !== this.linker.modules.script(file)?.format)
      )
        this.widened.add(file);
      for (const [specifier, names] of script?.augments ?? []) {
        if (!locals.has(moduleBlockName(specifier))) continue;
        const target = modules.file(file, specifier);
        if (target === undefined) this.widened.add(file);
        else {
          this.announce(target, names);
          // What is augmented changes where it is declared, for everybody who reaches it there.
          for (const origin of names.flatMap((name) => this.linker.modules.originsOfExport(target, name))) {
            this.stateOf(origin.file).augmented.add(origin.symbol);
            this.touch(origin.file, [origin.symbol], true);
          }
        }
      }
    }
  }

  /** The exports whose type may differ, and of which the file's users have not been told. */
  private news(file: string, shapes?: Shapes): [name: string, declaration: ScriptDeclaration | undefined][] {
    const state = this.stateOf(file);
    const declarations = new Map(
      this.linker.modules.declarations(file).map((declaration) => [declaration.name, declaration]),
    );
    return exportsIn(this.linker.modules.script(file)?.exports).flatMap(([name, local]) => {
      const declaration = declarations.get(local);
      if (state.exports.has(name) || !state.locals.has(local)) return [];
      const isSame =
        shapes &&
        declaration &&
        isInferred(declaration) &&
        !state.augmented.has(local) &&
        keepsShape(shapes, local, this.changedNames);
      return isSame ? [] : [[name, declaration]];
    });
  }

  private hasInferredNews(file: string): boolean {
    return this.news(file).some(([, declaration]) => declaration && isInferred(declaration));
  }

  /** The scripts that may import the file. Which of their imports do is looked up only where a changed name is used. */
  private possibleUsersOf(file: string): string[] {
    return remember(this.knownUsers, file, () =>
      sortedUnique(this.change.watchingInCandidate(fileKeys(file), language)),
    );
  }

  private announce(provider: string, changed: Iterable<string>): void {
    const told = this.stateOf(provider).exports;
    for (const name of changed) {
      if (told.has(name)) continue;
      told.add(name);
      this.changedNames.add(name);
      remember(this.untold, provider, () => new Set()).add(name);
    }
  }

  /** A barrel's names are gathered from all of its sources first, since going through its users is the costly part. */
  private tellUsers(): void {
    const { modules } = this.linker;
    for (const [provider, names] of this.untold) {
      this.untold.delete(provider);
      const script = modules.script(provider);
      const isEverything = names.has(WHOLE) || script?.format !== 'esm' || script.open === true;
      const isConcerned = ({ star, kind, names: imported }: Import): boolean =>
        isEverything ||
        star === true ||
        kind === 'mention' ||
        imported.some(([name]) => name === WHOLE || names.has(name));
      for (const user of this.possibleUsersOf(provider)) {
        for (const entry of modules.script(user)?.imports ?? []) {
          if (!isConcerned(entry) || modules.file(user, entry.specifier) !== provider) continue;
          if (entry.star) {
            this.files.add(user);
            this.announce(user, isEverything ? [WHOLE] : names);
          } else if (entry.kind === 'mention' && !isTypeScript(user))
            this.touch(
              user,
              modules.declarations(user).map(({ name }) => name),
              true,
            );
          for (const [imported, local] of entry.names) {
            if (!local) continue;
            if (isEverything || names.has(imported)) this.touch(user, [local], true);
            else if (imported === WHOLE) this.touchMembers(user, local, [...names]);
          }
        }
      }
    }
  }

  /** A file that imports a whole module is reached only if it uses the object as such, or one of these members. */
  private touchMembers(user: string, local: string, names: readonly string[]): void {
    const { modules } = this.linker;
    const changed = [local, ...names.map((name) => `${local}.${name}`)];
    const isUsed = modules.declarations(user).some(({ uses }) => uses.some((use) => changed.includes(use)));
    if (isUsed || exportsIn(modules.script(user)?.exports).some(([, exported]) => exported === local))
      this.touch(user, changed, false);
  }

  /** The parts of a file whose errors may differ: its declarations and imported names, and what it hands on. */
  partsOf(file: string): { names: Set<string>; handedOn: ReadonlySet<string> } {
    const state = this.stateOf(file);
    this.spreadWithin(file);
    const users = this.linker.modules
      .declarations(file)
      .filter(({ uses }) => uses.some((use) => this.isChanged(state, use)));
    return { names: new Set([...state.locals, ...users.map(({ name }) => name)]), handedOn: state.exports };
  }

  /** The widened files, and all that import them: their globals come along into those projects too. */
  carriers(): Set<string> {
    return reachable(this.widened, (file) => this.change.dependants(file));
  }
}

/** A function's type is never fully written: statements may add properties to it. */
function isInferred({ inferred, kind }: ScriptDeclaration): boolean {
  return inferred === true || kind === 'function';
}
