// How much each clue counts, and how much it takes to join two topics. The numbers were chosen on tangles of real commits
// from a dozen projects. Small changes to them make no measurable difference.
import { isCommentOnly } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { isChangeset } from '../notes.ts';
import { isSample } from '../samples.ts';
import type { Unit } from '../units.ts';
import { cluesIn, type Clue, type Clues } from './clues.ts';

/** What a topic holds, as far as it bears on joining. */
export interface Traits {
  size: number;
  /** The files of its code or, if it has none, of whatever it has. */
  paths: Set<string>;
  /** An example does not count: like a test, it comes with the code that it shows. */
  hasCode: boolean;
  hasTests: boolean;
  isStaged: boolean;
  isCommentOnly: boolean;
  addsExports: boolean;
  hasChangeset: boolean;
  /** It alters no symbol, as when imports are sorted or a declaration moves within its file. */
  isLeftOver: boolean;
}

interface Rule {
  weights: Record<Clue, number>;
  enough: number;
  /** What it takes beyond that if both have tests, and so both look complete. */
  ifBothTested: number;
  /** The same if one of them only changes comments, which is mostly an errand of its own. */
  ifOneIsComments: number;
  /** The same each time that the larger topic doubles. Much code shares more by chance, but also has more tests. */
  perDoubling: number;
}

const WEIGHTS: Record<Clue, number> = {
  needs: 7,
  staged: 5,
  sameEdit: 4.5,
  theme: 3,
  fixture: 3,
  newNames: 2.5,
  words: 2,
  name: 1.75,
  nearby: 1.5,
  comments: 1.5,
  package: 1.5,
  mentions: 1.25,
  uses: 1,
  calls: 0.75,
  history: 0.75,
  area: 0.75,
  file: 0.5,
  imports: 0.5,
  sameNames: 0.25,
  folder: 0.25,
  announces: 2,
  titled: 1.5,
  quotes: 1.5,
  beneath: 0.75,
};

/** For joining code with what supports it, such as a test. That seldom lies in another package. */
const SUPPORT = { ...WEIGHTS, theme: 4, name: 2.75, words: 2.25, area: 1.25, imports: 0.75 };
const FOR_FILES = { enough: 2.25, ifBothTested: 0, ifOneIsComments: 1, perDoubling: 0 };

const RULES = {
  codeWithCode: {
    weights: { ...WEIGHTS, sameNames: 2.25, mentions: 2, comments: 4.5 },
    enough: 3.875,
    ifBothTested: 1.5,
    ifOneIsComments: 2,
    perDoubling: 0.5,
  },
  codeWithTest: {
    weights: { ...SUPPORT, words: 1.5 },
    enough: 0.875,
    ifBothTested: 1,
    ifOneIsComments: 1,
    perDoubling: -0.25,
  },
  codeWithFile: { ...FOR_FILES, enough: 2.5, weights: { ...SUPPORT, history: 1.5, beneath: 1.5 } },
  noCode: { ...FOR_FILES, enough: 3, weights: { ...WEIGHTS, history: 1.5 } },
} satisfies Record<string, Rule>;

/** Beyond this many units a topic is a large feature or a sweep, and is not made to pay for growing further. */
const LARGE = 16;

/** These hold under every rule. */
const SAME_FILES = 1.25;
const COMMENTS_BESIDE_CODE = 1.25;
const LEFT_OVER_BESIDE_OTHERS = 3;
const EXTRA = { ifBothAddExports: 1, ifOneStaged: 5, ifBothHaveChangesets: 4, perDoublingOfSmaller: 0.25 };

export function traitsOf({ edits, paths }: Unit, staged: ReadonlySet<Edit>): Traits {
  return {
    size: 1,
    paths: new Set(paths),
    hasCode: edits.some((edit) => edit.kind === 'code' && !isSample(edit)),
    hasTests: edits.some(({ kind }) => kind === 'test'),
    isStaged: edits.some((edit) => staged.has(edit)),
    isCommentOnly: edits.every(isCommentOnly),
    addsExports: edits.some(({ kind, symbols }) => kind === 'code' && symbols.added.some(({ exported }) => exported)),
    hasChangeset: edits.some(isChangeset),
    isLeftOver: edits.every(isLeftOver),
  };
}

function isLeftOver(edit: Edit): boolean {
  const { kind, after, symbols } = edit;
  const isRead = /^(code|test)$/.test(kind) && after.declarations.length > 0;
  return isRead && Object.values(symbols).flat().length === 0 && !isCommentOnly(edit);
}

/** `kept` has code if either has. */
export function addTraits(kept: Traits, gone: Traits): void {
  kept.size += gone.size;
  if (kept.hasCode === gone.hasCode) for (const path of gone.paths) kept.paths.add(path);
  kept.hasTests ||= gone.hasTests;
  kept.isStaged ||= gone.isStaged;
  kept.isCommentOnly &&= gone.isCommentOnly;
  kept.addsExports ||= gone.addsExports;
  kept.isLeftOver &&= gone.isLeftOver;
  kept.hasChangeset ||= gone.hasChangeset;
}

/** By how much the evidence exceeds what these two need. */
export function marginBetween(a: Traits, b: Traits, clues: Clues): number {
  const rule = ruleFor(a, b);
  // The theme is a sum over all pairs of edits, of which large topics have many.
  const theme = Math.min(1, (clues.theme ?? 0) / (a.size * b.size) ** 0.75);
  let weight = clues.file ? SAME_FILES * overlapOf(a.paths, b.paths) : 0;
  if (clues.file && a.isCommentOnly !== b.isCommentOnly) weight += COMMENTS_BESIDE_CODE;
  if (clues.file && (a.isLeftOver || b.isLeftOver)) weight += LEFT_OVER_BESIDE_OTHERS;
  for (const clue of cluesIn(clues)) weight += rule.weights[clue] * (clue === 'theme' ? theme : (clues[clue] ?? 0));
  const enough =
    rule.enough +
    (a.hasTests && b.hasTests ? rule.ifBothTested : 0) +
    (a.isCommentOnly === b.isCommentOnly ? 0 : rule.ifOneIsComments) +
    (a.addsExports && b.addsExports && !clues.needs ? EXTRA.ifBothAddExports : 0) +
    (a.hasCode && b.hasCode && a.isStaged !== b.isStaged ? EXTRA.ifOneStaged : 0) +
    (a.hasChangeset && b.hasChangeset ? EXTRA.ifBothHaveChangesets : 0) +
    rule.perDoubling * Math.log2(Math.min(LARGE, Math.max(a.size, b.size))) +
    EXTRA.perDoublingOfSmaller * Math.log2(Math.min(a.size, b.size));
  return weight - enough;
}

function ruleFor(a: Traits, b: Traits): Rule {
  if (a.hasCode === b.hasCode) return a.hasCode ? RULES.codeWithCode : RULES.noCode;
  return (a.hasCode ? b : a).hasTests ? RULES.codeWithTest : RULES.codeWithFile;
}

/** From 0 if they have no file in common to 1 if they have the same ones. */
function overlapOf(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  if (a.size > b.size) return overlapOf(b, a);
  let shared = 0;
  for (const path of a) if (b.has(path)) shared++;
  return shared / b.size;
}
