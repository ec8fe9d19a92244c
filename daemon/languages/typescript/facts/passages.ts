// Generated files are often most of a history's bytes, and each version repeats nearly all of the one before. So a file
// with many exports is cut before each line that starts with `export`, and a thread remembers what each such passage
// declares. If every passage parses by itself, no cut fell inside a comment, a template or a block, and the file's facts
// are those of its passages. Otherwise it is parsed whole. The facts are the same either way.
import { TextMemory } from '../../../../common/text-memory.ts';
import { CodeWalker } from './code-walker.ts';
import { CommonJsExports } from './commonjs.ts';
import type { Export } from './export-list.ts';
import { ImportCollector } from './imports.ts';
import type { ParsedFile } from './parser.ts';
import { partsOf, type Part } from './parts.ts';
import { TopLevel } from './top-level.ts';

const CUT = '\nexport ';
const MIN_PASSAGES = 50;
const GENERATION_LENGTH = 4 * 1024 * 1024;
const EVERY_NAME = { has: (): boolean => true };
/** What an Angular component refers to depends on the file's imports, and `@ts-nocheck` excuses some of those. */
const NEEDS_ITS_FILE = /@\s*Component\b|@ts-nocheck/;

/** Its parts count lines from its own start, and use every name that they refer to, declared in the file or not. */
export interface Passage {
  parts: readonly Part[];
  names: readonly string[];
  exports: readonly Export[];
  lineCount: number;
}

/** Passages by their text. */
export class PassageMemory {
  private readonly passages = new TextMemory(GENERATION_LENGTH, (text) => this.read(text));

  /** `parse` must take its text for a module. A summary needs no parts, and they take long to work out. */
  constructor(
    private readonly parse: (text: string) => ParsedFile,
    private readonly withParts = true,
  ) {}

  /** The text before the first export, parsed, and all that follows. Undefined if the file must be parsed whole. */
  cut(text: string): { head: ParsedFile; passages: Passage[] } | undefined {
    const starts: number[] = [];
    for (let at = text.indexOf(CUT); at >= 0; at = text.indexOf(CUT, at + 1)) starts.push(at + 1);
    if (starts.length < MIN_PASSAGES) return undefined;
    const head = this.parse(text.slice(0, starts[0]));
    if (head.parseDiagnostics.length > 0) return undefined;
    const passages: Passage[] = [];
    for (const [at, start] of starts.entries()) {
      const passage = this.passages.of(text.slice(start, starts[at + 1]));
      if (!passage) return undefined;
      passages.push(passage);
    }
    return { head, passages };
  }

  private read(text: string): Passage | undefined {
    const source = this.parse(text);
    if (source.parseDiagnostics.length > 0 || NEEDS_ITS_FILE.test(text)) return undefined;
    const [imports, commonJs] = [new ImportCollector(source), new CommonJsExports(false)];
    const top = new TopLevel(source, imports, commonJs);
    const walker = new CodeWalker(EVERY_NAME, imports, commonJs, false);
    const parts = this.withParts ? partsOf(top.pieces, walker, imports) : [];
    if (!this.withParts) walker.skim(top.pieces, text);
    const reachesOut = imports.all.length + imports.mocks.length + top.augments.length > 0;
    if (reachesOut || top.isOpen || top.hasGlobalBlock) return undefined;
    return { parts, names: [...top.names], exports: [...top.exports], lineCount: imports.lineCount };
  }
}

/** The parts of `passages` as they stand in a file, below `linesAbove` lines and among its top-level `names`. */
export function placedParts(passages: readonly Passage[], linesAbove: number, names: ReadonlySet<string>): Part[] {
  const isDeclared = (name: string): boolean => names.has(name);
  const placed: Part[] = [];
  let offset = linesAbove;
  for (const { parts, lineCount } of passages) {
    for (const { names: own, kind, variant, line, endLine, code } of parts) {
      const sections = code.sections.map(({ member, hash, uses, listed, reads }) => ({
        member: member && { name: member.name, line: member.line + offset },
        hash,
        uses: uses.filter(isDeclared),
        listed: listed.filter(isDeclared),
        reads,
      }));
      const { hash, shape, inferred } = code;
      const [uses, shapeUses] = [code.uses.filter(isDeclared), code.shapeUses.filter(isDeclared)];
      const placedCode = { hash, shape, uses, shapeUses, inferred, sections };
      placed.push({ names: own, kind, variant, line: line + offset, endLine: endLine + offset, code: placedCode });
    }
    offset += lineCount;
  }
  return placed;
}
