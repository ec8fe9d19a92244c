import { folderOf, joinPath } from '../../../../common/paths.ts';
import { SAMPLE_PATH, TEST_FOLDER } from '../../../graph/file-kinds.ts';
import { lessSure, type Problem } from '../../../graph/problem.ts';
import type { TypeScriptLinker } from '../linker.ts';

/** Ordinary code has these names too: NestJS has order.input.ts, and many an app keeps its mails in src/templates. */
const AMBIGUOUS_PART = /(?<=(^|\/)src\/(.*\/)?)templates?\/|\.(template|input|output)(?=\.)/g;

const ABSENCE = /non-?exist|not-?exist|no-?such|(^|[/_-])missing([/._-]|$)/i;

/** Whether a test's own words say that it imports what is not there, to see the error. */
export function isMissingOnPurpose(file: string, specifier: string): boolean {
  const isTest = TEST_FOLDER.test(file) || /(^|\/)playgrounds?\/|\.(test|spec)\./.test(file);
  return isTest && ABSENCE.test(specifier.startsWith('.') ? joinPath(folderOf(file), specifier) : specifier);
}

/** Whether it is a test's input whose name says that it does not parse. */
export function isBrokenOnPurpose(file: string): boolean {
  return TEST_FOLDER.test(file) && /(^|\/)((syntax|parse)[-_]?error|invalid-syntax)(\/|\.\w+$)/i.test(file);
}

/** A sample's problems are in doubt, except for a reference that worked until this commit. */
export function allowingForSamples(linker: TypeScriptLinker, path: string, problems: Problem[]): Problem[] {
  if (problems.length === 0 || !isSample(linker, path)) return problems;
  return problems.map((problem) => (problem.workedBefore ? problem : lessSure(problem)));
}

function isSample({ layout }: TypeScriptLinker, path: string): boolean {
  if (!SAMPLE_PATH.test(path)) return false;
  if (TEST_FOLDER.test(path) || SAMPLE_PATH.test(path.replace(AMBIGUOUS_PART, ''))) return true;
  // A project that lists the file has to compile it, unless the project is part of the scaffold itself.
  return layout.projects.listing(path).every((project) => SAMPLE_PATH.test(project.path));
}
