import type { Artifact } from './artifact.ts';

/** Each alias, with the names that runtimes accept for it, in lower case. */
const ALIASES = {
  read: ['notebookread', 'view'],
  edit: ['multiedit', 'write', 'notebookedit', 'create', 'apply_patch'],
  search: ['grep', 'glob'],
  execute: ['shell', 'bash', 'powershell'],
  agent: ['custom-agent', 'task'],
  web: ['websearch', 'webfetch', 'web_search', 'web_fetch'],
  todo: ['todowrite'],
};

export type Alias = keyof typeof ALIASES;

export const ALIAS_NAMES = Object.keys(ALIASES) as Alias[];

/** The names that only VS Code knows, of the tools that matter for ownership and delegation. */
const EDITOR_NAMES: Partial<Record<Alias, string[]>> = {
  edit: ['editfiles', 'createfile', 'createdirectory', 'editnotebook', 'new'],
  execute: ['runcommands', 'runinterminal', 'runtasks', 'runtests', 'runnotebooks', 'terminal'],
  agent: ['runsubagent'],
};

/** Members of the execute set that only look. */
const ONLY_LOOKS = /\/(get\w+output|testfailure|terminallastcommand|terminalselection)$/i;

export function isPortable(tool: string): boolean {
  return ALIAS_NAMES.some((alias) => [alias, ...ALIASES[alias]].includes(tool.toLowerCase()));
}

/** The entries of `tools` that give the agent a power. Without `tools`, it has them all. */
export function toolsGranting(agent: Artifact, alias: Alias): string[] {
  const names = ['*', alias, ...ALIASES[alias], ...(EDITOR_NAMES[alias] ?? [])];
  const grants = (tool: string): boolean =>
    names.includes(tool.toLowerCase().replace(/[/(].*/, '')) && !ONLY_LOOKS.test(tool);
  return (agent.list('tools') ?? ['*']).filter(grants);
}
