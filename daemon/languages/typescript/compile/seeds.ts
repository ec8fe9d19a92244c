// Where a change begins, before anything is followed.
import { isDeepStrictEqual } from 'node:util';
import { unique } from '../../../../common/collections.ts';
import { folderOf, nameOf } from '../../../../common/paths.ts';
import type { Change } from '../../../graph/change.ts';
import { isTyped } from '../components.ts';
import { isScript } from '../dialects.ts';
import { shapesLayout } from '../disturbance.ts';
import { WHOLE, type ScriptDeclaration } from '../facts/types.ts';
import type { TypeScriptLinker } from '../linker.ts';
import type { Project } from '../resolve/tsconfig.ts';
import { linkerOf } from './linker-of.ts';
import { compilerOptionsOf } from './options.ts';

export interface Seed {
  file: string;
  /** Top-level names whose type may differ now. */
  locals: string[];
  /** Exported names that came, went or lead elsewhere. WHOLE stands for all. */
  exports: string[];
  /** It no longer loads something for its effects, which may have included global types. */
  dropsEffects: boolean;
}

/** What differs in a changed file, or in one whose imports lead elsewhere now. Undefined if nothing does. */
export function seedOf(change: Change, file: string): Seed | undefined {
  const [before, after] = [linkerOf(change.base), linkerOf(change.candidate)];
  const isEdited = change.base.snapshot.get(file) !== change.candidate.snapshot.get(file);
  if (!isScript(file))
    return isEdited && file.endsWith('.json') ? { file, locals: [], exports: [WHOLE], dropsEffects: false } : undefined;

  const [oldImports, newImports] = [importsOf(before, file), importsOf(after, file)];
  if (!isEdited && isDeepStrictEqual(oldImports, newImports)) return undefined;
  const [oldTable, newTable] = [before.modules.exportsOf(file), after.modules.exportsOf(file)];
  // JavaScript has types in its comments, and an open module has exports that cannot be listed.
  const isOpaque =
    !isTyped(before, file) ||
    !isTyped(after, file) ||
    ((oldTable.isOpen || newTable.isOpen) && !isDeepStrictEqual(oldImports.stars, newImports.stars));
  const formatOf = ({ modules }: TypeScriptLinker): unknown => [
    modules.script(file)?.format,
    modules.script(file)?.open,
  ];
  return {
    file,
    locals: [
      ...differingKeys(shapesOf(before, file), shapesOf(after, file)),
      ...differingKeys(oldImports.bindings, newImports.bindings),
    ],
    exports:
      isOpaque || !isDeepStrictEqual(formatOf(before), formatOf(after))
        ? [WHOLE]
        : differingKeys(oldTable.names, newTable.names),
    dropsEffects: oldImports.effects.some((target) => !newImports.effects.includes(target)),
  };
}

/** The projects whose options or global files the change alters, and the files that it moves into a project. */
export function reconfigured(change: Change, rootsOf: (project: Project) => string[]): string[] {
  const [before, after] = [linkerOf(change.base), linkerOf(change.candidate)];
  const configs = change.paths.filter((path) => shapesLayout(path, before.view, after.view));
  if (configs.length === 0) return [];
  const { snapshot } = change.candidate;
  const folders = unique(
    [...snapshot.named('tsconfig.json'), ...snapshot.named('jsconfig.json'), ...configs].map(folderOf),
  );
  const projects = unique(folders.flatMap((folder) => after.layout.projects.allIn(folder)));
  const retyped = configs.filter(
    (path) => nameOf(path) === 'package.json' && typeAt(before, path) !== typeAt(after, path),
  );

  const inProjects = projects.flatMap((project) => {
    const old = before.layout.configs.project(project.path);
    const optionsOf = (linker: TypeScriptLinker, of: Project): unknown => ({
      ...compilerOptionsOf(of, linker.layout, '/'),
      paths: undefined,
      vue: of.vueOptions,
    });
    if (!old || !isDeepStrictEqual(optionsOf(before, old), optionsOf(after, project))) return rootsOf(project);
    if (![...project.sources, ...old.sources].some((path) => configs.includes(path))) return [];
    return after.ambientFiles.some((path) => old.lists(path) !== project.lists(path))
      ? rootsOf(project)
      : rootsOf(project).filter((path) => !old.lists(path));
  });
  return [...inProjects, ...retyped.flatMap((path) => [...snapshot.filesUnder(folderOf(path))])];
}

function typeAt({ layout }: TypeScriptLinker, manifest: string): string | undefined {
  return layout.workspaces.around(folderOf(manifest))[0]?.manifest.type;
}

function importsOf(
  { modules }: TypeScriptLinker,
  file: string,
): { bindings: Map<string, string>; stars: string[]; effects: string[] } {
  const imports = (modules.script(file)?.imports ?? []).map((entry) => ({
    entry,
    target: modules.file(file, entry.specifier) ?? `\0${entry.specifier}`,
  }));
  const loadsCode = (target: string): boolean => isScript(target) || !/\.\w+$/.test(target);
  return {
    bindings: new Map(
      imports.flatMap(({ entry, target }) =>
        entry.names.flatMap(([name, local]) => (local ? [[local, `${name}\0${target}`] as const] : [])),
      ),
    ),
    stars: imports.filter(({ entry }) => entry.star).map(({ target }) => target),
    effects: imports
      .filter(
        ({ entry, target }) => entry.names.length === 0 && !entry.star && entry.kind !== 'mention' && loadsCode(target),
      )
      .map(({ target }) => target),
  };
}

function shapesOf({ modules }: TypeScriptLinker, file: string): Map<string, unknown> {
  // A name that moves between the file and the globals changes the uses, and not the code.
  const shapeOf = ({ shape, shapeUses, uses, hash, kind }: ScriptDeclaration): unknown => [
    kind === 'statements' ? hash : shape,
    shapeUses ?? uses,
  ];
  return new Map(modules.declarations(file).map((declaration) => [declaration.name, shapeOf(declaration)]));
}

function differingKeys(before: ReadonlyMap<string, unknown>, after: ReadonlyMap<string, unknown>): string[] {
  return unique([...before.keys(), ...after.keys()]).filter(
    (key) => !isDeepStrictEqual(before.get(key), after.get(key)),
  );
}
