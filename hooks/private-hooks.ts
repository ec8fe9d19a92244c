// Hooks in a folder under .git. One that was there moves to a twin folder beside it, under its own name and among
// links to its neighbours, so that `basename $0`, `dirname $0` and relative links mean what they did.
import { mkdirSync, readdirSync, readlinkSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { IntactError } from '../common/errors.ts';
import type { RepoLocation } from '../common/git/run.ts';
import type { Change } from './change.ts';
import { exists, isLink, readText } from './files.ts';
import { HOOKS, type HookName } from './names.ts';
import { removeScript, writeScript } from './own-scripts.ts';
import { hookScript, isOurs } from './script.ts';

const TWIN_SUFFIX = '.before-intact';
const LEGACY = '.legacy';
/** What pre-commit.com and lefthook rename a hook to. */
const SET_ASIDE_SUFFIXES = [LEGACY, '.old'];

const FIND_EARLIER = `# The hook that was here runs first, from a folder that mirrors this one.
name=\${0##*/} folder=\${0%/*}
folder=\${folder%/}
for file in "$folder"/* "$folder"/.[!.]*; do
  twin=$folder${TWIN_SUFFIX}/\${file##*/}
  case $file in *.sample) continue ;; esac
  if [ ! -e "$file" ] || [ -e "$twin" ] || [ -L "$twin" ]; then continue; fi
  if [ -L "$file" ] && [ "$file" -ef "$0" ]; then cp -P "$file" "$twin"
  else ln -s "../\${folder##*/}/\${file##*/}" "$twin"; fi
done
earlier=$folder${TWIN_SUFFIX}/\${name%%.*}
`;

/** The script in `folder` that is not ours: the hook itself, or the one that ours runs first. */
export function foreignHook(folder: string, hook: HookName): string {
  const file = join(folder, hook);
  return isOurs(file) && isKept(file) ? twinOf(file) : file;
}

/** Once a manager has written its script anew, the one that we kept is only an older copy. */
export function dropOutdatedCopies(folder: string, isGenerated: (script: string) => boolean): void {
  for (const file of HOOKS.map((hook) => join(folder, hook))) {
    if (isKept(file) && isGenerated(file) && isGenerated(twinOf(file))) rmSync(twinOf(file));
  }
}

export function assertRoomFor(folder: string, hook: HookName): void {
  const file = join(folder, hook);
  if (!exists(file) || isOurs(file) || !isKept(file) || readText(twinOf(file)) === readText(file)) return;
  if (isLink(file) && isLink(twinOf(file)) && readlinkSync(file) === readlinkSync(twinOf(file))) return;
  throw new IntactError(
    `something replaced intact's ${file}, and the hook from before is still in ${twinOf(file)}`,
    'Merge the two or delete one, and run `intact init` again.',
  );
}

export function installPrivateHook(repo: RepoLocation, folder: string, hook: HookName): Change[] {
  const file = join(folder, hook);
  mkdirSync(folder, { recursive: true });
  if (exists(file) && !isOurs(file)) {
    mkdirSync(folder + TWIN_SUFFIX, { recursive: true });
    renameSync(file, twinOf(file));
  }
  const keeps = isKept(file);
  const changes = writeScript(file, hookScript(repo, hook, keeps ? FIND_EARLIER : undefined));
  const note = `your hook still runs first, from ${basename(folder)}${TWIN_SUFFIX}`;
  return changes.map((change) => (keeps ? { note, ...change } : change));
}

/** Whether pre-commit.com's script for the hook is in place, and the one that it runs first is ours to write. */
export function hasLegacySlot(folder: string, hook: HookName): boolean {
  const file = join(folder, hook);
  return !isOurs(file) && (isOurs(file + LEGACY) || !exists(file + LEGACY));
}

export function installLegacyHook(repo: RepoLocation, folder: string, hook: HookName): Change[] {
  const file = join(folder, hook);
  const keeps = isOurs(file + LEGACY) && isKept(file);
  const changes = writeScript(file + LEGACY, hookScript(repo, hook, keeps ? FIND_EARLIER : undefined));
  return changes.map((change) => ({ note: 'it runs before unstaged edits are hidden', ...change }));
}

export function removePrivateHooks(folder: string, hooks: readonly HookName[] = HOOKS): Change[] {
  const changes = hooks.flatMap((hook) => removeHook(join(folder, hook)));
  const twins = folder + TWIN_SUFFIX;
  if (exists(twins) && !HOOKS.some((hook) => isOurs(join(folder, hook)) && isKept(join(folder, hook)))) {
    for (const name of readdirSync(twins)) if (isMirror(join(folder, name))) rmSync(join(twins, name));
    if (readdirSync(twins).length === 0) rmdirSync(twins);
  }
  return changes;
}

function removeHook(file: string): Change[] {
  const ours = [file, ...SET_ASIDE_SUFFIXES.map((suffix) => file + suffix)].filter(isOurs);
  const removed = ours.flatMap((script) => removeScript(script, { needsPlace: isKept(file) }));
  if (!isKept(file)) return removed;

  const place = ours[0] ?? file;
  if (!exists(place)) {
    renameSync(twinOf(file), place);
    return [{ action: 'restored', file: place, shared: false }, ...removed.slice(1)];
  }
  if (readText(twinOf(file)) !== readText(file)) {
    return [{ action: 'left', file: twinOf(file), shared: false, note: 'another hook has taken its place' }];
  }
  rmSync(twinOf(file));
  return [];
}

function twinOf(file: string): string {
  return join(dirname(file) + TWIN_SUFFIX, basename(file));
}

function isKept(file: string): boolean {
  return exists(twinOf(file)) && !isMirror(file);
}

/** Whether the twin of `file` is only a link that the script made. */
function isMirror(file: string): boolean {
  if (!isLink(twinOf(file))) return false;
  const target = readlinkSync(twinOf(file));
  return (
    target === `../${basename(dirname(file))}/${basename(file)}` || (isLink(file) && readlinkSync(file) === target)
  );
}
