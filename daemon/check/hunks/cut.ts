// Cuts the difference between two versions of a file into groups of changed lines.
//
// Both versions are first read as blocks (see blocks.ts), and the blocks are compared. A declaration that both have is
// thus compared with itself, and a closing brace of one function is never taken for another's. Each edited, added or
// removed declaration or import starts as a group of its own, and so does each run of other changed lines. Then groups
// are joined that make no sense apart: a declaration that moved or was renamed, the edits within one statement or test,
// and a bracket or a frame with what closes it. A class may be cut again into its members (see members.ts).
import { diffArrays } from 'diff';
import { remember } from '../../../common/collections.ts';
import type { Declaration } from '../../graph/language.ts';
import { blocksOf, isBlank, openBrackets, type Block } from './blocks.ts';
import { splitClass } from './members.ts';

/** The comparison costs the square of this. A file with more changed blocks stays whole. */
const MAX_CHANGED_BLOCKS = 2000;
/** Past this many pairs of removed and added declarations in one place, they are all one edit. */
const MAX_RENAME_PAIRS = 400;

const STARTS_A_TEST = /^\s*(it|test|t\.Run)\b[.(]/;
const STARTS_A_STATEMENT = /^[^\s)\]}/*#]/;
const FRAMES = [
  { opening: /^(const|var|type) \(\s*($|\/\/)/, closing: /^\)/ },
  { opening: /^<script\b/, closing: /<\/script>/ },
];

export interface Version {
  /** With their line ends. */
  lines: string[];
  /** Undefined if no language reads the file. */
  declarations: readonly Declaration[] | undefined;
}

/** Changed lines that are staged together. */
export class Group {
  readonly symbols: string[] = [];
  private joined?: Group;

  get leader(): Group {
    let leader = this.joined;
    while (leader?.joined) leader = leader.joined;
    return (this.joined = leader) ?? this;
  }

  join(other: Group): void {
    if (other.leader !== this.leader) other.leader.joined = this.leader;
  }
}

export interface MergedLine {
  text: string;
  change?: { side: 'removed' | 'added'; group: Group };
}

/** Both versions as one list of lines, or undefined if they differ too much. `isCode` if indentation nests it. */
export function cutLines(before: Version, after: Version, isCode: boolean): MergedLine[] | undefined {
  const steps = align(
    blocksOf(before.lines, before.declarations),
    blocksOf(after.lines, after.declarations),
    ({ key }) => key,
  );
  if (!steps) return undefined;
  const cutter = new Cutter();
  cutter.addSteps(steps);
  if (isCode) {
    joinWithinStatements(cutter.lines);
    joinWithinFrames(cutter.lines, 'removed');
    joinWithinFrames(cutter.lines, 'added');
  }
  joinOpenBrackets(cutter.lines);
  joinBlankGroups(cutter.lines);
  return cutter.lines;
}

interface Step<Item> {
  removed: Item[];
  added: Item[];
  /** Both lists hold the same keys. */
  isKept: boolean;
}

function align<Item>(before: Item[], after: Item[], keyOf: (item: Item) => string): Step<Item>[] | undefined {
  const changes = diffArrays(before.map(keyOf), after.map(keyOf), { maxEditLength: MAX_CHANGED_BLOCKS });
  if (!changes) return undefined;
  const steps: Step<Item>[] = [];
  let [oldAt, newAt] = [0, 0];
  for (const { added, removed, count } of changes) {
    const isKept = !added && !removed;
    const previous = steps.at(-1);
    const step: Step<Item> = !isKept && previous?.isKept === false ? previous : { removed: [], added: [], isKept };
    if (step !== previous) steps.push(step);
    if (!added) step.removed = step.removed.concat(before.slice(oldAt, (oldAt += count)));
    if (!removed) step.added = step.added.concat(after.slice(newAt, (newAt += count)));
  }
  return steps;
}

class Cutter {
  readonly lines: MergedLine[] = [];
  private readonly groupsBySymbol = new Map<string, Group>();

  addSteps(steps: readonly Step<Block>[]): void {
    for (const { removed, added, isKept } of steps) {
      if (isKept) for (const [at, block] of removed.entries()) this.addVersions(block, added[at] ?? block);
      else this.addRun(removed, added);
    }
  }

