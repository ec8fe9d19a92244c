// What an install with a frozen lockfile would refuse. Each manager's rules are in a file of its own.
import { remember } from '../../../../common/collections.ts';
import { ancestorsOf, childOf, folderOf, joinPath, nameOf, relativeTo } from '../../../../common/paths.ts';
import { commandIn } from '../../../../common/terminal-text.ts';
import type { LanguageView } from '../../../graph/language-view.ts';
import type { Problem } from '../../../graph/problem.ts';
import { isInstalled } from '../dialects.ts';
import type { ManifestSummary, WorkspaceSummary } from '../facts/types.ts';
import type { TypeScriptLinker } from '../linker.ts';
import { isListed, lacks, settingsIn, type Difference, type Install, type Outcome } from './install.ts';
import { installsAt, installsOf, memberOf, type Managed } from './locate.ts';

/** Only a refusal blocks by itself. The others block when an unstaged lockfile shows that it was forgotten. */
const RATINGS: Record<'refused' | 'worthAWord' | 'accepted', Pick<Problem, 'certainty' | 'cost'>> = {
  refused: { certainty: 'certain', cost: 'build' },
  worthAWord: { certainty: 'likely', cost: 'harmless' },
  accepted: { certainty: 'certain', cost: 'harmless' },
};

/** For a new dependency of a `file:` folder. pnpm 12 refuses it, and pnpm 10 does not. */
const FOLDER_OUTCOMES: Record<string, Outcome> = { npm: 'suspect', berry: 'suspect', pnpm: 'disputed' };

const refusals = new WeakMap<TypeScriptLinker, Map<string, boolean>>();

/** The problems of a package.json or a pnpm-workspace.yaml. */
export function lockfileProblems(linker: TypeScriptLinker, before: TypeScriptLinker, file: string): Problem[] {
  const folder = folderOf(file);
  const isManifest = nameOf(file) === 'package.json';
  const installs = isManifest ? installsOf(linker, before.view, folder) : installsAt(linker, before.view, folder);
  const found = [
    ...installs.map((install) => ({ install, differences: differencesIn(install, file) })),
    ...(isManifest ? ofLocalFolder(linker, before.view, folder) : []),
  ];
  const lines = linker.view.summary<Pick<ManifestSummary, 'lines'>>(file)?.lines ?? {};
  return found.flatMap(({ install, differences }) =>
    differences
      .filter(({ name }, at) => differences.findIndex((other) => other.name === name) === at)
      .map(({ name, words, outcome: said }): Problem => {
        const isRenewed = install.view.snapshot.get(install.file) !== before.view.snapshot.get(install.file);
        const stamp = (said === 'suspect' || said === 'disputed') && isRenewed ? 'accepted' : said;
        const { rating, remark = '' } = weighed(linker, before, install, stamp);
        const message = `${install.file} ${words}`;
        return {
          rule: 'lockfile',
          file,
          line: Object.hasOwn(lines, name) ? (lines[name] ?? 1) : 1,
          symbol: name,
          message: message + remark,
          // A difference that the install accepted does not excuse one that it refuses.
          identities: [`${message} ${stamp}`, `${install.file} ${name} ${stamp}`],
          ...RATINGS[rating],
          run: commandIn(install.folder, `${install.manager.program} install`),
        };
      }),
  );
}

function differencesIn(install: Managed, file: string): Difference[] {
  const { manager, workspaces, view } = install;
  const owner = nameOf(file) === 'package.json' ? workspaces.packageAt(folderOf(file)) : undefined;
  if (owner?.manifest.syntaxError) return [];
  const ofMember = owner ? manager.ofMember(install, memberOf(install, owner)) : [];
  return [
    ...ofMember.filter(({ name }) => install.workspace !== undefined || !isLinkedByLerna(view, install.folder, name)),
    ...(file === settingsFileOf(install) ? manager.ofSettings(install) : []),
  ];
}

