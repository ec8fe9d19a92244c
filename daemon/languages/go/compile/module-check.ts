// Asks the toolchain whether it accepts a module's go.mod, with the go.work and the vendor folder that go with it.
import { commandIn } from '../../../../common/terminal-text.ts';
import type { Problem } from '../../../graph/problem.ts';
import { isTestInput } from '../dialects.ts';
import type { GoLinker } from '../linker.ts';
import { moduleProblems } from '../problems/module-problems.ts';
import { HOST_BUILD } from '../resolve/constraints.ts';
import type { Module, Setting } from '../resolve/modules.ts';
import type { Packages } from '../resolve/packages.ts';
import { isFault } from './refusals.ts';
import { moduleFilesOf, type Batch, type Unit } from './units.ts';

/** What to load, so that the toolchain reads each module file that a build would. Nothing is compiled. */
export interface ModuleProbe {
  batch: Batch;
  /** One imported package of each requirement. Go reads a requirement's go.mod only when a package of it is loaded. */
  importPaths: string[];
}

/** Undefined where the toolchain could add nothing: the graph has found a fault, or part of the module is elsewhere. */
export function probeOf(linker: GoLinker, module: Module): ModuleProbe | undefined {
  const { packages } = linker;
  const setting = packages.modules.settingOf(module);
  const files = [module.file, ...(setting.workFile ? [setting.workFile] : [])];
  const isRefused = files.some((file) =>
    moduleProblems(linker, linker, file).some(({ certainty }) => certainty === 'certain'),
  );
  const isTemplate = /[{$<]/.test(module.path) || module.summary.unknown?.[0].startsWith('{') === true;
  const isSample = isTemplate || isTestInput(module.file);
  // An empty go.mod is a common way to keep a folder out of the module around it.
  if (isRefused || isSample || setting.isIncomplete || !module.path) return undefined;
  const importPaths = importsOfRequirements(packages, setting);
  const units = importPaths
    .flatMap((path) => packages.foldersFor(setting, path))
    .map((folder): Unit => ({ folder, asked: [], tests: [], imported: new Set(), key: folder }));
  const moduleFiles = moduleFilesOf(packages, setting);
  return { batch: { packages, setting, build: HOST_BUILD, moduleFiles, units }, importPaths };
}

export function keyOfProbe({ batch: { packages, setting, moduleFiles }, importPaths }: ModuleProbe): string {
  const entries = moduleFiles.map((path) => `${path} ${packages.view.snapshot.get(path)}`);
  return [setting.main.file, ...entries, ...importPaths].join('\0');
}

/** `refusal` is what the toolchain said when it would load nothing at all. */
export function problemsOfRefusal({ main }: Setting, refusal: string): Problem[] {
  if (!refusal || !isFault(refusal)) return [];
  const [first = '', detail = ''] = refusal.replace(/^go: /, '').split(/\n\s*/);
  const words = (first.endsWith(':') ? `${first} ${detail}` : first).replace(/; to update it:.*/, '');
  const line = /(?:^|\s)go\.mod:(\d+)/.exec(words)?.[1] ?? 1;
  const message = `Go refuses this module: ${words.replace(/(?<=go\.(?:mod|work)):\d+(:\d+)?/g, '')}`;
  const advice = /\bgo (mod tidy|work use|(?:mod|work) vendor)\b/.exec(refusal)?.[0];
  return [
    {
      rule: 'config',
      file: main.file,
      line: Number(line),
      message,
      identities: [message, 'refused module'],
      certainty: 'certain',
      cost: 'build',
      run: advice && commandIn(main.folder, advice),
    },
  ];
}

function importsOfRequirements(packages: Packages, setting: Setting): string[] {
  const { requires } = setting.main.summary;
  const found = new Map<string, string>();
  for (const path of requires.length > 0 ? packages.view.snapshot.filesUnder(setting.main.folder) : []) {
    const file = path.endsWith('.go') ? packages.file(path) : undefined;
    if (!file || !packages.isBuilt(file) || packages.settingOf(file.folder) !== setting) continue;
    for (const { path: imported } of file.summary.imports) {
      const module = packages.modules.providersOf(setting, imported)[0]?.requirement?.path;
      if (module !== undefined && imported <= (found.get(module) ?? imported)) found.set(module, imported);
    }
  }
  // A path that starts with a dash would be taken for a flag, and one with dots for a pattern.
  return [...found.values()].filter((path) => /^\w/.test(path) && !path.includes('...')).toSorted();
}
