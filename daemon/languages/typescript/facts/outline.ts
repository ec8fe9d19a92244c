import type { ts } from 'ts-morph';
import type { Excerpt } from './excerpt.ts';

/** All that a statement in a block adds to the facts of its declaration. */
export interface Digest {
  hash: number;
  shape: number;
  inferred: boolean;
  /** The top-level names that it uses, unless something around it shadows them. */
  references: readonly { name: string; isVisible: boolean }[];
}

/** A statement in a block, up to the token that follows it. */
export interface Passage {
  /** From the start of the passage around it, so that it can move with that one. */
  start: number;
  length: number;
  /** Stands for its surroundings, such as an async function. The digest holds only where they are the same. */
  context: number;
  /** Absent if it means something beyond its declaration, as an import does. */
  digest: Digest | undefined;
  inner: readonly Passage[];
}

/** Passages that follow one another, and where they now lie in the file. */
export interface Run {
  start: number;
  end: number;
  passages: Passage[];
}

/** Collects a file's passages during the walk, and tells it which ones the parser did not get. */
export class Outliner {
  readonly passages: Passage[] = [];
  private readonly open: { start: number; inner: Passage[] }[] = [];
  private matchedRuns = 0;

  constructor(
    private readonly source: ts.SourceFile,
    private readonly excerpt: Excerpt,
  ) {}

  /** Whether each stand-in turned up as a statement, in its old context. An edit may have put one into a string. */
  get isSound(): boolean {
    return this.matchedRuns === this.excerpt.runs.size;
  }

  /** Returns the passages that `statement` stands in for. Failing that, its own passage begins. */
  enter(statement: ts.Statement, context: number): readonly Passage[] | undefined {
    const position = statement.getStart(this.source);
    const run = this.excerpt.runs.get(position);
    if (!run || run.passages[0]?.context !== context) {
      this.open.push({ start: this.excerpt.inWhole(position), inner: [] });
      return undefined;
    }
    this.matchedRuns++;
    let { start } = run;
    for (const { length, digest, inner } of run.passages) {
      this.add({ start, length, context, digest, inner });
      start += length;
    }
    return run.passages;
  }

  leave(block: ts.Block, next: ts.Statement | undefined, context: number, digest: Digest | undefined): void {
    const own = this.open.pop();
    const end = this.excerpt.inWhole(next ? next.getStart(this.source) : block.end - 1);
    if (own) this.add({ start: own.start, length: end - own.start, context, digest, inner: own.inner });
  }

  private add(passage: Passage): void {
    const outer = this.open.at(-1);
    passage.start -= outer?.start ?? 0;
    (outer?.inner ?? this.passages).push(passage);
  }
}
