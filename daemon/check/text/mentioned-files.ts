import type { Finding } from '../../../common/reports/check.ts';
import { looksLikeSecret } from '../../../common/secrets.ts';
import type { Change } from '../../graph/change.ts';
import { isInstalled } from '../../graph/file-kinds.ts';
import { compiledFrom, isBuildOutput } from '../../graph/pointers/output.ts';
import type { BlobSource } from '../../repo/blobs.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import { changedTexts } from './changed-lines.ts';
import { doesWithout, Mentions } from './mentions.ts';

/** Files that are meant to stay on one machine. */
const PERSONAL = /[._-](local|override)(\.\w+)?$|\.(bak|orig|swp|tmp|pid|db|sqlite3?)$|(^|\/)\.(DS_Store|npmrc)$/;
/** Files that name others without needing them. */
const MERE_LIST = /(^|\/)(\.\w*ignore|\.gitattributes|CODEOWNERS|CHANGELOG[\w.]*)$|\.(patch|diff|snap|map|svg)$/;

/** The changed lines that name a file which `cure` has and the commit lacks. */
export async function findMentionedFiles(change: Change, cure: Snapshot, blobs: BlobSource): Promise<Finding[]> {
  const { base, candidate } = change;
  const { kinds } = candidate.languages;
  const untracked = candidate.snapshot
    .diff(cure)
    .filter((path) => !candidate.snapshot.has(path) && !isInstalled(path) && !looksLikeSecret(path))
    .filter((path) => !PERSONAL.test(path) && !isBuildOutput(path, base.snapshot) && kinds.kindOf(path) !== 'lockfile')
    .filter((path) => compiledFrom(path, cure) === undefined);
  if (untracked.length === 0) return [];

  const mentions = new Mentions(untracked, candidate.snapshot, kinds);
  const paths = change.paths.filter((path) => !MERE_LIST.test(path) && kinds.kindOf(path) !== 'lockfile');
  const versions = { snapshot: candidate.snapshot, other: base.snapshot, paths };
  const findings: Finding[] = [];
  for await (const { file, text, lines } of changedTexts(blobs, versions, (whole) => mentions.mayBeIn(whole))) {
    const seen = new Set<string>();
    for (const { text: code, number: line } of lines) {
      for (const { path, written } of mentions.inLine(file, code)) {
        if (seen.size === seen.add(path).size || doesWithout(text, written)) continue;
        const message = `names ${path}, which is on the disk and not in this commit`;
        findings.push({ severity: 'warning', rule: 'mentioned-file', file, line, message, needs: [path] });
      }
    }
  }
  return findings;
}
