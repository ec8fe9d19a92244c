import { ancestorsOf, childOf, folderOf } from '../../../../common/paths.ts';
import type { Problem } from '../../../graph/problem.ts';
import { usesVue3 } from '../components.ts';
import { dialectOf } from '../dialects.ts';
import type { ScriptSummary } from '../facts/types.ts';
import type { TypeScriptLinker } from '../linker.ts';
import { isBrokenOnPurpose } from './samples.ts';

/** Packages that let JavaScript have syntax that TypeScript's parser does not know. */
const MORE_SYNTAX =
  /^(react-native|flow-bin|@babel\/preset-flow|@babel\/plugin-(proposal|syntax)-.*|babel-preset-stage-\d)$/;

export function syntaxProblems(linker: TypeScriptLinker, file: string): Problem[] {
  const error = linker.view.summary<Pick<ScriptSummary, 'syntaxError'>>(file)?.syntaxError;
  if (!error) return [];
  const isUnsure =
    error.doubtful ?? (!error.isConflict && (isBrokenOnPurpose(file) || mayHaveMoreSyntax(linker, file)));
  return [
    {
      rule: 'syntax',
      file,
      line: error.line,
      message: `does not parse: ${error.message}`,
      identities: ['syntax'],
      certainty: isUnsure
        ? 'unknown'
        : error.isTolerated || (error.passesVue2 && !usesVue3(linker.layout, file))
          ? 'likely'
          : 'certain',
      cost: 'build',
    },
  ];
}

function mayHaveMoreSyntax({ view, layout }: TypeScriptLinker, file: string): boolean {
  if (dialectOf(file) !== 'js') return false;
  const folder = folderOf(file);
  return (
    ancestorsOf(folder).some((outer) => view.snapshot.has(childOf(outer, '.flowconfig'))) ||
    layout.workspaces
      .around(folder)
      .some(({ manifest }) => Object.keys(manifest.dependencies).some((name) => MORE_SYNTAX.test(name)))
  );
}
