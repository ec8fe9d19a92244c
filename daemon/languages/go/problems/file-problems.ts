// What is wrong with a file as a whole, and with the other files that it takes in.
import { ancestorsOf, joinPath } from '../../../../common/paths.ts';
import { TOP_LEVEL } from '../../../graph/language.ts';
import type { Problem } from '../../../graph/problem.ts';
import type { GoLinker } from '../linker.ts';
import { buildFor, holds, MAJOR_SYSTEMS } from '../resolve/constraints.ts';
import { embeddedFiles, embedRoot, sampleOf } from '../resolve/embeds.ts';
import type { Folder, SourceFile } from '../resolve/folder.ts';
import { ownerOf } from '../resolve/names.ts';

const BUILD_OUTPUT = /(^|[/:])(dist|build|out)(\/|$)/;

export function fileProblems(linker: GoLinker, before: GoLinker, file: SourceFile): Problem[] {
  const { path, summary } = file;
  const problems = [...embedProblems(linker, before, file), ...includeProblems(linker, file)];
  if (summary.syntaxError) {
    const { line, message, isCertain } = summary.syntaxError;
    problems.push({
      rule: 'syntax',
      file: path,
      line,
      message: `does not parse: ${message}`,
      identities: ['syntax'],
      certainty: isCertain ? 'certain' : 'doubtful',
      cost: 'build',
      whyUnchecked: `line ${line} has syntax that only the Go toolchain can judge`,
    });
  } else if (linker.packages.modules.around(file.folder))
    problems.push(...clashes(linker, file), ...missingMain(linker, before, file));
  if (!linker.packages.modules.around(file.folder)) {
    const wasInModule = before.view.snapshot.has(path) && before.packages.modules.around(file.folder);
    problems.push({
      rule: 'config',
      file: path,
      line: summary.packageLine,
      message: 'belongs to no module: this commit has no go.mod for it',
      identities: ['no module'],
      certainty: wasInModule ? 'likely' : 'doubtful',
      cost: wasInModule ? 'build' : 'slip',
    });
  }
  return problems;
}

function embedProblems({ view }: GoLinker, before: GoLinker, { path, folder, summary }: SourceFile): Problem[] {
  const unmatched = summary.embeds?.filter(([pattern]) => embeddedFiles(view.snapshot, folder, pattern).length === 0);
  return (unmatched ?? []).map(([pattern, line]) => {
    const sample = sampleOf(folder, pattern);
    const isIgnoredPath = view.isIgnored(sample) || view.isIgnored(`${sample}/x`);
    const isOutput = BUILD_OUTPUT.test(pattern) && embeddedFiles(before.view.snapshot, folder, pattern).length === 0;
    const isInSubmodule = ancestorsOf(embedRoot(folder, pattern)).some((above) => view.snapshot.has(above));
    return {
      rule: 'missing-file',
      file: path,
      line,
      message: `embeds ${pattern}, which matches no file in this commit`,
      identities: [`embed ${pattern}`],
      certainty: isIgnoredPath || isOutput || isInSubmodule ? 'doubtful' : 'certain',
      cost: isInSubmodule ? 'slip' : 'build',
      whyUnchecked: `${pattern} is not in this commit, and seems to be generated`,
      lookedFor: [sample],
      lookedIn: { folders: [embedRoot(folder, pattern)], extension: /\*(\.\w+)$/.exec(pattern)?.[1] ?? '' },
      lacksGeneratedFile: isOutput,
    };
  });
}

/** A header may also come from the system, so only an unstaged file proves that it is missing. */
function includeProblems({ view }: GoLinker, { path, folder, summary }: SourceFile): Problem[] {
  const absent = summary.includes?.filter(([header]) => !view.snapshot.has(joinPath(folder, header)));
  return (absent ?? []).map(([header, line]) => ({
    rule: 'missing-file',
    file: path,
    line,
    message: `includes ${header}, which is not in this commit`,
    identities: [`include ${header}`],
    certainty: 'doubtful',
    cost: 'slip',
  }));
}

/** Only Go's linker minds this, and a plugin needs no `main`. */
function missingMain({ packages }: GoLinker, before: GoLinker, file: SourceFile): Problem[] {
  const folder = packages.folder(file.folder);
  const hasMain = (where: Folder): boolean =>
    where.named('main').some((symbol) => where.importable.includes(symbol.file));
  if (file.summary.package !== 'main' || !folder.importable.includes(file)) return [];
  if (hasMain(folder) || folder.mayHide('main')) return [];
  const wasThere = hasMain(before.packages.folder(file.folder));
  return [
    {
      rule: 'missing-export',
      file: file.path,
      line: file.summary.packageLine,
      symbol: 'main',
      message: 'is part of a program that has no function main in this commit',
      identities: ['no main'],
      certainty: wasThere ? 'certain' : 'unknown',
      cost: wasThere ? 'build' : 'slip',
    },
  ];
}

/** Like the compiler, it blames the later of two files that cannot both be right. */
function clashes({ packages }: GoLinker, file: SourceFile): Problem[] {
  const folder = packages.folder(file.folder);
  const { path, summary } = file;
  const earlier = new Set(
    folder.files.filter(
      (other) => (other.isTest === file.isTest ? other.path < path : file.isTest) && areBuiltTogether(file, other),
    ),
  );
  const nameOfPackage = ({ isTest, summary: { package: name } }: SourceFile): string =>
    isTest ? name.replace(/_test$/, '') : name;

  const first = [...folder.importable, ...folder.files].find((other) => other.summary.package && earlier.has(other));
  if (first && nameOfPackage(first) !== nameOfPackage(file) && first.summary.package !== summary.package) {
    const message = `is in package ${summary.package}, but ${first.path} is in package ${first.summary.package}`;
    return [
      {
        rule: 'compiler',
        file: path,
        line: summary.packageLine,
        message,
        identities: ['package'],
        certainty: 'certain',
        cost: 'build',
      },
    ];
  }
  const twinOf = (name: string): SourceFile | undefined =>
    folder.named(name).find((twin) => twin.file.summary.package === summary.package && earlier.has(twin.file))?.file;
  return folder.declarationsOf(file).flatMap((declaration): Problem[] => {
    const { name, line } = declaration;
    const twin = name === TOP_LEVEL ? undefined : twinOf(name);
    const owner = ownerOf({ file, declaration });
    if (!twin || (owner !== name && twinOf(owner))) return [];
    const message = `declares ${name}, which ${twin.path} declares too in this commit`;
    return [
      {
        rule: 'compiler',
        file: path,
        line,
        symbol: name,
        message,
        identities: [`twice ${name}`],
        certainty: 'certain',
        cost: 'build',
      },
    ];
  });
}

/** Tags that are never set together are nobody's mistake, so only the plainest build of either file counts. */
function areBuiltTogether(a: SourceFile, b: SourceFile): boolean {
  if (a.isStandalone || b.isStandalone) return false;
  return [buildFor(a.constraint), buildFor(b.constraint)].some(
    (build) => build && MAJOR_SYSTEMS.includes(build.os) && holds(a.constraint, build) && holds(b.constraint, build),
  );
}
