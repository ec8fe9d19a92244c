import { unique } from '../collections.ts';
import type { Settings } from '../settings/schema.ts';
import { parseLabel, type Label } from './format.ts';

export const CONSTITUTION_FILE = '.github/git-scope-constitution.md';
export const INVENTORY_FILE = '.github/git-scope-inventory.md';

/** The types that say why code changed, which no path can tell. */
export const CODE_TYPES = ['feat', 'fix', 'perf', 'refactor', 'style'];
const STANDARD_TYPES = [...CODE_TYPES, 'test', 'docs', 'build', 'ci', 'chore', 'revert'];

const DOCUMENT_PATHS = {
  [CONSTITUTION_FILE]: 'docs(constitution)',
  [INVENTORY_FILE]: 'docs(constitution)',
  '.docs/issues/*': 'docs(issue)',
  '.docs/changelogs/*': 'docs(changelog)',
};

const EXTENDED_PATHS = {
  'skills/**': 'agent(skill)',
  '**/AGENTS.md': 'agent(instruction)',
  '*.agent.md': 'copilot(custom-agent)',
  '*.prompt.md': 'copilot(prompt)',
  'instructions/*.md': 'copilot(instruction)',
  '.vscode/mcp.json': 'copilot(mcp)',
  'memory.json': 'copilot(memory)',
  'scripts/**': 'devtool(script)',
  '.vscode/settings.json': 'devtool(vscode)',
  '.vscode/tasks.json': 'devtool(vscode)',
  '.codex/*.json': 'codex(config)',
  '.codex/*.md': 'codex(instruction)',
};

export interface ApprovedScope {
  types: string[];
  scope: string;
  description: string;
  paths: string[];
}

/** A whole type without `scope`; a scope under every type without `type`. */
export interface Retirement {
  type?: string;
  scope?: string;
  replacement: string | undefined;
}

export interface Constitution {
  types: string[];
  scopes: ApprovedScope[];
  retired: Retirement[];
}

export interface PathRule extends Label {
  glob: string;
}

/** Which types and scopes a repository uses: the standard ones, the extended ones and its constitution's. */
export class Conventions {
  readonly types: string[];
  /** The first that matches wins. */
  readonly pathRules: PathRule[];
  readonly retired: Retirement[];

  constructor(
    settings: Pick<Settings, 'extendedTypes' | 'commitTypes'>,
    readonly constitution: Constitution | undefined,
    usesCommitlint: boolean,
  ) {
    const extended = settings.extendedTypes ?? !usesCommitlint;
    const own = typeof extended === 'object' ? extended : {};
    // Spread twice, so that the user's globs both come first and have the last word.
    const paths = { ...own, ...DOCUMENT_PATHS, ...(extended ? EXTENDED_PATHS : {}), ...own };
    this.pathRules = Object.entries<string | false>(paths).flatMap(([glob, text]) => {
      const label = text && parseLabel(text);
      return label ? [{ glob, ...label }] : [];
    });
    const named = unique([
      ...STANDARD_TYPES,
      ...this.pathRules.map(({ type }) => type),
      ...(constitution?.types ?? []),
      ...settings.commitTypes,
    ]);
    const retiresAi = named.includes('agent') && !named.includes('ai');
    this.retired = [...(constitution?.retired ?? []), ...(retiresAi ? [{ type: 'ai', replacement: 'agent' }] : [])];
    this.types = named.filter((type) => !this.retirementOf({ type, scope: null }));
  }

  /** Undefined when any scope will do. */
  approvedScopes(type: string): string[] | undefined {
    const scopes = (this.constitution?.scopes ?? [])
      .filter(({ types, scope }) => types.includes(type) && !this.retirementOf({ type, scope }))
      .map(({ scope }) => scope);
    return scopes.length > 0 ? unique(scopes) : undefined;
  }

  retirementOf({ type, scope }: Label): Retirement | undefined {
    return (
      this.retired.find((old) => old.scope === scope && (old.type ?? type) === type) ??
      this.retired.find((old) => old.scope === undefined && old.type === type)
    );
  }

  /** What to write in place of a retired label, where that is known. */
  successorOf(label: Label): Label | undefined {
    const retirement = this.retirementOf(label);
    const next = parseLabel(retirement?.replacement ?? '');
    if (!next || next.scope) return next;
    return retirement?.scope ? { type: label.type, scope: next.type } : { type: next.type, scope: label.scope };
  }
}
