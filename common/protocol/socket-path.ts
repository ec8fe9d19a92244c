// hooks/socket.pl works out the same path, without starting Node.
import { lstatSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { buildId } from '../build.ts';
import { IntactError } from '../errors.ts';

/** Node cuts a longer path short and reports success. macOS has the lowest limit, and the daemon adds a suffix. */
const MAX_PATH_BYTES = 90;

/** The socket of the daemon for this working tree and this build, in a folder that only the user can enter. */
export function socketPathOf(root: string): string {
  const name = shortHash(`${buildId}\n${root}`);
  // Pipes share one namespace among all users.
  if (process.platform === 'win32') return `\\\\.\\pipe\\intact-${shortHash(homedir())}-${name}`;
  const { INTACT_SOCKET_DIR: chosen, TMPDIR } = process.env;
  // /tmp comes first because it is the same for a terminal, an editor and a GUI client.
  const parents = chosen ? [chosen] : ['/tmp', ...(TMPDIR ? [TMPDIR] : [])];
  const complaints: string[] = [];
  for (const parent of parents) {
    const folder = join(parent, `intact-${process.getuid?.()}`);
    const path = join(folder, `${name}.sock`);
    const complaint = Buffer.byteLength(path) > MAX_PATH_BYTES ? 'is too long a path for a socket' : claim(folder);
    if (!complaint) return path;
    complaints.push(`${folder} ${complaint}`);
  }
  throw new IntactError(
    `no safe place for the socket: ${complaints.join('; ')}`,
    'Set INTACT_SOCKET_DIR to a short path of your own.',
  );
}

/** Makes the folder if need be, and says what is wrong with it. */
function claim(folder: string): string | undefined {
  try {
    mkdirSync(folder, { mode: 0o700, recursive: true });
    const stats = lstatSync(folder);
    if (!stats.isDirectory() || stats.uid !== process.getuid?.()) return 'belongs to someone else';
    return stats.mode & 0o077 ? 'is open to other users' : undefined;
  } catch {
    return 'cannot be made';
  }
}

/** FNV-1a from two starting values: simple enough for core-only Perl. */
function shortHash(text: string): string {
  const bytes = Buffer.from(text);
  const fnv = (start: number): number => bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 16777619), start) >>> 0;
  return [2166136261, 84696351].map((start) => fnv(start).toString(16).padStart(8, '0')).join('');
}
