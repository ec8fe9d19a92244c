import { remember } from '../../common/collections.ts';
import { blobOf, isFile } from '../../common/git/entry.ts';
import type { Finding } from '../../common/reports/check.ts';
import { decodeText } from '../../common/text.ts';
import type { Change } from '../graph/change.ts';
import type { Language } from '../graph/language.ts';
import type { Edits } from '../graph/usage.ts';
import type { View } from '../graph/view.ts';
import type { BlobSource } from '../repo/blobs.ts';
import { displayName } from './names.ts';

/** Staged and unstaged edits that meet on one symbol, from either side, where no compiler can judge them apart. */
export async function findMeetings({ base, candidate }: Change, worktree: View, blobs: BlobSource): Promise<Finding[]> {
  const findings = new Map<string, Finding>();
  const add = (file: string, line: number, symbol: string, message: string, needed: string): Finding =>
    remember(findings, `${file}\0${needed}`, () => ({
      severity: 'warning',
      rule: 'drift',
      file,
      line,
      symbol,
      message: `${message}, and no compiler can judge one without the other`,
      needs: [needed],
    }));
  for (const language of candidate.languages.all) {
    const { usage } = candidate.linker(language);
    if (!usage) continue;
    const staged = editsOf(language, base, candidate, blobs);
    const unstaged = editsOf(language, candidate, worktree, blobs);
    if (unstaged.paths.length === 0) break;
    for (const { user, userLine, provider } of await usage.meetings(staged, unstaged)) {
      const message = `this commit changes how it uses ${displayName(worktree, provider)}, which has unstaged edits`;
      add(user, userLine, provider.symbol, message, provider.file);
    }
    for (const { user, provider, providerLine } of await usage.meetings(unstaged, staged)) {
      const message = `this commit changes ${displayName(candidate, provider)}, whose use in ${user} has unstaged edits`;
      add(provider.file, providerLine, provider.symbol, message, user);
    }
  }
  return [...findings.values()];
}

function editsOf(language: Language, before: View, after: View, blobs: BlobSource): Edits {
  const linesIn = async ({ snapshot }: View, path: string): Promise<Set<string>> => {
    const entry = snapshot.get(path);
    const content = entry && isFile(entry) ? await blobs.read(blobOf(entry)) : 'absent';
    return new Set(
      typeof content === 'string'
        ? []
        : decodeText(content)
            .split('\n')
            .map((line) => line.trim()),
    );
  };
  return {
    before: before.linker(language),
    after: after.linker(language),
    paths: before.snapshot.diff(after.snapshot),
    async changedText(path) {
      const [old, now] = [await linesIn(before, path), await linesIn(after, path)];
      return [...old, ...now].filter((line) => old.has(line) !== now.has(line)).join('\n');
    },
  };
}
