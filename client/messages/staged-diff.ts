import { git, splitNul } from '../../common/git/run.ts';
import { plural } from '../../common/text.ts';
import type { Context } from '../context.ts';
import type { GitTarget } from '../git-write.ts';

/** With the instruction, it has to fit into one argument of 128 KiB. */
const MAX_PATCH_BYTES = 48 * 1024;
const MAX_LIST_BYTES = 16 * 1024;
const MAX_FILES_SHOWN = 60;
const MAX_LINES_SHOWN = 5000;
const DIFF = ['diff', '--cached', '--no-color', '--no-ext-diff', '--no-textconv', '--no-relative', '--find-renames'];

interface Stat {
  paths: string[];
  added: number;
  removed: number;
}

/** What is staged, for an agent: every file's counts, and as much of the patch as fits. Empty when nothing is. */
export async function stagedDiff(context: Context, { location, index }: GitTarget): Promise<string> {
  const stats = statsIn(await git(location, [...DIFF, '--numstat', '-z'], { index }));
  if (stats.length === 0) return '';
  const lockfiles = await context.askHere('lockfiles', { paths: stats.flatMap(({ paths }) => paths) });
  const isWorthShowing = ({ paths, added, removed }: Stat): boolean =>
    !paths.some((path) => lockfiles.includes(path) || /\.(min\.\w+|map)$/.test(path)) &&
    added + removed <= MAX_LINES_SHOWN;
  const shown = stats.filter(isWorthShowing).slice(0, MAX_FILES_SHOWN);
  const args = ['--literal-pathspecs', ...DIFF, '--submodule=short', '--', ...shown.flatMap(({ paths }) => paths)];
  const patches = shown.length > 0 ? (await git(location, args, { index })).split(/^(?=diff --git )/m) : [];
  const list = stats.map((stat) => {
    const counts = Number.isNaN(stat.added) ? 'binary' : `+${stat.added} -${stat.removed}`;
    return `${stat.paths.join(' => ')} (${counts}${shown.includes(stat) || counts === 'binary' ? '' : ', not shown'})\n`;
  });
  return `Staged files:\n${cut(list.join(''), MAX_LIST_BYTES)}\n${shareOut(patches).join('')}`;
}

function statsIn(numstat: string): Stat[] {
  const fields = splitNul(numstat).values();
  return Array.from(fields, (field) => {
    const [added, removed, ...name] = field.split('\t');
    // A rename has its two paths in the fields that follow.
    const paths = name.join('') ? [name.join('\t')] : [fields.next().value ?? '', fields.next().value ?? ''];
    return { paths, added: Number(added), removed: Number(removed) };
  });
}

/** Small patches stay whole, and the large ones share what room is left. */
export function shareOut(patches: string[]): string[] {
  const sizes = patches.map((patch) => Buffer.byteLength(patch)).toSorted((a, b) => a - b);
  let room = MAX_PATCH_BYTES;
  for (const [at, size] of sizes.entries()) {
    const share = Math.floor(room / (sizes.length - at));
    if (size > share) return patches.map((patch) => cut(patch, share));
    room -= size;
  }
  return patches;
}

function cut(text: string, bytes: number): string {
  if (Buffer.byteLength(text) <= bytes) return text;
  const start = Buffer.from(text).subarray(0, bytes).toString();
  const kept = start.slice(0, start.lastIndexOf('\n') + 1);
  return `${kept}[${plural(text.slice(kept.length).split('\n').length - 1, 'more line')} not shown]\n`;
}
