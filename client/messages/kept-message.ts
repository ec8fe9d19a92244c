import { gitWrite, type GitTarget } from '../git-write.ts';

const SCISSORS = /^(\S+) -{24} >8 -{24}$/m;
/** What git picks from when core.commentChar is "auto". */
const AUTOMATIC_MARKS = /^[#;@!$%^&|:](?=\s|$)/;

/** The message that git will keep of a file: without comments, the diff of `commit -v` and spare blank lines. */
export async function keptMessage(target: GitTarget, text: string): Promise<string> {
  // Asked with the user's own environment, which carries `git -c` into a hook.
  const setting = async (name: string): Promise<string> =>
    (await gitWrite(target, ['config', '--default', '', '--get', name])).trim();
  const [cleanup, commentString, commentChar] = await Promise.all(
    ['commit.cleanup', 'core.commentString', 'core.commentChar'].map(setting),
  );
  const scissors = SCISSORS.exec(text);
  const lines = text
    .slice(0, scissors?.index)
    .split('\n')
    .map((line) => line.trimEnd());
  const configured = commentString || commentChar || '#';
  const mark =
    configured === 'auto' ? (scissors?.[1] ?? AUTOMATIC_MARKS.exec(lines.findLast(Boolean) ?? '')?.[0]) : configured;
  // Git tells a hook in this way that no editor was opened, and then it strips no comments.
  const isUnedited = process.env.GIT_EDITOR === ':' && target.index !== undefined;
  const stripsComments = cleanup === 'strip' || ((cleanup || 'default') === 'default' && !isUnedited);
  const kept = stripsComments && mark ? lines.filter((line) => !line.startsWith(mark)) : lines;
  return kept
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .replace(/^\n+|\n+$/g, '');
}
