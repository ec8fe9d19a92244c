export interface ScopeEntry {
  scope: string;
  /** Empty when it serves any type. */
  types: string[];
  paths: string[];
  source: 'package' | 'folder' | 'history' | 'constitution' | 'extended';
}

export interface ScopesReport {
  schema: 1;
  /** The path of the constitution, if the repository has one. */
  constitution: string | null;
  types: string[];
  scopes: ScopeEntry[];
  retired: { old: string; replacement: string | null }[];
  /** What the repository's layout and history suggest, whatever a constitution says. */
  suggested: ScopeEntry[];
  /** The scopes that history used, by type. */
  used: { type: string; scopes: string[] }[];
}