/** The file that answers for the overrides, catalogs and patches, if they are this install's own. */
function settingsFileOf({ view, folder, lock, root, workspaces }: Install): string | undefined {
  const [manifest, workspaceFile] = [childOf(folder, 'package.json'), childOf(folder, 'pnpm-workspace.yaml')];
  if (lock.format !== 'pnpm') return manifest;
  const own = view.summary<WorkspaceSummary>(workspaceFile);
  if (!own) return workspaces.workspaceOf(folder)?.isPnpm ? undefined : manifest;
  if (own.syntaxError || root?.syntaxError) return undefined;
  const hasSettings = [own.overrides, own.catalogs, own.patches].some((table) => Object.keys(table ?? {}).length > 0);
  return hasSettings || !root ? workspaceFile : manifest;
}

/** A folder that is installed through `file:` brings its own dependencies into the lockfile of its user. */
function ofLocalFolder(
  linker: TypeScriptLinker,
  before: LanguageView,
  folder: string,
): { install: Managed; differences: Difference[] }[] {
  const { manifest } = linker.layout.workspaces.packageAt(folder) ?? {};
  if (!manifest) return [];
  const outer = ancestorsOf(folder)
    .slice(1)
    .flatMap((above) => installsAt(linker, before, above));
  return outer.flatMap((install) => {
    const isUsed = Object.values(install.root?.dependencies ?? {}).some(
      (range) =>
        range.startsWith('file:') && joinPath(range.slice('file:'.length)) === relativeTo(install.folder, folder),
    );
    if (!isUsed || install.workspace?.contains(folder)) return [];
    const outcome = FOLDER_OUTCOMES[install.lock.format ?? ''] ?? 'accepted';
    const absent = Object.keys(manifest.dependencies).filter(
      (name) => !manifest.install.kinds[name] && !isListed(install.lock.names, name),
    );
    return { install, differences: absent.map((name) => lacks(name, outcome)) };
  });
}

/** What a difference comes to, given which lockfile the project really uses and how the base fared. */
function weighed(
  linker: TypeScriptLinker,
  before: TypeScriptLinker,
  install: Managed,
  outcome: Outcome,
): { rating: keyof typeof RATINGS; remark?: string } {
  const { view, file, root, manager, folder } = install;
  const isAnothers = root?.install.packageManager?.startsWith(`${manager.program}@`) === false;
  const isSwitchedOff = manager.program === 'npm' && settingsIn(install, '.npmrc').sharesNoLockfile;
  if (outcome === 'accepted' || isAnothers || isSwitchedOff) return { rating: 'accepted' };
  if (outcome === 'unpinned') return { rating: 'worthAWord', remark: ', so each install may take another version' };
  if (outcome === 'disputed')
    return { rating: 'worthAWord', remark: `, which some versions of ${manager.program} refuse` };
  if (linker !== before && isRefused(before, file))
    return { rating: 'worthAWord', remark: ' (it was out of date before this commit)' };
  const rivals = root?.install.packageManager
    ? []
    : installsAt(linker, before.view, folder).filter((other) => other.file !== file);
  const mayBeUnused =
    rivals.some((other) => !isRefused(linker, other.file)) ||
    (manager.program !== 'bun' && view.snapshot.has(childOf(folder, 'bun.lockb')));
  return mayBeUnused ? { rating: 'worthAWord', remark: ' (another lockfile lies beside it)' } : { rating: 'refused' };
}

/** Whether the frozen install fails in a snapshot for certain. It is asked only once a difference has been found. */
function isRefused(linker: TypeScriptLinker, lockfile: string): boolean {
  const { view } = linker;
  const known = remember(refusals, linker, () => new Map<string, boolean>());
  return remember(known, lockfile, () =>
    [...view.snapshot.named('package.json'), childOf(folderOf(lockfile), 'pnpm-workspace.yaml')]
      .filter((file) => !isInstalled(file) && view.snapshot.has(file))
      .some((file) =>
        installsOf(linker, view, folderOf(file)).some(
          (install) =>
            install.file === lockfile && differencesIn(install, file).some(({ outcome }) => outcome === 'refused'),
        ),
      ),
  );
}

/** Without workspaces, Lerna links the repository's own packages itself and keeps them out of lockfiles. */
function isLinkedByLerna(view: LanguageView, folder: string, name: string): boolean {
  return (
    ancestorsOf(folder).some((outer) => view.snapshot.has(childOf(outer, 'lerna.json'))) &&
    view.snapshot.named('package.json').some((path) => view.summary<ManifestSummary>(path)?.name === name)
  );
}
