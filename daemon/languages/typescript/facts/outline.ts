import type { ts } from 'ts-morph';
import type { Excerpt } from './excerpt.ts';
import type { Import } from './types.ts';

export interface Code {
  hash: number;
  shape: number;
  uses: Set<string>;
  shapeUses: Set<string>;
  inferred: boolean;
}

/** Code that belongs to the named declarations. */
export interface Part {
  names: string[];
  kind: string;
  /** Something outside the code that alters its type, such as `const` against `let`. */
  variant: number | undefined;
  start: number;
  code: Code;
}

/** All that a statement in a block adds to the facts of its declaration. */
export interface Digest extends Pick<Code, 'hash' | 'shape' | 'inferred'> {
  /** The top-level names that it uses, unless something around it shadows them. */
  references: readonly { name: string; isVisible: boolean }[];
}

/** An import declaration that binds no module object, and that no comment excuses. */
export interface PlainImport {
  entry: Import;
  isTypeOnly: boolean;
}

/** All that a declaration at the top level adds to the facts of its file. */
export interface Declared {
  /** Their starts count from the statement's. */
  parts: Part[];
  exports: [name: string, local: string][];
  /** Its lines count from the statement's. */
  imported: PlainImport | undefined;
  makesModule: boolean;
}

/** A statement, up to the token that follows it. One that means more, as a `require` does, has neither summary. */
export interface Passage {
  /** From the start of the passage around it, so that it can move with that one. */
  start: number;
  length: number;
  /** Stands for its surroundings, such as an async function. It reads the same only where they are the same. */
  context: number;
  digest: Digest | undefined;
  declared: Declared | undefined;
  inner: readonly Passage[];
}

/** Passages that follow one another. Their starts say where they now lie in the file. */
export interface Run {
  start: number;
  end: number;
  passages: Passage[];
}

/** Whether a statement ends with one of these, or goes on, depends on the word that follows. */
const OPEN_END =
  /,$|(?<![\w$.]|\bas )(abstract|accessor|async|await|const|declare|global|interface|let|module|namespace|private|protected|public|readonly|static|type|using|var|yield)$/;
const LOOKBEHIND = 16;

export function placedAt(start: number, { length, context, digest, declared, inner }: Passage): Passage {
  return { start, length, context, digest, declared, inner };
}

/** Collects a file's passages during the walk, and tells it which ones the parser did not get. */
export class Outliner {
  readonly passages: Passage[] = [];
  /** Those whose stand-in turned up as a statement, in its old context. An edit may have put one into a string. */
  readonly confirmed: Run[] = [];
  private readonly open: { start: number; context: number; inner: Passage[] }[] = [];

  constructor(
    private readonly source: ts.SourceFile,
    private readonly excerpt: Excerpt,
  ) {}

  /** What `statement` stands in for. */
  runAt(statement: ts.Statement, context: number): Run | undefined {
    const run = this.excerpt.runs.get(statement.getStart(this.source));
    if (run?.passages[0]?.context !== context) return undefined;
    const before = this.source.text.slice(Math.max(0, statement.pos - LOOKBEHIND), statement.pos);
    return OPEN_END.test(before) ? undefined : run;
  }

  /** Takes over the run that `statement` stands in for. Failing that, its own passage begins. */
  enter(statement: ts.Statement, context: number): Run | undefined {
    const run = this.runAt(statement, context);
    if (!run) {
      this.open.push({ start: this.excerpt.inWhole(statement.getStart(this.source)), context, inner: [] });
      return undefined;
    }
    this.confirmed.push(run);
    for (const passage of run.passages) this.add(passage);
    return run;
  }

  /** `next` is what follows the statement, or where that starts. */
  leave(next: ts.Node | number, digest: Digest | undefined, declared?: Declared): void {
    const own = this.open.pop();
    if (!own) return;
    const { start, context, inner } = own;
    const end = this.excerpt.inWhole(typeof next === 'number' ? next : next.getStart(this.source));
    this.add({ start, length: end - start, context, digest, declared, inner });
  }

  private add(passage: Passage): void {
    const outer = this.open.at(-1);
    (outer?.inner ?? this.passages).push(placedAt(passage.start - (outer?.start ?? 0), passage));
  }
}
