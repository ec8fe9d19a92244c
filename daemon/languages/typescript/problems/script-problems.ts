import { folderOf, isInside, relativeTo } from '../../../../common/paths.ts';
import type { Problem } from '../../../graph/problem.ts';
import { isScript, isTypeScript, scriptDialectOf } from '../dialects.ts';
import type { ExportTable } from '../export-table.ts';
import { COMMENT_TYPE, WHOLE, type Import, type ImportedName, type ScriptSummary } from '../facts/types.ts';
import type { TypeScriptLinker } from '../linker.ts';
import { isEsm, strategyOf } from '../resolve/conditions.ts';
import type { Target } from '../resolve/resolver.ts';
import { isRelative, matchStar } from '../resolve/specifiers.ts';
import type { Project } from '../resolve/tsconfig.ts';
import { dependencyProblem } from './dependency-problems.ts';
import { earlierFileOf, lostItsSource, type ImportAt } from './earlier-import.ts';
import { isMissingOnPurpose } from './samples.ts';
import { manualMockOf, withAddedExtension } from './stand-ins.ts';

/** Folders that are build output when they stand directly in a package and hold nothing that is committed. */
const OUTPUT_FOLDER =
  /^(dist|dist-[\w-]+|out|coverage|\.(next|nuxt|output|svelte-kit|astro|react-router|vercel|wrangler))(\/|$)/;
const GENERATED_PATH =
  /(^|\/)(dist|build|target|pkg|gen|_*generated_*|\.[a-z][\w-]*)\/|[./-](gen|generated)(\.|$)|(^|\/)(pkg|_+generated_*)\.[jt]s$|(^|\/)(\$types|\+types)\b|\.(node|wasm)$/;

const STYLESHEET = /\.(css|scss|less)$/;

/** The problems of one script's imports. */
export class ScriptProblems {
  private needsExtensions?: boolean;

  constructor(
    private readonly linker: TypeScriptLinker,
    private readonly before: TypeScriptLinker,
    private readonly file: string,
  ) {}

  list(script: ScriptSummary): Problem[] {
    const problems: Problem[] = [];
    for (const entry of script.imports)
      if (!entry.optional) for (const found of this.ofImport(entry)) problems.push(found);
    return problems;
  }

  private ofImport(entry: Import): Problem[] {
    const { file, linker, before } = this;
    const target = linker.modules.target(file, entry.specifier);
    if (target.kind === 'foreign') return [];
    if (target.kind === 'missing') return [this.allowingForBundlers(this.missingFile(entry, target), target)];
    if (target.kind === 'package') {
      if (target.isDeclared) return [];
      const wasOwn = earlierFileOf(this.at(entry)) !== undefined;
      if (wasOwn) return [this.missingFile(entry, { kind: 'missing', lookedFor: target.lookedFor ?? [] })];
      return [dependencyProblem(linker, before, file, entry, target)];
    }
    const ofTarget = target.undeclared
      ? [dependencyProblem(linker, before, file, entry, { name: target.undeclared })]
      : [];
    if (this.isStrayOutput(entry, target.path)) {
      // The import stays a problem, though a silent one, so that staging the output is never taken for a cure.
      const unbuilt = this.missingFile(entry, { kind: 'missing', lookedFor: [target.path], isDoubtful: true });
      return [...ofTarget, { ...unbuilt, certainty: 'unprovable', cost: 'slip' }];
    }
    if (this.mistakesStylesheet(entry, target.path)) return [...ofTarget, this.missingScript(entry, target.path)];
    // A query or a loader makes the bundler produce another module than the file.
    if (/[?!]/.test(entry.specifier) || !linker.modules.script(target.path)) return ofTarget;
    if (this.lacksExtension(entry, target.path)) ofTarget.push(this.missingExtension(entry));
    const table = linker.modules.exportsOf(target.path);
    const missing = entry.names.filter(([name]) => name !== WHOLE && !this.canImport(table, name));
    if (missing.length === 0) return ofTarget;
    return [...ofTarget, ...missing.flatMap((name) => this.missingExport(entry, name, target) ?? [])];
  }

