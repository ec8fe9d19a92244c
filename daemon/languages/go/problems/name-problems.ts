// Names that a file uses and that the snapshot does not declare, or not in that shape.
import { remember, unique } from '../../../../common/collections.ts';
import { plural } from '../../../../common/text.ts';
import { lastPart, TOP_LEVEL } from '../../../graph/language.ts';
import type { Problem } from '../../../graph/problem.ts';
import type { Chain } from '../facts/types.ts';
import type { GoLinker } from '../linker.ts';
import {
  allOf,
  buildFor,
  customTagsOf,
  describeBuild,
  holds,
  HOST,
  HOST_BUILD,
  MAJOR_SYSTEMS,
  type Build,
} from '../resolve/constraints.ts';
import type { GoSymbol, SourceFile } from '../resolve/folder.ts';
import type { Fault } from '../resolve/names.ts';

interface Use {
  chain: Chain;
  line: number;
  /** The declaration that it is in, for people. */
  user: string;
}

export function nameProblems(linker: GoLinker, before: GoLinker, file: SourceFile): Problem[] {
  const scope = linker.names.in(file);
  const problems = new NameProblems(linker, before, file);
  const found = new Map<string | undefined, Problem>();
  for (const { name, uses } of linker.packages.folder(file.folder).declarationsOf(file)) {
    for (const [chain, line] of uses) {
      const { fault, symbols = [] } = scope.resolve(chain);
      const use = { chain, line, user: name === TOP_LEVEL ? 'this file' : name };
      for (const problem of fault ? problems.ofFault(use, fault) : problems.ofBuilds(use, symbols))
        remember(found, problem.identities[0], () => problem);
    }
  }
  return [...found.values()];
}

class NameProblems {
  private builds?: Build[];

  constructor(
    private readonly linker: GoLinker,
    private readonly before: GoLinker,
    private readonly file: SourceFile,
  ) {}

  ofFault(use: Use, fault: Fault): Problem[] {
    if (fault.kind === 'arguments') return [this.wrongArguments(use, fault)];
    const { name, folders, owner, entry } = fault;
    if (folders.some((folder) => folder.mayHide(name))) return [];
    const { packages } = this.linker;
    const wasThere = this.earlierSymbols(use).length > 0;
    const isGenerated = !wasThere && folders.some(({ path }) => packages.mayBeGenerated(path));
    // Outside a module, files are often run one by one or built by other tools.
    const isLoose = !wasThere && (this.file.isStandalone || !packages.modules.around(this.file.folder));
    const label = owner ? `${owner}.${name}` : name;
    const lack = entry
      ? `"${entry.path}" does not export`
      : owner === ''
        ? `no type of package ${this.file.summary.package} has`
        : owner
          ? 'is not declared'
          : `package ${this.file.summary.package} does not declare`;
    return [
      {
        rule: 'missing-export',
        file: this.file.path,
        line: use.line,
        symbol: label,
        message: `${use.user} uses ${label}, which ${lack} in this commit`,
        identities: [`name ${entry?.path ?? ''} ${label}`, `name ${name}`],
        within: entry ? `import ${entry.path}` : 'syntax',
        certainty: isGenerated || isLoose ? 'doubtful' : 'certain',
        cost: 'build',
        whyUnchecked: `${label} is not in this commit, and may ${isGenerated ? 'be in a generated file that git ignores' : 'come from elsewhere'}`,
        // An ignored file may well use a name that this commit takes away.
        lookedIn: wasThere ? undefined : { folders: folders.map(({ path }) => path), extension: '.go', word: name },
      },
    ];
  }

  /** A name that only some builds declare. That is usual, unless the rest is left unstaged or has just been removed. */
  ofBuilds(use: Use, symbols: readonly GoSymbol[]): Problem[] {
    const [first] = symbols;
    if (!first || symbols.some(({ file }) => !file.constraint || file === this.file)) return [];
    // Which type a member is on may itself depend on the build.
    const { name, kind } = first.declaration;
    if (kind === 'field' || use.chain.includes('=')) return [];
    const isIn = (declared: readonly GoSymbol[], build: Build): boolean =>
      declared.some(({ file }) => holds(file.constraint, build));
    this.builds ??= MAJOR_SYSTEMS.flatMap((os) => buildFor(allOf(this.file.constraint, os)) ?? []);
    const home = this.linker.packages.folder(first.file.folder);
    const tagged = unique(symbols.flatMap(({ file }) => customTagsOf(file.constraint)))
      .map((tag): Build => ({ ...HOST, flipped: [tag] }))
      .filter((build) => [build, HOST_BUILD].every((each) => holds(this.file.constraint, each)));
    // Tests and other packages may never be built with the tag, but the package that has both sides of it is.
    const isKeptUp = ({ flipped: [tag] }: Build): boolean =>
      home.importable.includes(this.file) && home.alternativeBuilds.some(({ flipped }) => flipped[0] === tag);
    return [...this.builds, ...(isIn(symbols, HOST_BUILD) ? tagged : [])]
      .filter((build) => !isIn(symbols, build))
      .map((build) => {
        const wasThere = kind !== 'method' && isIn(this.earlierSymbols(use), build);
        const isHost = build.os === HOST.os && build.flipped.length === 0;
        const isOtherSide = tagged.includes(build);
        const isCertain = isOtherSide ? kind !== 'method' && isKeptUp(build) : wasThere && isHost;
        // A tag of which nothing is left on the other side has been given up.
        const isLikely =
          wasThere &&
          (!isOtherSide ||
            home.importable.some(({ constraint }) => holds(constraint, build) && !holds(constraint, HOST_BUILD)));
        return {
          rule: 'missing-export',
          file: this.file.path,
          line: use.line,
          symbol: name,
          message: `${use.user} uses ${name}, which this commit does not declare for ${describeBuild(build)}`,
          identities: [`name ${name} for ${describeBuild(build)}`],
          within: `name ${lastPart(name)}`,
          certainty: isCertain ? 'certain' : isLikely ? 'likely' : 'doubtful',
          cost: isCertain || isLikely ? 'build' : 'slip',
        };
      });
  }

  private wrongArguments(use: Use, { given, callee }: Extract<Fault, { kind: 'arguments' }>): Problem {
    const { name, parameters = 0, variadic } = callee.declaration;
    const takes = variadic ? `at least ${parameters - 1}` : parameters;
    return {
      rule: 'compiler',
      file: this.file.path,
      line: use.line,
      symbol: name,
      message: `${use.user} calls ${name} with ${plural(given, 'argument')}, but in this commit it takes ${takes}`,
      identities: [`call ${name} ${given}`, `call ${name}`],
      within: `name ${lastPart(name)}`,
      certainty: 'certain',
      cost: 'build',
    };
  }

  /** What the same words meant in the base. */
  private earlierSymbols({ chain }: Use): readonly GoSymbol[] {
    const earlier = this.before.packages.file(this.file.path);
    return (earlier && this.before.names.in(earlier).resolve(chain).symbols) ?? [];
  }
}
