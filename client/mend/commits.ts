import { spawn } from 'node:child_process';
import { git, outputOf, spawnGit, type RepoLocation } from '../../common/git/run.ts';
import { IntactError, messageOf } from '../../common/errors.ts';
import { writingOptions } from '../git-write.ts';

/** These headers are replaced, or vouch for bytes that change. */
const OUTDATED_HEADER = /^(tree|parent|gpgsig|gpgsig-sha256) /;

export async function isSetToSign(location: RepoLocation): Promise<boolean> {
  const answer = await runAsUser(location, ['config', '--type=bool', '--default=false', 'commit.gpgSign']);
  return answer === 'true';
}

/** Writes a commit that is `original` byte for byte, but for its tree, its parent and its signature. */
export async function copyCommit(
  location: RepoLocation,
  original: string,
  tree: string,
  parent: string | undefined,
): Promise<string> {
  const { headers, message } = await readCommit(location, original);
  const kept = headers.filter((header) => !OUTDATED_HEADER.test(header));
  const text = [`tree ${tree}`, ...(parent ? [`parent ${parent}`] : []), ...kept].join('\n') + message;
  return runAsUser(location, ['hash-object', '-w', '-t', 'commit', '--stdin'], Buffer.from(text, 'latin1'));
}

/** The same through `git commit-tree`, which alone knows how to sign. Whoever signs becomes the committer. */
export async function signCommit(
  location: RepoLocation,
  original: string,
  tree: string,
  parent: string | undefined,
): Promise<string> {
  const format = '--format=%an%x00%ae%x00%ad%x00%cd%x00%B%x00';
  const fields = await git(location, ['rev-list', '-1', '--encoding=UTF-8', '--date=raw', format, original, '--']);
  const [name, email, authored, committed, message] = fields.slice(fields.indexOf('\n') + 1).split('\0');
  const identity = {
    GIT_AUTHOR_NAME: name,
    GIT_AUTHOR_EMAIL: email,
    GIT_AUTHOR_DATE: `@${authored}`,
    GIT_COMMITTER_DATE: `@${committed}`,
  };
  const args = ['-c', 'i18n.commitEncoding=UTF-8', 'commit-tree', '-S', ...(parent ? ['-p', parent] : []), tree];
  return runAsUser(location, args, message, identity).catch((error: unknown) => {
    const hint = 'Nothing was changed. Git is set to sign, so see that `git commit` can.';
    throw new IntactError(`cannot sign a mended commit: ${messageOf(error)}`, hint);
  });
}

/** Each character stands for one byte, since a commit may be in any encoding. `message` starts with the blank line. */
async function readCommit(location: RepoLocation, commit: string): Promise<{ headers: string[]; message: string }> {
  const child = spawnGit(location, ['cat-file', 'commit', commit]);
  const chunks: Buffer[] = [];
  child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
  await outputOf(child);
  const text = Buffer.concat(chunks).toString('latin1');
  const end = text.search(/\n(\n|$)/);
  // A line that starts with a space continues the header above it.
  return { headers: text.slice(0, end).split(/\n(?! )/), message: text.slice(end) };
}

async function runAsUser(
  location: RepoLocation,
  args: string[],
  input?: string | Buffer,
  more: NodeJS.ProcessEnv = {},
): Promise<string> {
  return (await outputOf(spawn('git', args, writingOptions({ location, index: undefined }, more)), { input })).trim();
}
