import { git, splitNul, type RepoLocation } from '../../common/git/run.ts';

/** The text files of the working tree, untracked ones included, that hold one of the words in any case. */
export async function filesWithAny(location: RepoLocation, words: readonly string[]): Promise<string[]> {
  const args = ['grep', '--untracked', '--no-recurse-submodules', '--no-color', '-lzIiF', '-f', '-'];
  return splitNul(await git(location, args, { input: `${words.join('\n')}\n`, okCodes: [1] }));
}