  private addVersions(old: Block, fresh: Block): void {
    if (old.lines.join('') === fresh.lines.join('')) return this.push(old.lines);
    if (this.addMembers(old, fresh)) return;
    const whole = this.groupOf([...old.symbols, ...fresh.symbols]);
    const steps = align(old.lines, fresh.lines, String) ?? [{ removed: old.lines, added: fresh.lines, isKept: false }];
    for (const { removed, added, isKept } of steps) {
      if (isKept) this.push(removed);
      else if (old.kind === 'import' && [...removed, ...added].every((line) => /,\s*$/.test(line))) {
        // Each name of a long import may be there for another declaration.
        for (const line of removed) this.push([line], { side: 'removed', group: new Group() });
        for (const line of added) this.push([line], { side: 'added', group: new Group() });
      } else {
        this.push(removed, { side: 'removed', group: whole });
        this.push(added, { side: 'added', group: whole });
      }
    }
  }

  /** False unless the blocks are a class that can be cut. Its members are named as in `Cart.pay`. */
  private addMembers(old: Block, fresh: Block): boolean {
    const versions = splitClass(old, fresh);
    const steps = versions && align(versions.old, versions.fresh, ({ key }) => key);
    if (!steps) return false;
    this.addSteps(steps);
    const groupOf = (symbol: string): Group => remember(this.groupsBySymbol, symbol, () => new Group());
    for (const [a, b] of versions.ties) groupOf(a).join(groupOf(b));
    return true;
  }

  /** Blocks that only one version has, at one place. */
  private addRun(removed: Block[], added: Block[]): void {
    const loose = new Group();
    const blocks = [...removed, ...added];
    const standsAlone = ({ kind, isInHead, lines }: Block): boolean =>
      kind !== 'line' || (isInHead && /^\s*([\w.]+ )?"[^"]+"\s*$/.test(lines[0] ?? ''));
    // A run that opens or closes a bracket, such as that of Go's list of imports, has no parts.
    const isKnotted = blocks.some(({ kind, lines }) => kind === 'line' && openBrackets(lines) !== 0);
    const groups = new Map<Block, Group>();
    for (const block of blocks.filter(({ kind }) => kind !== 'blank')) {
      const isOwn = block.kind === 'declaration' || (standsAlone(block) && !isKnotted);
      groups.set(block, isOwn ? this.groupOf(block.symbols) : loose);
    }
    for (const kind of ['declaration', 'import'] as const) {
      const [old = [], fresh = []] = [removed, added].map((side) => side.filter((block) => block.kind === kind));
      for (const [from, to] of successorsAmong(old, fresh)) groups.get(from)?.join(groups.get(to) ?? loose);
    }
    const fallback = groups.values().next().value ?? loose;
    this.pushSide('removed', removed, groups, fallback);
    this.pushSide('added', added, groups, fallback);
  }

  /** Blank lines go with the neighbour that they set apart, so that taking some blocks leaves no double gap. */
  private pushSide(side: 'removed' | 'added', blocks: Block[], groups: Map<Block, Group>, fallback: Group): void {
    const hasGapsInFront = blocks[0]?.kind === 'blank';
    const owners = new Map<Block, Group>();
    let neighbour: Group | undefined;
    for (const block of hasGapsInFront ? blocks.toReversed() : blocks) {
      neighbour = groups.get(block) ?? neighbour;
      if (neighbour) owners.set(block, neighbour);
    }
    const last = groups.get(blocks.findLast((block) => groups.has(block)) ?? (blocks[0] as Block));
    for (const block of blocks) this.push(block.lines, { side, group: owners.get(block) ?? last ?? fallback });
  }

  private groupOf(symbols: readonly string[]): Group {
    const group = new Group();
    for (const symbol of symbols) {
      group.symbols.push(symbol);
      remember(this.groupsBySymbol, symbol, () => group).join(group);
    }
    return group;
  }

  private push(lines: readonly string[], change?: MergedLine['change']): void {
    for (const text of lines) this.lines.push({ text, change });
  }
}

