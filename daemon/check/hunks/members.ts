// The members of a class are cut apart like the declarations of a file, as long as they have nothing to do with each
// other. They share state, and plain JavaScript has no compiler to notice a missing method, so this errs on the side of
// keeping them together.
import { groupBy, unique } from '../../../common/collections.ts';
import { lastPart } from '../../graph/language.ts';
import { isBlank, LEADS_A_DECLARATION, openBrackets, type Block } from './blocks.ts';

const MEMBER =
  /^(?:(?:public|private|protected|static|readonly|override|abstract|declare|accessor|async|get|set) )*\*? ?(#?[\w$]+)[?!]? ?(?:[(<:=;]|$)/;
const CONTINUES = /^[)\]}>]/;
/** Each changed member is compared with each other one. A class with more of them was rewritten, and stays whole. */
const MAX_CHANGED = 50;

export interface ClassVersions {
  old: Block[];
  fresh: Block[];
  /** The symbols of changed members that must travel together. */
  ties: [string, string][];
}

/** Undefined if the class must stay whole: its heading changed, or its layout does not show where members start. */
export function splitClass(before: Block, after: Block): ClassVersions | undefined {
  const [old, fresh] = [membersOf(before), membersOf(after)];
  if (!old || !fresh || [0, -1].some((at) => old.at(at)?.key !== fresh.at(at)?.key)) return undefined;
  const [oldLines, newLines] = [linesBySymbol(old), linesBySymbol(fresh)];
  const changed = unique([...oldLines.keys(), ...newLines.keys()]).flatMap((symbol) => {
    const [was = [], is = []] = [oldLines.get(symbol), newLines.get(symbol)];
    if (was.join('') === is.join('')) return [];
    const [wasSet, isSet] = [new Set(was), new Set(is)];
    const edited = [...was.filter((line) => !isSet.has(line)), ...is.filter((line) => !wasSet.has(line))];
    return {
      symbol,
      name: lastPart(symbol),
      words: new Set([...was, ...is].join('').match(/#?[\w$]+/g)),
      fields: edited.join('').match(/(?<=\bthis\??\.)#?[\w$]+/g) ?? [],
      // Such a member may reach any other, by a name that it does not spell.
      reachesAll: symbol.endsWith('.constructor') || /\bthis\b(?!\??\.)/.test(edited.join('')),
    };
  });
  if (changed.length === 0 || changed.length > MAX_CHANGED || orderOf(old, newLines) !== orderOf(fresh, oldLines))
    return undefined;
  const ties = changed.flatMap((a) =>
    changed
      .filter((b) => a.reachesAll || a.words.has(b.name) || a.fields.some((field) => b.words.has(field)))
      .map((b): [string, string] => [a.symbol, b.symbol]),
  );
  return { old, fresh, ties };
}

/** The heading with its comment, each member with its comment, the blank lines between them, and the closing brace. */
function membersOf({ lines, symbols, isClass }: Block): Block[] | undefined {
  const start = lines.findIndex((line) => !LEADS_A_DECLARATION.test(line) && /\{\s*$/.test(line)) + 1;
  const [heading, body, end] = [lines.slice(0, start), lines.slice(start, -1), lines.slice(-1)];
  if (!isClass || start === 0 || openBrackets(heading) !== 1 || end[0]?.trim() !== '}') return undefined;
  const indent = body.find((line) => !isBlank(line))?.search(/\S/) ?? 0;
  const blocks = [frame('line', heading)];
  for (let at = 0; at < body.length; at += blocks.at(-1)?.lines.length ?? 1) {
    const member = isBlank(body[at] ?? '')
      ? frame('blank', body.slice(at, at + 1))
      : memberAt(body, at, indent, symbols);
    if (!member) return undefined;
    blocks.push(member);
  }
  return [...blocks, frame('line', end)];
}

function memberAt(body: string[], start: number, indent: number, [owner]: string[]): Block | undefined {
  let first = start;
  while (LEADS_A_DECLARATION.test(body[first] ?? '') || isBlank(body[first] ?? '.')) first++;
  const name = body[first]?.search(/\S/) === indent ? MEMBER.exec(body[first]?.trim() ?? '')?.[1] : undefined;
  const belongs = (line: string): boolean => line.search(/\S/) > indent || CONTINUES.test(line.trim());
  let end = first + 1;
  for (let at = end; at < body.length && (isBlank(body[at] ?? '') || belongs(body[at] ?? '')); at++)
    if (!isBlank(body[at] ?? '')) end = at + 1;
  const code = body.slice(first, end);
  // A line of a template or a comment can look like a member. Then brackets or backticks do not add up.
  const isComplete = openBrackets(code) === 0 && code.join('').split('`').length % 2 === 1;
  if (!name || !isComplete) return undefined;
  return { ...frame('declaration', body.slice(start, end)), key: `d${name}`, symbols: [`${owner}.${name}`] };
}

function frame(kind: Block['kind'], lines: string[]): Block {
  return { kind, key: `l${lines.join('')}`, lines, symbols: [], isInHead: false };
}

/** A getter and its setter, or the overloads of a method, are one member. */
function linesBySymbol(blocks: Block[]): Map<string, string[]> {
  const members = groupBy(
    blocks.filter(({ symbols }) => symbols.length > 0),
    ({ symbols }) => symbols.join(),
  );
  return new Map(Array.from(members, ([symbol, own]) => [symbol, own.flatMap(({ lines }) => lines)]));
}

/** The order of the members that both versions have. Fields are set in their order, so a change of it keeps the class whole. */
function orderOf(blocks: Block[], other: ReadonlyMap<string, string[]>): string {
  return blocks.flatMap(({ symbols }) => symbols.filter((symbol) => other.has(symbol))).join();
}
