import { reachable, sortedUnique } from '../../../common/collections.ts';
import { blobOf } from '../../../common/git/entry.ts';
import type { CheckReport, Finding } from '../../../common/reports/check.ts';
import { decodeText } from '../../../common/text.ts';
import { lastPart } from '../../graph/language.ts';
import type { Graph } from '../../graph/graph.ts';
import { NotLoaded } from '../../graph/on-demand.ts';
import type { View } from '../../graph/view.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import type { Hunk } from './file-hunks.ts';
import { Hunks, type HunkSource } from './hunks.ts';
import { HunkNeeds, wordsIn } from './needs.ts';

/** A cold hook parses this many further files for the sake of a recommendation, and then does without it. */
const MAX_LOADS = 8;

interface Snapshots {
  candidate: Snapshot;
  cure: Snapshot;
}

/** The report with its `spareEdits`. A commit without an error costs nothing here. */
export async function withSpareEdits(
  source: HunkSource,
  graph: Graph,
  snapshots: Snapshots,
  report: CheckReport,
): Promise<CheckReport> {
  for (let loads = 0; loads < MAX_LOADS; loads++) {
    try {
      const spareEdits = await filesWithSpareEdits(source, graph, snapshots, report);
      return spareEdits.length > 0 ? { ...report, spareEdits } : report;
    } catch (error) {
      if (!(error instanceof NotLoaded)) throw error;
      if (error.need === 'everything') break;
      await graph.supply(error);
    }
  }
  return report;
}

/**
 * The files of a fix that also hold edits which the errors have nothing to do with. The hook is waiting, so this goes
 * by names and asks no compiler. A file in which no hunk can be tied to an error is not named.
 */
async function filesWithSpareEdits(
  source: HunkSource,
  graph: Graph,
  { candidate, cure }: Snapshots,
  { fix, findings, states }: CheckReport,
): Promise<string[]> {
  const errors = findings.filter(({ severity, needs }) => severity === 'error' && needs.length > 0);
  const paths = sortedUnique([...fix, ...errors.flatMap(({ needs }) => needs)]);
  const edited = paths.filter((path) => states[path] === 'modified');
  if (errors.length === 0 || edited.length === 0) return [];
  const [before, after] = [await graph.view(candidate), await graph.view(candidate.taking(cure, paths))];
  const hunks = await Hunks.between(source, before, after);
  if (edited.every((path) => hunks.of(path).length < 2)) return [];

  const seeds: Hunk[] = hunks.all.filter(({ whole }) => whole);
  for (const error of errors) {
    const names = await namesAt(error, source, before, after);
    const isTied = ({ symbols, added, removed }: Hunk): boolean =>
      symbols.length > 0
        ? symbols.some((symbol) => names.has(lastPart(symbol)))
        : [...added, ...removed].some(({ text }) => wordsIn(text).some((word) => names.has(word)));
    const open = error.needs.flatMap((path) => hunks.of(path));
    const tied = open.filter(isTied);
    // If the error names a class but none of its changed members, any of them may be the cure.
    const mayCure = ({ owner }: Hunk): boolean =>
      owner !== undefined && names.has(owner) && !tied.some((hunk) => hunk.owner === owner);
    seeds.push(...tied, ...open.filter(mayCure));
  }
  const needed = new Set(new HunkNeeds(hunks, before, after).closure(seeds));
  return edited.filter((path) => new Set(hunks.of(path).map((hunk) => needed.has(hunk))).size === 2);
}

/** The names that an error may be about. A type can come from afar, so for the compiler that is all that the code uses. */
async function namesAt(
  { file, line, rule, symbol }: Finding,
  { blobs }: HunkSource,
  before: View,
  after: View,
): Promise<Set<string>> {
  const around = before.declarations(file).filter((at) => at.line <= line && line <= (at.endLine ?? at.line));
  const own = around.map(({ name }) => lastPart(name));
  if (rule !== 'compiler' && symbol !== undefined) return new Set([...own, ...wordsIn(symbol)]);
  const keys = reachable(
    around.map(({ name }) => `${file}\0${name}`),
    (key) => {
      const [path = '', name = ''] = key.split('\0');
      return after.uses({ file: path, symbol: name }).map((used) => `${used.file}\0${used.symbol}`);
    },
  );
  const entry = before.snapshot.get(file);
  const content = entry ? await blobs.read(blobOf(entry)) : 'absent';
  const text = typeof content === 'string' ? '' : (decodeText(content).split('\n')[line - 1] ?? '');
  return new Set([...wordsIn(text), ...Array.from(keys, (key) => lastPart(key.slice(key.indexOf('\0') + 1)))]);
}