  private missingFile(entry: Import, target: Extract<Target, { kind: 'missing' }>): Problem {
    const [likeliest] = target.lookedFor;
    // `../lib` may mean the file lib.ts, or the folder that is built.
    const places = [likeliest, target.lookedFor.at(-1)].filter((path) => path !== undefined);
    const earlier = earlierFileOf(this.at(entry));
    // A package's entry names output, but what a commit can lack is the source behind it.
    const standsForSource = target.isOutput === true && !target.lookedFor.includes(earlier ?? '');
    const isOutput = !standsForSource && places.some((path) => this.isOutput(path));
    const isGenerated = isOutput || target.isOutput || (likeliest !== undefined && GENERATED_PATH.test(likeliest));
    const wasThere = standsForSource ? lostItsSource(this.at(entry)) : earlier !== undefined;
    const isIgnoredPath = !standsForSource && places.some((path) => this.linker.view.isIgnored(path));
    const isUnsure =
      Boolean(isGenerated || target.isDoubtful || entry.doubtful) ||
      entry.mock === 'factory' ||
      // Bundlers take `.` for the file that is named like the folder too.
      target.lookedFor.some((path) => this.linker.view.snapshot.has(path)) ||
      isMissingOnPurpose(this.file, entry.specifier) ||
      this.isDeclaredModule(entry.specifier);
    const doubtful = isIgnoredPath || (isUnsure && (!wasThere || entry.doubtful === true));
    const { source } = target;
    const lacksSource =
      standsForSource && source !== undefined && !GENERATED_PATH.test(source) && !this.linker.view.isIgnored(source);
    const user = this.userOf(entry);
    return {
      rule: 'missing-file',
      file: this.file,
      line: entry.line,
      symbol: user?.name,
      message: `${user?.words ?? 'refers to'} '${entry.specifier}', which is not in this commit${this.caseHint(target.lookedFor)}`,
      identities: [`import ${entry.specifier}`, ...(likeliest ? [`file ${likeliest}`] : [])],
      certainty: doubtful ? (isOutput ? 'unprovable' : 'doubtful') : 'certain',
      cost: doubtful && entry.doubtful ? 'slip' : 'build',
      whyUnchecked: `'${entry.specifier}' is not in this commit, and ${isGenerated || isIgnoredPath ? 'seems to be generated' : 'may come from a tool'}`,
      lookedFor: lacksSource ? undefined : target.lookedFor,
      lacksGeneratedFile: isGenerated && !lacksSource,
      workedBefore: wasThere,
      specifier: entry.specifier,
    };
  }

  /** A bundler's config may add extensions of its own. It is code, so we go by the files that are there. */
  private allowingForBundlers(problem: Problem, { lookedFor }: Extract<Target, { kind: 'missing' }>): Problem {
    const stem = lookedFor.at(-1)?.replace(/(^|\/)index\.[\w.]+$/, '');
    const standIn = stem && problem.certainty === 'certain' && withAddedExtension(this.linker.view.snapshot, stem);
    if (!standIn) return problem;
    // A commit may split store.js into one file for each target. To rename it store.model.js breaks its users.
    const isPlausible = problem.workedBefore
      ? standIn.isForTarget && !this.before.view.snapshot.has(standIn.path)
      : standIn.isForTarget || !isTypeScript(this.file);
    if (!isPlausible) return problem;
    return {
      ...problem,
      certainty: 'doubtful',
      // It is another problem than the plain lack of a file, so that staging the stand-in cures that one.
      identities: [`stand-in for ${problem.specifier}`],
      whyUnchecked: `'${problem.specifier}' means ${standIn.path} only if a bundler adds that extension`,
    };
  }

  /** `import Button from './Button'` seldom means Button.css, though a bundler can be set up for that. */
  private mistakesStylesheet({ specifier, names }: Import, path: string): boolean {
    return (
      names.length > 0 &&
      STYLESHEET.test(path) &&
      isRelative(specifier) &&
      !/\.(module|css|scss|less)\b/.test(specifier)
    );
  }

  private missingScript(entry: Import, stylesheet: string): Problem {
    const lookedFor = ['.js', '.jsx', '.ts', '.tsx'].map((extension) => stylesheet.replace(STYLESHEET, extension));
    const problem = this.missingFile(entry, { kind: 'missing', lookedFor });
    const earlier = this.before.modules.file(this.file, entry.specifier);
    return earlier !== undefined && isScript(earlier) ? problem : { ...problem, certainty: 'doubtful', cost: 'slip' };
  }

  /** On macOS and Windows such an import works, so its author cannot see why it should not. */
  private caseHint(lookedFor: readonly string[]): string {
    const wanted = new Set(lookedFor.map((path) => path.toLowerCase()));
    const near = lookedFor[0] === undefined ? [] : this.linker.view.snapshot.filesIn(folderOf(lookedFor[0]));
    const other = near.find((path) => wanted.has(path.toLowerCase()) && !lookedFor.includes(path));
    return other === undefined ? '' : ` (${other} differs in case)`;
  }

  /** Node's ES modules complete no path, and neither does a compiler that is set up for them. */
  private lacksExtension({ specifier, kind }: Import, path: string): boolean {
    return (
      (this.needsExtensions ??= this.isEsmForNode()) &&
      isRelative(specifier) &&
      (kind === 'import' || kind === 'dynamic') &&
      !/\.[cm]?[jt]sx?$/.test(specifier) &&
      isTypeScript(path)
    );
  }

  private isEsmForNode(): boolean {
    const { file, linker } = this;
    const followsNode = (project: Project | undefined): boolean => strategyOf(project, linker.layout) === 'node16';
    return (
      isTypeScript(file) &&
      scriptDialectOf(file) !== 'dts' &&
      this.isEsm(file) &&
      followsNode(linker.layout.projects.governing(file)) &&
      linker.layout.projects.listing(file).some(followsNode)
    );
  }

  private missingExtension({ specifier, line }: Import): Problem {
    return {
      rule: 'missing-file',
      file: this.file,
      line,
      message: `imports '${specifier}' without the file's name and extension, which an ES module needs in Node`,
      identities: [`extension ${specifier}`, 'extension'],
      certainty: 'likely',
      cost: 'build',
    };
  }

