import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, messageOf, IntactError } from '../errors.ts';
import { traced } from '../trace.ts';

export interface RepoLocation {
  root: string;
  gitDir: string;
  /** Shared by all linked worktrees. */
  commonDir: string;
  objectFormat: 'sha1' | 'sha256';
}

export interface GitOptions {
  /** An index file other than the ordinary one. */
  index?: string;
  input?: string | Buffer;
  /** Exit codes besides 0 that are answers, not failures. */
  okCodes?: number[];
}

/** The environment without what git hands to a hook, so that nothing of one caller reaches the next. */
export function cleanEnvironment(): NodeJS.ProcessEnv {
  const isPerCall = (name: string): boolean =>
    /^GIT(_|HEAD_)/.test(name) && !/^GIT_(CONFIG_(GLOBAL|SYSTEM|NOSYSTEM)|EXEC_PATH)$/.test(name);
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !isPerCall(name)));
}

/** Starts a git command that only reads. */
export function spawnGit(repo: RepoLocation, args: string[], index?: string): ChildProcessWithoutNullStreams {
  return spawn('git', args, {
    cwd: repo.root,
    windowsHide: true,
    env: {
      ...cleanEnvironment(),
      GIT_DIR: repo.gitDir,
      GIT_WORK_TREE: repo.root,
      GIT_INDEX_FILE: index,
      // Otherwise `status` takes index.lock, and the user's own commands fail.
      GIT_OPTIONAL_LOCKS: '0',
      // A partial clone must not fetch. Older versions of git ignore the first variable, so the second forbids it too.
      GIT_NO_LAZY_FETCH: '1',
      GIT_ALLOW_PROTOCOL: 'none',
    },
  });
}

export async function git(repo: RepoLocation, args: string[], options: GitOptions = {}): Promise<string> {
  try {
    return await traced(`git ${args[0]}`, [], () => outputOf(spawnGit(repo, args, options.index), options));
  } catch (error) {
    if (codeOf(error) !== 'git' || !isPartialClone(repo)) throw error;
    const hint = 'This is a partial clone, and intact fetches nothing. If objects are missing, use a full clone.';
    throw new IntactError(messageOf(error), hint, 'git');
  }
}

/** Git marks each pack that came from a remote which holds the objects that were left out. */
export function isPartialClone({ commonDir }: RepoLocation): boolean {
  const packs = join(commonDir, 'objects/pack');
  return existsSync(packs) && readdirSync(packs).some((name) => name.endsWith('.promisor'));
}

/** Waits for a git process and returns what it printed. */
export function outputOf(child: ChildProcessWithoutNullStreams, options: GitOptions = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => stderr.push(chunk));
    // A git that exits early explains itself through its exit code.
    child.stdin.on('error', () => {}).end(options.input);
    child.on('error', (error) =>
      reject(
        codeOf(error) === 'ENOENT' ? new IntactError('git was not found', 'Install git and put it on PATH.') : error,
      ),
    );
    child.on('close', (code) => {
      if (code === 0 || (code !== null && options.okCodes?.includes(code))) resolve(Buffer.concat(stdout).toString());
      else {
        const cause = Buffer.concat(stderr).toString().trim() || `exit code ${code}`;
        const command = child.spawnargs.slice(1).find((arg) => /^[a-z-]+$/.test(arg) && !arg.startsWith('-'));
        reject(
          new IntactError(`git ${command} failed: ${cause}`, 'Run `git status` to see whether git works here.', 'git'),
        );
      }
    });
  });
}

/** The fields of output that was asked for with -z. */
export function splitNul(output: string): string[] {
  return output.split('\0').slice(0, -1);
}
