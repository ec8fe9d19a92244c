import type { Finding, Rule } from '../../../common/reports/check.ts';
import type { Settings } from '../../../common/settings/schema.ts';
import type { Change } from '../../graph/change.ts';
import type { View } from '../../graph/view.ts';
import type { BlobSource } from '../../repo/blobs.ts';
import { findUnstagedInputs } from './generator-inputs.ts';
import { findMentionedFiles } from './mentioned-files.ts';

/** What only the text of the changed lines shows to be left behind in `cure`, rated by the settings. */
export async function findInChangedText(
  change: Change,
  cure: View,
  { blobs, settings: { rules } }: { blobs: BlobSource; settings: Settings },
): Promise<Finding[]> {
  const rated = async (rule: Rule, find: () => Promise<Finding[]>): Promise<Finding[]> => {
    const severity = rules[rule] ?? 'warning';
    return severity === 'off' ? [] : (await find()).map((finding) => Object.assign(finding, { severity }));
  };
  const { base, candidate, paths } = change;
  const commit = { base: base.snapshot, candidate: candidate.snapshot, paths, kinds: cure.languages.kinds };
  return [
    ...(await rated('mentioned-file', () => findMentionedFiles(commit, cure.snapshot, blobs))),
    ...(await rated('drift', () => findUnstagedInputs(change, cure, blobs))),
  ];
}
