import { remember, sortedUnique } from '../../../common/collections.ts';
import { parseMarkdown, pointersIn } from '../../../common/instructions/markdown.ts';
import { resolvePointer, type Pointer } from '../../../common/instructions/pointers.ts';
import { whyTooComplex } from '../../../common/markdown-tree.ts';
import { folderOf, isInside } from '../../../common/paths.ts';
import { some, type HarnessFinding } from '../../../common/reports/harness.ts';
import { plural } from '../../../common/text.ts';
import { artifactKindOf, type Artifact } from '../artifact.ts';
import type { Inventory } from '../inventory.ts';
import { finding } from '../rules.ts';
import { isRepositoryWide } from '../scope.ts';

const AGENT_CHARACTERS = 30_000;
/** A line budget may be passed by this share, and the character limit should not be approached within it. */
const MARGIN = 0.1;
/** Shorter runs of text repeat by chance. */
const BLOCK_CHARACTERS = 200;
/** Written for people, and full of links that no agent needs to follow. */
const FRONT_PAGE = /(^|\/)(README|CONTRIBUTING|CHANGELOG|SECURITY|CODE_OF_CONDUCT|LICENSE|index)[^/]*$/i;

export async function budget(inventory: Inventory): Promise<HarnessFinding[]> {
  const deep = await Promise.all(inventory.artifacts.map((artifact) => deepReferences(artifact, inventory)));
  return [
    ...inventory.artifacts.flatMap((artifact) =>
      artifact.kind === 'agent' ? characters(artifact) : lines(artifact, inventory),
    ),
    ...deep.flat(),
    ...repeatedBlocks(inventory.artifacts),
  ];
}

function lines(artifact: Artifact, { settings: { budgets } }: Inventory): HarnessFinding[] {
  const { path, kind, body } = artifact;
  const isWide = kind === 'guide' && isRepositoryWide(artifact);
  const limit = kind === 'skill' ? budgets.skillLines : isWide ? budgets.guideLines : budgets.scopedLines;
  const count = body.trim().split('\n').length;
  if (kind === 'prompt' || count <= limit * (1 + MARGIN)) return [];
  const home = isWide ? 'path-scoped instructions, a skill or a linked page' : 'a linked page';
  const evidence = `it has ${count} lines, for a budget of ${limit}`;
  return [
    finding(
      'line-budget',
      path,
      artifact.firstBodyLine + limit,
      evidence,
      `Move about ${count - limit} lines to ${home}.`,
    ),
  ];
}

function characters({ path, body, firstBodyLine, isClaudeAgent }: Artifact): HarnessFinding[] {
  const count = Array.from(body.trim()).length;
  const safe = AGENT_CHARACTERS * (1 - MARGIN);
  if (count <= safe) return [];
  const evidence = `its text has ${count} characters, and the limit is ${AGENT_CHARACTERS}`;
  const found = finding(
    'character-limit',
    path,
    firstBodyLine,
    evidence,
    `Move ${count - safe} characters to a skill or a linked page.`,
  );
  return [count > AGENT_CHARACTERS && !isClaudeAgent ? found : { ...found, severity: 'warning' }];
}

async function deepReferences(
  { path, kind, pointers }: Artifact,
  { worktree, read }: Inventory,
): Promise<HarnessFinding[]> {
  const pagesOf = (file: string, found: readonly Pointer[]): Map<string, number> =>
    new Map(
      found.toReversed().flatMap(({ target, line }) => {
        const page = resolvePointer(worktree, file, target);
        const isOwn = page?.endsWith('.md') && (kind !== 'skill' || isInside(folderOf(path), page));
        return page && isOwn && !artifactKindOf(page) && !FRONT_PAGE.test(page) ? [[page, line] as const] : [];
      }),
    );
  const direct = pagesOf(path, pointers);
  const findings: HarnessFinding[] = [];
  for (const [page, line] of direct) {
    const text = (await read(page)) ?? '';
    if (whyTooComplex(text)) continue;
    const links = pointersIn(parseMarkdown(text).tree).filter(({ form }) => form === 'link' || form === 'import');
    const further = sortedUnique(pagesOf(page, links).keys()).filter((other) => !direct.has(other));
    if (further.length === 0) continue;
    const evidence = `only through ${page} does it reach ${some(further)}`;
    findings.push(
      finding('deep-reference', path, line, evidence, 'Link what an agent needs of these from this file too.'),
    );
  }
  return findings;
}

/** Each file is compared with those before it, so that a block in many files is reported once for each copy. */
function repeatedBlocks(artifacts: readonly Artifact[]): HarnessFinding[] {
  const firstHolders = new Map<string, string>();
  const guidesFirst = artifacts.toSorted((a, b) => Number(b.kind === 'guide') - Number(a.kind === 'guide'));
  return guidesFirst.flatMap((artifact) => {
    const repeated = new Set<number>();
    const sources = new Set<string>();
    for (const block of blocksOf(artifact)) {
      const holder = remember(firstHolders, block.text, () => artifact.path);
      if (holder === artifact.path) continue;
      sources.add(holder);
      for (const line of block.lines) repeated.add(line);
    }
    const [first] = repeated;
    if (first === undefined) return [];
    const evidence = `it shares ${plural(repeated.size, 'line')} with ${some([...sources])}`;
    return [
      finding(
        'repeated-block',
        artifact.path,
        first,
        evidence,
        'Keep the text in one file, and link to it from the other.',
      ),
    ];
  });
}

/** From each line on, the shortest run of lines that is long enough to count. */
function* blocksOf({ body, firstBodyLine }: Artifact): Generator<{ text: string; lines: number[] }> {
  const rows = body
    .split('\n')
    .map((row, index) => ({ text: row.trim().replace(/\s+/g, ' '), line: firstBodyLine + index }))
    .filter(({ text }) => /\p{L}/u.test(text));
  for (let start = 0; start < rows.length; start++) {
    const block = { text: '', lines: [] as number[] };
    for (let at = start, row = rows[at]; row && block.text.length < BLOCK_CHARACTERS; row = rows[++at]) {
      block.text += `${row.text}\n`;
      block.lines.push(row.line);
    }
    if (block.text.length >= BLOCK_CHARACTERS) yield block;
  }
}
