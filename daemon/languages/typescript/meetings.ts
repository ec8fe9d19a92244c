// Finds where an edit of a symbol and an edit of its use meet in code that no compiler judges: a component whose
// framework is not installed, an Astro file, a SvelteKit page and its `load`, an Angular class and its template.
import { reachable, unique } from '../../../common/collections.ts';
import type { SymbolRef } from '../../graph/language.ts';
import type { Edits, Meeting } from '../../graph/usage.ts';
import { installedFrameworkOf, isTyped } from './components.ts';
import type { ScriptDeclaration } from './facts/types.ts';
import type { TypeScriptLinker } from './linker.ts';
import { loadFilesOf } from './sveltekit.ts';

export type ScriptEdits = Edits<TypeScriptLinker>;

/** The props through which a page gets what its `load` and `actions` return. */
const ROUTE_PROPS = new Set(['data', 'form', 'props']);

/** `linker` is that of the commit. Only a use that the commit holds can break it. */
export async function findMeetings(
  linker: TypeScriptLinker,
  users: ScriptEdits,
  providers: ScriptEdits,
): Promise<Meeting[]> {
  const provided = new Set(providers.paths);
  const meetings: Meeting[] = [];
  for (const user of users.paths.filter((path) => linker.view.snapshot.has(path))) {
    if (user.endsWith('.html')) meetings.push(...(await inTemplate(linker, user, users, providers)));
    if (!linker.modules.script(user)) continue;
    const isBlind = isUnjudged(linker, user);
    const loads = loadFilesOf(user).filter((path) => provided.has(path));
    const usesBlind = (): boolean =>
      linker.references(user).some(({ file }) => provided.has(file) && isUnjudged(linker, file));
    if (!isBlind && loads.length === 0 && !usesBlind()) continue;

    const names = editedNames(linker, user, users);
    const meet = (provider: SymbolRef, name: string): number =>
      meetings.push({
        user,
        userLine: lineOfName(linker, user, name),
        provider,
        providerLine: linker.modules.declaration(provider)?.line ?? 1,
      });
    for (const name of names) {
      for (const provider of linker.modules.originsOf(user, [name])) {
        const isUnseen =
          provider.file !== user && provided.has(provider.file) && (isBlind || isUnjudged(linker, provider.file));
        if (isUnseen && differs(provider, providers, 'shape')) meet(provider, name);
      }
      if (!ROUTE_PROPS.has(name)) continue;
      const symbol = name === 'form' ? 'actions' : 'load';
      for (const file of loads) if (differs({ file, symbol }, providers, 'hash')) meet({ file, symbol }, name);
    }
  }
  return meetings;
}

function isUnjudged(linker: TypeScriptLinker, path: string): boolean {
  const component = linker.modules.script(path)?.component;
  if (!component) return false;
  const isChecked = isTyped(linker, path) || linker.layout.projects.governing(path)?.options.checkJs === true;
  return !isChecked || component.hasForeignTemplate === true || !installedFrameworkOf(linker.layout, path);
}

function versionsOf({ before, after }: ScriptEdits): TypeScriptLinker[] {
  return [before, after];
}

/** The top-level names that the edited code and the edited markup of a file use, directly or through others. */
function editedNames({ modules }: TypeScriptLinker, file: string, edits: ScriptEdits): Set<string> {
  const [before, after] = versionsOf(edits).map((version) => {
    const declarations = version.modules.declarations(file);
    return {
      code: new Map(declarations.flatMap(({ name, hash, mentions }) => (mentions ? [] : [[name, hash] as const]))),
      markup: new Map(declarations.flatMap(({ mentions = [] }) => mentions)),
    };
  });
  const edited = (['code', 'markup'] as const).flatMap((part) =>
    [...(before?.[part].keys() ?? []), ...(after?.[part].keys() ?? [])].filter(
      (name) => before?.[part].get(name) !== after?.[part].get(name),
    ),
  );
  return reachable(edited, (symbol) => modules.declaration({ file, symbol })?.uses ?? []);
}

/** Whether the edits alter a declaration, or one of its file that it rests on. */
function differs({ file, symbol }: SymbolRef, edits: ScriptEdits, aspect: 'shape' | 'hash'): boolean {
  const versions = (name: string): (ScriptDeclaration | undefined)[] =>
    versionsOf(edits).map(({ modules }) => modules.declaration({ file, symbol: name }));
  const names = reachable([symbol], (name) =>
    versions(name).flatMap((version) => (aspect === 'shape' ? version?.shapeUses : undefined) ?? version?.uses ?? []),
  );
  return [...names].some((name) => unique(versions(name).map((version) => version?.[aspect])).length > 1);
}

function lineOfName({ modules }: TypeScriptLinker, file: string, name: string): number {
  const imported = modules.script(file)?.imports.find(({ names }) => names.some(([, local]) => local === name));
  return imported?.line ?? modules.declaration({ file, symbol: name })?.line ?? 1;
}

/** An Angular template meets a class when its edited lines name a member that comes or goes. */
async function inTemplate(
  linker: TypeScriptLinker,
  user: string,
  users: ScriptEdits,
  providers: ScriptEdits,
): Promise<Meeting[]> {
  const meetings: Meeting[] = [];
  const templatesOf = (file: string): string[] =>
    (linker.modules.script(file)?.imports ?? []).flatMap(({ kind, specifier }) =>
      kind === 'path' && specifier.endsWith('.html') ? (linker.modules.file(file, specifier) ?? []) : [],
    );
  // By custom a template lies beside its class, whose imports are the other components that it may use.
  const owner = user.replace(/\.html$/, '.ts');
  const used = templatesOf(owner).includes(user) ? linker.references(owner).map(({ file }) => file) : [];
  for (const file of providers.paths.filter((path) => used.includes(path) || templatesOf(path).includes(user))) {
    const words = new Set((await users.changedText(user)).match(/[\w$]+/g));
    for (const { name, line } of linker.modules.declarations(file)) {
      const [before = [], after = []] = versionsOf(providers).map(({ modules }) =>
        (modules.declaration({ file, symbol: name })?.sections ?? []).flatMap(({ member }) => member ?? []),
      );
      const member = [...before, ...after].find(
        (other) => words.has(other) && before.includes(other) !== after.includes(other),
      );
      if (member)
        meetings.push({ user, userLine: 1, provider: { file, symbol: `${name}.${member}` }, providerLine: line });
    }
  }
  return meetings;
}
