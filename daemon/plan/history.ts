import { parseHeader, type Label } from '../../common/messages/format.ts';
import { entryOf, type Entry } from '../../common/git/entry.ts';
import { git, type RepoLocation } from '../../common/git/run.ts';

const COMMITS_WITH_FILES = 300;
const COMMITS_WITH_LABELS = 5000;
const MAX_FOCUSED_FILES = 20;
const LOG = ['log', '--no-merges', '--no-show-signature', '--no-color', '--encoding=UTF-8', '-z'];

export interface PastCommit {
  id: string;
  title: string;
  /** What it found at each path that it changed. */
  before: Map<string, Entry | null>;
}

/** A commit that touches more files says little about the type or scope of any one of them. */
export function isFocused({ before }: PastCommit): boolean {
  return before.size <= MAX_FOCUSED_FILES;
}

/** The latest commits, newest first. */
export async function recentCommits(location: RepoLocation, head: string | undefined): Promise<PastCommit[]> {
  if (!head) return [];
  const args = [...LOG, '--format=%H %s', '--raw', '--no-renames', '--no-abbrev', `-${COMMITS_WITH_FILES}`, head, '--'];
  // A clone without old trees has no such history, and plans without it.
  const fields = (await git(location, args, { okCodes: [128] })).split('\0').values();
  const commits: PastCommit[] = [];
  for (const field of fields) {
    const [, mode, id = ''] = /^\n?:(\d+) \d+ (\w+)/.exec(field) ?? [];
    if (mode) commits.at(-1)?.before.set(fields.next().value ?? '', mode === '000000' ? null : entryOf(mode, id));
    else if (field)
      commits.push({ id: field.slice(0, head.length), title: field.slice(head.length + 1), before: new Map() });
  }
  return commits;
}

/** The type and scope of each past commit that has them. */
export async function pastLabels(location: RepoLocation, head: string | undefined): Promise<Label[]> {
  if (!head) return [];
  const titles = await git(location, [...LOG, '--format=%s', `-${COMMITS_WITH_LABELS}`, head, '--']);
  return titles.split('\0').flatMap((title) => parseHeader(title) ?? []);
}