/** The pairs of a removed block and an added one that took its place. */
function successorsAmong(removed: Block[], added: Block[]): [Block, Block][] {
  const [[firstRemoved], [firstAdded]] = [removed, added];
  if (!firstRemoved || !firstAdded) return [];
  if (removed.length * added.length > MAX_RENAME_PAIRS || removed.length + added.length === 2)
    return [
      ...removed.map((block): [Block, Block] => [block, firstAdded]),
      ...added.map((block): [Block, Block] => [firstRemoved, block]),
    ];
  const [oldWords, newWords] = [removed.map(wordsOf), added.map(wordsOf)];
  return removed.flatMap((old, oldAt) =>
    added.filter((_, at) => areAlike(oldWords[oldAt], newWords[at])).map((fresh): [Block, Block] => [old, fresh]),
  );
}

function wordsOf({ lines }: Block): Set<string> {
  return new Set(lines.join('').match(/\w+/g));
}

function areAlike(a = new Set<string>(), b = new Set<string>()): boolean {
  return [...a].filter((word) => b.has(word)).length >= 0.7 * Math.max(a.size, b.size);
}

/** A statement that declares nothing, such as a route's handler, is one piece of code all the same. So is a test. */
function joinWithinStatements(lines: readonly MergedLine[]): void {
  let statement: { indent: number; hasParts: boolean; group?: Group } | undefined;
  for (const { text, change } of lines) {
    if (isBlank(text)) continue;
    const indent = text.search(/[^ \t]/);
    if (statement && indent <= statement.indent && !/^\s*[)\]}]/.test(text)) statement = undefined;
    if (STARTS_A_TEST.test(text) && (!statement || statement.hasParts)) statement = { indent, hasParts: false };
    else if (!statement && STARTS_A_STATEMENT.test(text))
      statement = {
        indent,
        hasParts: /^(describe|suite|import|export (type )?\{|(const|var|type) \(|<script)/.test(text),
      };
    if (!statement || statement.hasParts || !change || change.group.symbols.length > 0) continue;
    (statement.group ??= change.group).join(change.group);
  }
}

/** Go's `var (…)` and a component's script hold declarations, which do not parse without that frame around them. */
function joinWithinFrames(lines: readonly MergedLine[], side: 'removed' | 'added'): void {
  const version = lines.filter(({ change }) => !change || change.side === side);
  let frame: (typeof FRAMES)[number] | undefined;
  let start = 0;
  for (const [at, { text, change }] of version.entries()) {
    if (!frame) [frame, start] = [FRAMES.find(({ opening }) => opening.test(text)), at];
    if (!frame?.closing.test(text)) continue;
    const edge = version[start]?.change ?? change;
    if (edge) for (const line of version.slice(start, at + 1)) line.change?.group.join(edge.group);
    frame = undefined;
  }
}

/** A group that leaves a bracket open takes the following ones along, up to the one that closes it. */
function joinOpenBrackets(lines: readonly MergedLine[]): void {
  const balances = new Map<Group, number>();
  for (const { text, change } of lines) {
    if (!change || change.group.symbols.length > 0) continue;
    const { leader } = change.group;
    balances.set(leader, (balances.get(leader) ?? 0) + openBrackets([text]) * (change.side === 'added' ? 1 : -1));
  }
  let waiting: Group[] = [];
  let open = 0;
  for (const [group, balance] of balances) {
    waiting.push(group);
    if ((open += balance) !== 0) continue;
    for (const other of waiting) group.join(other);
    waiting = [];
  }
}

/** Blank lines, or a newline at the end, are no work of their own. They go with the nearest change before them. */
function joinBlankGroups(lines: readonly MergedLine[]): void {
  const texts = new Map<Group, Record<'removed' | 'added', string>>();
  for (const { text, change } of lines) {
    if (change) remember(texts, change.group.leader, () => ({ removed: '', added: '' }))[change.side] += text;
  }
  const isIdle = ({ removed, added }: Record<'removed' | 'added', string>): boolean =>
    removed.trimEnd() === added.trimEnd();
  let previous = [...texts].find(([, text]) => !isIdle(text))?.[0];
  for (const [group, text] of texts) {
    if (previous && isIdle(text)) previous.join(group);
    else previous = group;
  }
}
