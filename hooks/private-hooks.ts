// Our hooks in a folder under .git. A hook that was already there moves to a "twin" folder beside it, such as
// .git/hooks.before-intact, and ours runs it first. There it keeps its name, and the other files of the old folder are
// linked in, so a hook that uses `basename $0`, `dirname $0` or a relative link still works.
import { mkdirSync, readdirSync, readFileSync, readlinkSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { IntactError } from '../common/errors.ts';
import type { RepoLocation } from '../common/git/run.ts';
import { isExecutable } from '../common/programs.ts';
import type { Change } from './change.ts';
import { exists, isLink, readText, replaceFile } from './files.ts';
import { LEGACY, LEGACY_RUNNER, runsLegacyHook } from './legacy.ts';
import type { Manager } from './managers/manager.ts';
import { HOOKS, type HookName } from './names.ts';
import { removeScript, writeScript } from './own-scripts.ts';
import { hookScript, isOurs } from './script.ts';

const TWIN_SUFFIX = '.before-intact';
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
export function dropOutdatedCopies(folder: string, managers: Manager[]): void {
  const kinds = [runsLegacyHook, ...managers.map((manager) => (script: string) => manager.owns(script))];
  for (const file of HOOKS.map((hook) => join(folder, hook))) {
    if (isKept(file) && kinds.some((isOfKind) => isOfKind(file) && isOfKind(twinOf(file)))) rmSync(twinOf(file));
  }
}

/** Whether our script, as NAME.legacy, calls the script that calls it. Earlier versions could get into that state. */
export function callsItself(folder: string, hook: HookName): boolean {
  const file = join(folder, hook);
  const isGuarded = readText(file + LEGACY)?.includes(LEGACY_RUNNER);
  return runsLegacyHook(file) && isOurs(file + LEGACY) && !isGuarded && isKept(file) && runsLegacyHook(twinOf(file));
}

/** Where our script for the hook belongs. */
export function placeOf(folder: string, hook: HookName): string {
  const file = join(folder, hook);
  return runsLegacyHook(file) && isExecutable(file) ? file + LEGACY : file;
}

export function assertRoomFor(folder: string, hook: HookName): void {
  const [file, twin] = [placeOf(folder, hook), twinOf(join(folder, hook))];
  if (!exists(file) || isOurs(file) || !isKept(join(folder, hook)) || readText(twin) === readText(file)) return;
  if (isLink(file) && isLink(twin) && readlinkSync(file) === readlinkSync(twin)) return;
  throw new IntactError(
    `something replaced intact's ${file}, and the hook from before is still in ${twin}`,
    'Merge the two or delete one, and run `intact init` again.',
  );
}

export function installPrivateHook(repo: RepoLocation, folder: string, hook: HookName): Change[] {
  const [file, place] = [join(folder, hook), placeOf(folder, hook)];
  mkdirSync(folder, { recursive: true });
  if (exists(place) && !isOurs(place)) {
    mkdirSync(folder + TWIN_SUFFIX, { recursive: true });
    renameSync(place, twinOf(file));
  }
  const keeps = isKept(file);
  const changes = writeScript(place, hookScript(repo, hook, keeps ? FIND_EARLIER : undefined));
  if (!keeps && place === file) return changes;
  const note = keeps
    ? `your hook still runs first, from ${basename(folder)}${TWIN_SUFFIX}`
    : 'it runs before unstaged edits are hidden';
  return changes.map((change) => ({ note, ...change }));
}

/** If an earlier version put our script in front of one that runs NAME.legacy, puts ours behind it. */
export function moveBehindLegacyRunner(folder: string, hook: HookName): void {
  const file = join(folder, hook);
  const [twin, legacy] = [twinOf(file), file + LEGACY];
  if (!isOurs(file) || !isKept(file) || !runsLegacyHook(twin) || !isExecutable(twin)) return;
  const runner = readFileSync(twin);
  if (exists(legacy) && !isOurs(legacy)) renameSync(legacy, twin);
  else rmSync(twin);
  renameSync(file, legacy);
  replaceFile(file, runner, 0o755);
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
