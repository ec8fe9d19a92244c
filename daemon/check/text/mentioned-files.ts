import type { Finding } from '../../../common/reports/check.ts';
import { looksLikeSecret } from '../../../common/secrets.ts';
import { isInstalled, type FileKinds } from '../../graph/file-kinds.ts';
import { compiledFrom, isBuildOutput } from '../../graph/pointers/output.ts';
import type { BlobSource } from '../../repo/blobs.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import { changedTexts, type ChangedLine } from './changed-lines.ts';
import { doesWithout, Mentions } from './mentions.ts';

/** Files that are meant to stay on one machine. */
const PERSONAL = /[._-](local|override)(\.\w+)?$|\.(bak|orig|swp|tmp|pid|db|sqlite3?)$|(^|\/)\.(DS_Store|npmrc)$/;
/** Files that name others without needing them. */
const MERE_LIST = /(^|\/)(\.\w*ignore|\.gitattributes|CODEOWNERS|CHANGELOG[\w.]*)$|\.(patch|diff|snap|map|svg)$/;

interface Commit {
  base: Snapshot;
  candidate: Snapshot;
  /** The changed files to look in. */
  paths: readonly string[];
  kinds: FileKinds;
}

/** The changed lines that name a file which `cure` has and the commit lacks. `where` tells people where it is. */
export async function findMentionedFiles(
  { base, candidate, paths, kinds }: Commit,
  cure: Snapshot,
  blobs: BlobSource,
  where = 'is on the disk and not in this commit',
): Promise<Finding[]> {
  const absent = candidate.diff(cure).filter((path) => !candidate.has(path) && mayBeNeeded(path, base, cure, kinds));
  if (absent.length === 0) return [];

  const mentions = new Mentions(absent, candidate, kinds);
  const versions = { snapshot: candidate, other: base, paths: paths.filter((path) => mayNeedOthers(path, kinds)) };
  const findings: Finding[] = [];
  for await (const { file, text, lines } of changedTexts(blobs, versions, (whole) => mentions.mayBeIn(whole))) {
    for (const { path, line } of neededIn(mentions, file, text, lines)) {
      const message = `names ${path}, which ${where}`;
      findings.push({ severity: 'warning', rule: 'mentioned-file', file, line, message, needs: [path] });
    }
  }
  return findings;
}

/** Whether a file of `snapshot` belongs in a commit. `committed` shows which output folders are tracked. */
export function mayBeNeeded(path: string, committed: Snapshot, snapshot: Snapshot, kinds: FileKinds): boolean {
  if (isInstalled(path) || looksLikeSecret(path) || PERSONAL.test(path)) return false;
  return (
    !isBuildOutput(path, committed) && kinds.kindOf(path) !== 'lockfile' && compiledFrom(path, snapshot) === undefined
  );
}

export function mayNeedOthers(path: string, kinds: FileKinds): boolean {
  return !MERE_LIST.test(path) && kinds.kindOf(path) !== 'lockfile';
}

/** The files that some lines of `text` name and that it cannot do without, each with its first line. */
export function* neededIn(
  mentions: Mentions,
  file: string,
  text: string,
  lines: readonly ChangedLine[],
): Generator<{ path: string; line: number }> {
  const seen = new Set<string>();
  for (const { text: code, number: line } of lines) {
    for (const { path, written } of mentions.inLine(file, code)) {
      if (seen.size < seen.add(path).size && !doesWithout(text, written)) yield { path, line };
    }
  }
}
