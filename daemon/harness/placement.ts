import { isRecord } from '../../common/collections.ts';
import { isSymlink } from '../../common/git/entry.ts';
import type { InstructionKind } from '../../common/instructions/kinds.ts';
import { pathMatcher } from '../../common/path-matcher.ts';
import { ancestorsOf, childOf, folderOf, isInside, joinPath, nameOf } from '../../common/paths.ts';
import type { Placement } from '../../common/reports/harness.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { readObject, type ReadText } from './files.ts';

type FolderKind = Exclude<InstructionKind, 'guide'>;

/** Where runtimes look, the most widely read first. */
export const RUNTIME_FOLDERS: Record<FolderKind, [string, ...string[]]> = {
  scoped: ['.github/instructions'],
  agent: ['.github/agents', '.claude/agents'],
  prompt: ['.github/prompts'],
  skill: [
    '.github/skills',
    '.claude/skills',
    '.agents/skills',
    '.codex/skills',
    '.cursor/skills',
    '.gemini/skills',
    '.opencode/skills',
  ],
};

const EDITOR_SETTINGS: Record<FolderKind, string> = {
  scoped: 'chat.instructionsFilesLocations',
  agent: 'chat.agentFilesLocations',
  prompt: 'chat.promptFilesLocations',
  skill: 'chat.agentSkillsLocations',
};

const PLUGIN_MANIFESTS = [
  '.claude-plugin/plugin.json',
  '.claude-plugin/marketplace.json',
  '.github/plugin/plugin.json',
  'plugin.json',
];

/** A file below another skill's folder is that skill's material, and is reached through it. */
export function isPartOfSkill(snapshot: Snapshot, path: string): boolean {
  const skills = ancestorsOf(folderOf(path))
    .slice(0, -1)
    .map((folder) => childOf(folder, 'SKILL.md'));
  return skills.some((skill) => skill !== path && snapshot.has(skill));
}

/** Says whether any runtime picks a file up from where it is. */
export class Placements {
  private constructor(
    private readonly snapshot: Snapshot,
    private readonly read: ReadText,
    private readonly isPublished: (path: string) => boolean,
    private readonly editorSettings: Record<string, unknown>,
    /** The target of each symbolic link, by the link's path. */
    private readonly links: [link: string, target: string][],
  ) {}

  static async of(snapshot: Snapshot, read: ReadText, published: readonly string[]): Promise<Placements> {
    const links = [...snapshot.entries()]
      .filter(([path, entry]) => isSymlink(entry) && /(^|\/)\.\w+(\/|$)/.test(path))
      .map(async ([path]): Promise<[string, string]> => [path, joinPath(folderOf(path), (await read(path)) ?? '')]);
    const editorSettings = await readObject(read, '.vscode/settings.json');
    return new Placements(snapshot, read, pathMatcher(published), editorSettings, await Promise.all(links));
  }

  async placementOf(path: string, kind: InstructionKind): Promise<Placement> {
    const throughLinks = this.links
      .filter(([, target]) => target === path || isInside(target, path))
      .map(([link, target]) => joinPath(link, path.slice(target.length)));
    if (this.isPublished(path) || isPartOfSkill(this.snapshot, path)) return 'published';
    if ([path, ...throughLinks].some((place) => this.isLoaded(place, kind))) return 'loaded';
    return kind !== 'guide' && (await this.isShipped(path)) ? 'published' : 'stray';
  }

  private isLoaded(path: string, kind: InstructionKind): boolean {
    if (kind === 'guide') return nameOf(path) !== 'copilot-instructions.md' || nameOf(folderOf(path)) === '.github';
    const setting = this.editorSettings[EDITOR_SETTINGS[kind]];
    const added = isRecord(setting) ? Object.keys(setting).filter((folder) => setting[folder] === true) : [];
    // A skill needs a folder of its own. A package of a monorepo may be opened by itself.
    const holder = kind === 'skill' ? folderOf(path) : path;
    return RUNTIME_FOLDERS[kind].some((folder) => `/${holder}`.includes(`/${folder}/`)) || pathMatcher(added)(path);
  }

  /** Whether a plugin, an editor extension or an npm package carries the file. */
  private async isShipped(path: string): Promise<boolean> {
    for (const folder of ancestorsOf(folderOf(path))) {
      const part = path.slice(folder ? folder.length + 1 : 0);
      const { files, contributes } = await readObject(this.read, childOf(folder, 'package.json'));
      if (JSON.stringify(contributes ?? {}).includes(`${part}"`)) return true;
      if (!/^(skills|agents|prompts|instructions|commands)\//.test(part)) continue;
      if (PLUGIN_MANIFESTS.some((manifest) => this.snapshot.has(childOf(folder, manifest)))) return true;
      if (Array.isArray(files) && pathMatcher(files.map(String))(part)) return true;
    }
    return false;
  }
}
