import { groupBy } from '../../common/collections.ts';
import { shellQuote } from '../../common/terminal-text.ts';
import { plural } from '../../common/text.ts';
import type { Change } from '../graph/change.ts';
import { SAMPLE_PATH, TEST_FOLDER } from '../graph/file-kinds.ts';
import type { CommitSnapshots } from './comparison.ts';
import type { NewProblem } from './policy.ts';

const INSTALL_FOLDER = /^(?:.*?\/)??node_modules(?=\/|$)/;

/** One problem for each `node_modules` that the change begins to track. Tests may have one as a fixture. */
export function addedInstallFolders(
  { candidate, paths }: Change,
  { base, otherParents = [] }: CommitSnapshots,
): NewProblem[] {
  const added = paths.filter((path) => path.includes('node_modules') && candidate.snapshot.has(path));
  return [...groupBy(added, (path) => INSTALL_FOLDER.exec(path)?.[0])].flatMap(([folder, files]): NewProblem[] => {
    if (
      folder === undefined ||
      [base, ...otherParents].some((parent) => parent.has(folder) || parent.hasFolder(folder))
    )
      return [];
    if (SAMPLE_PATH.test(folder) || TEST_FOLDER.test(folder)) return [];
    return [
      {
        rule: 'installed-packages',
        file: folder,
        line: 1,
        message: `adds ${plural(files.length, 'file')} of installed packages; unstage the folder and list it in .gitignore`,
        run: `git --literal-pathspecs reset -q -- ${shellQuote(folder)}`,
        identities: [`installed ${folder}`],
        certainty: 'certain',
        cost: 'link',
        source: 'graph',
        proof: 'none',
      },
    ];
  });
}
