// Turns what the toolchain said into problems, and keeps what lies with this machine from blocking.
import { remember } from '../../../../common/collections.ts';
import { ancestorsOf, joinPath, leavesRepository } from '../../../../common/paths.ts';
import type { Unchecked } from '../../../../common/reports/check.ts';
import type { CompilerReport } from '../../../graph/language.ts';
import type { Problem } from '../../../graph/problem.ts';
import { describeBuild, isOnByDefault } from '../resolve/constraints.ts';
import type { SourceFile } from '../resolve/folder.ts';
import type { Diagnostic, Outcome } from './listing.ts';
import { NO_CGO, NOT_DOWNLOADED } from './refusals.ts';
import { isHostBuild, missingImports, type Batch, type Unit } from './units.ts';

const UNSEEN = 'unseen';
/** It hides only what is in doubt. A broken draft must not keep the cure of a certain error from being found. */
const BEHIND_ERROR = 'behind an error';
const SYNTAX = /^(syntax error|expected |illegal )/;
const IN_OTHER_CODE = /^(#|found packages |import cycle |expected )/;
const UNPROVIDED =
  /^(?:(?:no required module provides|cannot find module providing) package ([^\s;:]+)|package (\S+) is not in (?:std|GOROOT))/;
const LACKING_NAME =
  /(?:undefined: |undeclared name: |missing method |no field or method |unknown field )(?:\w+\.)?([\p{L}\p{N}_]+)/u;
const LACKS_NAME = /undefined|undeclared name|not declared by package|missing (method|\w+ method)|unknown field/;

export function judge(batch: Batch, unit: Unit, outcome: Outcome, usesCgo: boolean): CompilerReport {
  const problems = new Map<string, Problem>();
  for (const file of unit.asked) {
    const own = outcome.diagnostics.filter(
      (diagnostic) => diagnostic.file === file.path && !isOfStandIn(batch, file, diagnostic),
    );
    // A package and its test variant report the same errors.
    for (const diagnostic of [...own, ...unprovidedImports(batch, file, outcome)]) {
      const doubt = LACKS_NAME.test(diagnostic.message) ? doubtOf(batch, unit, file, diagnostic, usesCgo) : undefined;
      remember(problems, JSON.stringify(diagnostic), (): Problem => ({
        ...problemOf(batch, diagnostic, doubt),
        lookedIn: searchFor(unit, diagnostic),
        ...(diagnostic.absent && { lookedFor: [joinPath(unit.folder, diagnostic.absent.header)] }),
        ...(needsProof(batch, unit, diagnostic) && { certainty: 'doubtful', cost: 'slip' }),
      }));
    }
  }
  // The plainer build has said what could not be checked, and what is in doubt.
  if (batch.isAlternative)
    return { problems: [...problems.values()].filter(({ certainty }) => certainty === 'certain'), unchecked: [] };
  const skipped = unit.asked.filter(({ path }) => !outcome.compiled.has(path));
  const rest = skipping(skipped, obstacleOf(skipped[0], outcome));
  const stoppedEarly = outcome.diagnostics.some(({ message }) => SYNTAX.test(message));
  const isBehindError =
    outcome.diagnostics.some((diagnostic) => !needsProof(batch, unit, diagnostic)) ||
    outcome.obstacles.some((text) => IN_OTHER_CODE.test(text) || UNPROVIDED.test(text));
  const placeholders = isBehindError ? notCompiled(stoppedEarly ? unit.asked : skipped, [BEHIND_ERROR]) : rest.problems;
  return { problems: [...problems.values(), ...placeholders], unchecked: rest.unchecked };
}

/** Why files were not compiled. */
export type Obstacle = Omit<Unchecked, 'file'>;

export function skipping(files: readonly { path: string }[], { reason, kind }: Obstacle): CompilerReport {
  return {
    problems: notCompiled(files, [UNSEEN, BEHIND_ERROR]),
    unchecked: files.slice(0, 1).map(({ path }) => ({ file: path, reason: `types: ${reason}`, ...(kind && { kind }) })),
  };
}

/** A silent problem for each file that was not compiled. Without it, an edit that stops the compiler early would look like a cure. */
function notCompiled(files: readonly { path: string }[], identities: string[]): Problem[] {
  return files.map(({ path }) => ({
    rule: 'compiler',
    file: path,
    line: 1,
    message: 'was not compiled',
    identities,
    certainty: 'unprovable',
    cost: 'slip',
  }));
}

function problemOf({ build }: Batch, { file, line, message: text }: Diagnostic, doubt: string | undefined): Problem {
  const [first = '', ...details] = text.split(/\n\s*/);
  const words = details.length > 0 ? `${first.replace(/:$/, '')}: ${details.join(', ')}` : first;
  const message = isHostBuild(build) ? words : `${words} (for ${describeBuild(build)})`;
  return {
    rule: SYNTAX.test(first) ? 'syntax' : 'compiler',
    file,
    line,
    message,
    identities: [message, first],
    within: doubt ? BEHIND_ERROR : UNSEEN,
    certainty: doubt ? 'doubtful' : 'certain',
    cost: 'build',
    whyUnchecked: doubt && `types: ${doubt}`,
  };
}

/** An empty package stands in for one that is missing. The graph reports the import, and its uses add nothing. */
function isOfStandIn(batch: Batch, file: SourceFile, { line, message }: Diagnostic): boolean {
  return missingImports(batch, file).some(
    (missing) =>
      missing.line === line ||
      message.startsWith(`undefined: ${missing.qualifier}.`) ||
      message.endsWith(`not declared by package ${missing.name}`),
  );
}

/** A header may be the system's, unless it is named in quotes and nothing brings a library into the package. */
function needsProof({ packages, build }: Batch, { folder }: Unit, diagnostic: Diagnostic): boolean {
  const { absent, message } = diagnostic;
  // Under a tag, the import of a program only pins its version.
  if (build.flipped.length > 0 && message.includes('is a program')) return true;
  if (!absent) return diagnostic.needsProof === true;
  const path = joinPath(folder, absent.header);
  const isOutOfSight =
    packages.view.isIgnored(path) ||
    leavesRepository(path) ||
    ancestorsOf(path).some((above) => packages.view.snapshot.has(above));
  return (
    !absent.isQuoted ||
    isOutOfSight ||
    diagnostic.needsProof === true ||
    packages.folder(folder).files.some(({ summary }) => summary.hasCgoFlags)
  );
}

function searchFor({ folder, imported }: Unit, { message }: Diagnostic): Problem['lookedIn'] {
  const word = LACKING_NAME.exec(message)?.[1];
  return word === undefined ? undefined : { folders: [folder, ...imported], extension: '.go', word };
}

/** The toolchain names one importer of a missing package, but all have the fault. */
function unprovidedImports({ packages, setting, build }: Batch, file: SourceFile, outcome: Outcome): Diagnostic[] {
  if (build.flipped.length > 0) return [];
  const paths = outcome.obstacles.flatMap((text) => UNPROVIDED.exec(text)?.slice(1) ?? []);
  return file.summary.imports
    .filter(({ path }) => paths.includes(path))
    .filter(({ path }) => ['standard', 'required', 'unprovided'].includes(packages.target(setting, path).kind))
    .map(({ path, line }) => ({
      file: file.path,
      line,
      message: `imports "${path}", which neither Go nor a module that this commit requires provides`,
    }));
}

/** Why a name may be missing here only. */
function doubtOf(
  batch: Batch,
  unit: Unit,
  file: SourceFile,
  { message }: Diagnostic,
  usesCgo: boolean,
): string | undefined {
  const { packages, setting, build } = batch;
  const folders = [unit.folder, ...unit.imported].map((path) => packages.folder(path));
  if (folders.some(({ path }) => packages.mayBeGenerated(path)))
    return 'it uses names that may be in generated files, which git ignores';
  if (missingImports(batch, file).length > 0)
    return 'it uses names that may be in a package that is not in this commit';
  const [, qualifier, name = ''] = /^(?:undefined|undeclared name): (\w+\.)?(\w+)/.exec(message) ?? [];
  const isOutside = (path: string): boolean => packages.target(setting, path).kind === 'required';
  const mayNeedCgo =
    folders.some(({ files }) => files.some((other) => other.usesCgo)) ||
    (qualifier !== undefined && file.summary.imports.some(({ path }) => isOutside(path)));
  if (!usesCgo && mayNeedCgo) return 'it uses names that may need cgo, which cannot run here';
  const homes = qualifier ? folders : folders.slice(0, 1);
  const isInOtherBuild = homes.some((folder) =>
    folder.named(name).some((symbol) => symbol.file.constraint && !symbol.file.isStandalone && !symbol.file.isTest),
  );
  const isGuess = build.flipped.some((tag) => !isOnByDefault(tag)) || !file.constraint;
  return isInOtherBuild && isGuess ? `it uses names that are not declared for ${describeBuild(build)}` : undefined;
}

function obstacleOf(file: SourceFile | undefined, { obstacles }: Outcome): Obstacle {
  const [first] = obstacles;
  if (obstacles.some((text) => NOT_DOWNLOADED.test(text)))
    return {
      reason: 'a module that it needs is not downloaded, or not in go.sum (run: go mod download)',
    };
  if (first === NO_CGO) return { reason: NO_CGO };
  if (first === undefined || first.startsWith('build constraints exclude'))
    return file?.usesCgo ? { reason: 'cgo cannot run here' } : { reason: 'its build constraints leave it out here' };
  if (UNPROVIDED.test(first)) return { reason: 'a package that it needs is not in this commit' };
  if (first.startsWith('#')) return { reason: `${first.slice(2).split(/\n| \[/, 1)[0]} does not compile here` };
  const [reason = ''] = first
    .replace(/^go: /, '')
    .replace(/:\n\s*/, ': ')
    .split('\n', 1);
  return { reason };
}
