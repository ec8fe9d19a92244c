import { remember } from '../../../common/collections.ts';
import type { LanguageView } from '../../graph/language-view.ts';
import { TOP_LEVEL, type SymbolRef } from '../../graph/language.ts';
import { keptBarrels, type Barrel, type Difference } from './barrels.ts';
import { isScript } from './dialects.ts';
import { exportTableOf, type ExportTable, type Provider } from './export-table.ts';
import { WHOLE, type Import, type ScriptDeclaration, type ScriptSummary } from './facts/types.ts';
import type { Resolver, Target } from './resolve/resolver.ts';

interface Scope {
  declarations: Map<string, ScriptDeclaration>;
  bindings: Map<string, { entry: Import; imported: string }>;
}

/** The scripts of one snapshot as modules: what they import, what they export, and where a name is declared. */
export class Modules {
  private readonly tables = new Map<string, ExportTable>();
  private readonly barrels: Map<string, Barrel>;
  private readonly scopes = new Map<string, Scope>();

  constructor(
    private readonly view: LanguageView,
    private readonly resolver: Resolver,
    previous?: Difference & { modules: Modules },
  ) {
    this.barrels = previous
      ? keptBarrels(previous.modules.barrels, previous, (path) => this.script(path))
      : new Map<string, Barrel>();
  }

  script(path: string): ScriptSummary | undefined {
    return isScript(path) ? this.view.summary<ScriptSummary>(path) : undefined;
  }

  declarations(path: string): readonly ScriptDeclaration[] {
    return this.view.declarations(path) as readonly ScriptDeclaration[];
  }

  target(from: string, specifier: string): Target {
    return this.resolver.resolve(from, specifier).target;
  }

  /** The file that an import leads to. */
  file(from: string, specifier: string): string | undefined {
    const target = this.target(from, specifier);
    return target.kind === 'file' ? target.path : undefined;
  }

  exportsOf(path: string): ExportTable {
    return this.barrels.get(path)?.table ?? remember(this.tables, path, () => this.tableOf(path));
  }

  /** Reads the module, and all that its `export *` lead to. */
  private tableOf(path: string): ExportTable {
    const providers: Provider[] = [];
    const files = new Set([path]);
    const keys: string[] = [];
    for (const file of files) {
      const script = this.script(file);
      let isOpen = !script || script.open === true;
      for (const { star, specifier } of script?.imports ?? []) {
        if (!star) continue;
        const { target, keys: own } = this.resolver.resolve(file, specifier);
        keys.push(...own);
        if (target.kind === 'file') files.add(target.path);
        else isOpen = true;
      }
      providers.push({ file, script, isOpen });
    }
    const table = exportTableOf(providers);
    // A file may become readable without an edit, when its blob is fetched or .gitattributes changes.
    if (providers.length > 1 && providers.every(({ script }) => script && !script.syntaxError)) {
      const scripts = new Map(providers.map(({ file, script }) => [file, script]));
      this.barrels.set(path, { table, scripts, keys: new Set(keys) });
    }
    return table;
  }

  declaration({ file, symbol }: SymbolRef): ScriptDeclaration | undefined {
    return this.scopeOf(file).declarations.get(symbol);
  }

  uses({ file, symbol }: SymbolRef): SymbolRef[] {
    const origins = this.originsOf(file, this.declaration({ file, symbol })?.uses ?? []);
    return origins.filter((origin) => origin.file !== file || origin.symbol !== symbol);
  }

  /** The declarations that some top-level names of `file` stand for. */
  originsOf(file: string, names: readonly string[]): SymbolRef[] {
    const found = new Map<string, SymbolRef>();
    const seen = new Set<string>();
    for (const use of names) {
      const [local = '', member] = this.scopeOf(file).declarations.has(use) ? [use] : use.split('.');
      for (const origin of this.origins(file, local, member, seen))
        found.set(`${origin.file}\0${origin.symbol}`, origin);
    }
    return [...found.values()];
  }

  originsOfExport(path: string, name: string): SymbolRef[] {
    const listed = this.exportsOf(path).names.get(name);
    return listed ? this.origins(listed.file, listed.local, undefined, new Set()) : [];
  }

  /** The declarations that a top-level name of `file` stands for, through any number of re-exports. */
  private origins(file: string, local: string, member: string | undefined, seen: Set<string>): SymbolRef[] {
    const { declarations, bindings } = this.scopeOf(file);
    if (declarations.has(local)) return [{ file, symbol: local }];
    const binding = bindings.get(local);
    const source = binding && this.file(file, binding.entry.specifier);
    const step = `${file}\0${local}\0${member}`;
    if (!binding || !source || seen.has(step)) return [];
    seen.add(step);
    const { names } = this.exportsOf(source);
    const name = binding.imported === WHOLE ? member : binding.imported;
    // What CommonJS assigns to `module.exports` is its default export, and holds the members that are not listed.
    const isObject = this.script(source)?.format === 'commonjs';
    const named = name === undefined ? undefined : (names.get(name) ?? (isObject ? names.get('default') : undefined));
    const exported = named
      ? [named]
      : name === undefined || (isObject && name === 'default')
        ? [...names.values()]
        : [];
    return exported.flatMap((origin) => this.origins(origin.file, origin.local, undefined, seen));
  }

  private scopeOf(file: string): Scope {
    return remember(this.scopes, file, () => ({
      declarations: new Map(this.declarations(file).map((declaration) => [declaration.name, declaration])),
      bindings: new Map(
        (this.script(file)?.imports ?? []).flatMap((entry) =>
          entry.names.map(([imported, local]) => [local, { entry, imported }] as const),
        ),
      ),
    }));
  }

  /** The declaration that uses an imported name, for messages. Most problems are old, and worth no second parse. */
  userOf(file: string, local: string): string | undefined {
    if (this.view.isBrief(file)) return undefined;
    const user = this.declarations(file).find(({ uses }) =>
      uses.some((use) => use === local || use.startsWith(`${local}.`)),
    );
    return user && user.name !== TOP_LEVEL && user.name !== 'default' ? user.name : undefined;
  }
}