  private missingExport(
    entry: Import,
    [name, local, line, member]: ImportedName,
    target: Extract<Target, { kind: 'file' }>,
  ): Problem | undefined {
    const { modules } = this.linker;
    const provider = modules.script(target.path);
    if (
      (name === 'default' && provider?.format === 'commonjs') ||
      this.linker.isAddedByAugmentation(entry.specifier, target.path, name)
    )
      return undefined;
    const mock = entry.mock === 'automatic' ? manualMockOf(this.linker, target.path) : undefined;
    const mocked = mock === undefined ? undefined : modules.exportsOf(mock);
    if (mocked?.isOpen || mocked?.names.has(name)) return undefined;
    const earlier = this.before.modules.file(this.file, entry.specifier);
    const wasThere = earlier !== undefined && this.canImport(this.before.modules.exportsOf(earlier), name);
    const isLenient =
      (member && !(isTypeScript(this.file) && entry.kind !== 'require' && provider?.format === 'esm')) ||
      (name === 'default' && this.mayHaveSyntheticDefault(target.path)) ||
      // Declarations may lag behind the JavaScript that really runs.
      (!isTypeScript(this.file) && scriptDialectOf(target.path) === 'dts') ||
      /\.(native|ios|android|web|windows|macos)\.\w+$/.test(target.path);
    // `export *` never passes a default on, so it cannot hide one.
    const isOpen = name === 'default' ? provider?.open : modules.exportsOf(target.path).isOpen;
    const doubtful = Boolean(
      isOpen || entry.doubtful || entry.mock === 'factory' || ((isLenient || target.isGuess) && !wasThere),
    );
    const user = modules.userOf(this.file, local || `${entry.names[0]?.[1]}.${name}`);
    const verb = user ? `${user} uses` : member ? 'uses' : local.startsWith('#') ? 're-exports' : 'imports';
    return {
      rule: 'missing-export',
      file: this.file,
      line,
      symbol: name,
      message: `${verb} ${name === 'default' ? 'the default export' : name}, which ${target.path} does not export in this commit`,
      identities: [`export ${name} of ${entry.specifier}`, `export ${name}`],
      within: `import ${entry.specifier}`,
      certainty: doubtful ? 'doubtful' : 'certain',
      cost: doubtful ? 'slip' : 'build',
      workedBefore: wasThere,
      specifier: entry.specifier,
    };
  }

  /** Whether importing the default gives the whole module, as it does when an ES module imports CommonJS output. */
  private mayHaveSyntheticDefault(provider: string): boolean {
    return scriptDialectOf(provider) === 'dts' || (this.isEsm(this.file) && !this.isEsm(provider));
  }

  private isEsm(path: string): boolean {
    return isEsm(path, this.linker.layout);
  }

  /** What JavaScript imports must be there when it runs, so a type in a comment will not do. */
  private canImport({ names }: ExportTable, name: string): boolean {
    const listed = names.get(name);
    return listed !== undefined && (listed.local !== COMMENT_TYPE || isTypeScript(this.file));
  }

  private at({ specifier }: Import): ImportAt {
    return { linker: this.linker, before: this.before, file: this.file, specifier };
  }

  /** Whether a package's name leads to build output that was never committed. */
  private isStrayOutput({ specifier }: Import, path: string): boolean {
    return !isRelative(specifier) && !this.before.view.snapshot.has(path) && this.uncommittedOutput(path).length > 0;
  }

  private isOutput(path: string): boolean {
    return this.uncommittedOutput(path).some((folder) => !this.linker.view.snapshot.hasFolder(folder));
  }

  /** The output folders around `path` of which the base has nothing. */
  private uncommittedOutput(path: string): string[] {
    const { layout } = this.linker;
    const owner = layout.workspaces.around(folderOf(path))[0]?.folder ?? '';
    const customary = OUTPUT_FOLDER.exec(relativeTo(owner, path))?.[1];
    const folders = [
      ...layout.output.outputFolders(owner),
      ...(customary ? [owner ? `${owner}/${customary}` : customary] : []),
    ];
    return folders.filter((folder) => isInside(folder, path) && !this.before.view.snapshot.hasFolder(folder));
  }

  /** An alias that `declare module` describes by name is a virtual module. */
  private isDeclaredModule(specifier: string): boolean {
    return this.linker.augmentingFiles.some((path) =>
      this.linker.modules
        .script(path)
        ?.augments?.some(([name]) => !/^[*.]/.test(name) && matchStar(name, specifier) !== undefined),
    );
  }

  private userOf(entry: Import): { name: string | undefined; words: string } | undefined {
    for (const [imported, local] of entry.names) {
      const user = this.linker.modules.userOf(this.file, local);
      const name =
        imported === WHOLE || imported === 'default' ? (local.startsWith('#') ? undefined : local) : imported;
      if (user) return { name, words: name ? `${user} uses ${name} from` : `${user} uses` };
    }
    return entry.kind === 'path' || entry.kind === 'mention' ? undefined : { name: undefined, words: 'imports' };
  }
}
