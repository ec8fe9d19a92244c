import { compareText, groupBy } from '../../common/collections.ts';
import { git } from '../../common/git/run.ts';
import { whyTooComplex } from '../../common/markdown-tree.ts';
import { folderOf, nameOf } from '../../common/paths.ts';
import type { AreaDrift } from '../../common/reports/harness.ts';
import type { Tools } from '../check/tools.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { areaOf, ROOT_AREA } from './areas.ts';
import { Artifact, artifactKindOf } from './artifact.ts';
import { isCode, isDocument, textReader } from './files.ts';
import { governs } from './scope.ts';

interface Span {
  from: string;
  to: string;
  before: Snapshot;
  after: Snapshot;
  changed: readonly string[];
  exports: readonly { file: string; added: string[]; removed: string[]; changed: string[] }[];
}

/** An area has changed much if it reaches any of these numbers. */
const MUCH = { files: 10, lines: 200, exports: 10 };
const TEST = /(^|\/)_*(tests?|specs?|e2e|fixtures?|testdata)_*\/|[._-](test|spec)(-d)?\.\w+$/;
/** These change with every release, and explain nothing. */
const RECORD = /(^|\/)(\.changeset\/|(CHANGELOG|HISTORY|QUALITY_SCORE)[^/]*$)/i;

export async function driftByArea(tools: Tools, span: Span): Promise<AreaDrift[]> {
  const { before, after, changed } = span;
  const { kinds } = tools.languages;
  const areaOfPath = (path: string): string => areaOf(path, [after, before], kinds);
  const isSource = (path: string): boolean => isCode(path, kinds) && !TEST.test(path);
  const isDoc = (path: string): boolean => isDocument(path) && !RECORD.test(path);
  const read = textReader(after, tools.repository.blobs);
  const docs = await Promise.all(changed.filter(isDoc).map(async (path) => ({ path, text: (await read(path)) ?? '' })));
  const lineCounts = await changedLines(tools, span);
  const exportCounts = new Map(
    span.exports.map((of) => [of.file, of.added.length + of.removed.length + of.changed.length]),
  );
  const sourceAreas = new Set(after.paths().filter(isSource).map(areaOfPath));
  sourceAreas.delete(ROOT_AREA);
  const ownDocs = new Set(after.paths().filter(isDoc).map(areaOfPath));

  const areas = Array.from(groupBy(changed.filter(isSource), areaOfPath), ([area, files]): AreaDrift => {
    const isAbout = ({ path, text }: { path: string; text: string }): boolean => {
      if (areaOfPath(path) === area) return true;
      if (artifactKindOf(path) === 'scoped')
        return !whyTooComplex(text) && files.some(governs(new Artifact(path, 'scoped', text)));
      if (folderOf(path) !== '' && !/^(docs?|\.github)\//.test(path)) return false;
      // With one area of source, the repository's docs are its docs.
      const isWholeProject = area === ROOT_AREA || (sourceAreas.size === 1 && !ownDocs.has(area));
      return isWholeProject || path.split(/[/.]/).includes(nameOf(area)) || text.includes(`${area}/`);
    };
    const total = (counts: Map<string, number>): number =>
      files.reduce((sum, file) => sum + (counts.get(file) ?? 0), 0);
    const size = { files: files.length, lines: total(lineCounts), exports: total(exportCounts) };
    const about = docs.filter(isAbout).map(({ path }) => path);
    const isMuch = size.files >= MUCH.files || size.lines >= MUCH.lines || size.exports >= MUCH.exports;
    return { area, ...size, docs: about, undocumented: isMuch && about.length === 0 };
  });
  return areas.toSorted((a, b) => b.lines - a.lines || compareText(a.area, b.area));
}

/** Lines added and removed, by each file's last name. */
async function changedLines({ location }: Tools, { from, to }: Span): Promise<Map<string, number>> {
  const output = await git(location, [
    'diff-tree',
    '-r',
    '-z',
    '--numstat',
    '--find-renames',
    '--no-textconv',
    from,
    to,
  ]);
  const rows = output.matchAll(/(\d+|-)\t(\d+|-)\t(?:\0[^\0]+\0)?([^\0]+)\0/g);
  return new Map(Array.from(rows, ([, added, removed, path = '']) => [path, Number(added) + Number(removed) || 0]));
}
