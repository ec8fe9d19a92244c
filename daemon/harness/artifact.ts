import type { Nodes } from 'mdast';
import { isMap, isScalar, parseDocument } from 'yaml';
import { isRecord } from '../../common/collections.ts';
import { messageOf } from '../../common/errors.ts';
import { instructionKindOf, type InstructionKind } from '../../common/instructions/kinds.ts';
import { parseMarkdown, pointersIn } from '../../common/instructions/markdown.ts';
import type { Pointer } from '../../common/instructions/pointers.ts';
import { folderOf, nameOf } from '../../common/paths.ts';
import { lineAt } from '../../common/text.ts';

interface FrontMatter {
  fields: Record<string, unknown>;
  keyLines: Map<string, number>;
  fault?: { line: number; message: string };
}

/** Beside the files that the check reads, runtimes take any Markdown in their agents folder for an agent. */
export function artifactKindOf(path: string): InstructionKind | undefined {
  const isAgent = /^\.(github|claude)\/agents\/[^/]+\.md$/.test(path);
  if (nameOf(path).startsWith('README.')) return undefined;
  return instructionKindOf(path) ?? (isAgent ? 'agent' : undefined);
}

/** One instruction file, parsed. */
export class Artifact {
  readonly fields: Readonly<Record<string, unknown>>;
  /** Why the front matter could not be read. Its fields are then unknown, not absent. */
  readonly fault: FrontMatter['fault'];
  readonly body: string;
  /** The lines of the whole file. */
  readonly lines: readonly string[];
  readonly firstBodyLine: number;
  readonly headings: readonly string[];
  readonly pointers: readonly Pointer[];
  private readonly keyLines: ReadonlyMap<string, number>;

  constructor(
    readonly path: string,
    readonly kind: InstructionKind,
    text: string,
  ) {
    const { frontMatter, body, tree } = parseMarkdown(text);
    const read = frontMatter === undefined ? unfenced(body, kind) : readFrontMatter(frontMatter);
    this.fields = read.fields;
    this.keyLines = read.keyLines;
    this.fault = read.fault;
    this.body = body;
    this.lines = text.split(/\r\n?|\n/);
    this.firstBodyLine = this.lines.length - body.split('\n').length + 1;
    this.headings = headingsIn(tree);
    this.pointers = pointersIn(tree);
  }

  /** The name that its path gives it. */
  get stem(): string {
    if (this.kind === 'skill') return nameOf(folderOf(this.path));
    return nameOf(this.path).replace(/(\.(agent|prompt|instructions))?\.md$/, '');
  }

  get name(): string {
    return this.text('name') ?? this.stem;
  }

  /** Claude Code's agents have fields and tool names of their own. */
  get isClaudeAgent(): boolean {
    return this.kind === 'agent' && /(^|\/)\.claude\/agents\//.test(this.path);
  }

  answersTo(name: string): boolean {
    return [this.name, this.stem].some((own) => own.toLowerCase() === name.toLowerCase());
  }

  lineOf(key: string): number {
    return this.keyLines.get(key) ?? 1;
  }

  text(key: string): string | undefined {
    const value = this.fields[key];
    return (typeof value === 'string' && value.trim()) || undefined;
  }

  /** A list, or one string with commas outside braces. */
  list(key: string): string[] | undefined {
    const value = this.fields[key];
    const items: unknown = typeof value === 'string' ? (value.match(/(?:\{[^{}]*\}|[^,])+/g) ?? []) : value;
    if (!Array.isArray(items)) return undefined;
    return items.flatMap((item) => (typeof item === 'string' && item.trim()) || []);
  }
}

function readFrontMatter(yaml: string): FrontMatter {
  const document = parseDocument(yaml, { prettyErrors: false, logLevel: 'silent' });
  const lineOf = (offset = 0): number => lineAt(yaml, Math.min(offset, yaml.length - 1)) + 1;
  const [error] = document.errors;
  if (error) return faulty(lineOf(error.pos[0]), error.message);
  try {
    const fields: unknown = document.toJS() ?? {};
    if (!isRecord(fields)) return faulty(2, 'it is not a list of `key: value` lines');
    const keys = isMap(document.contents)
      ? document.contents.items.map(({ key }) => key).filter((key) => isScalar(key))
      : [];
    return { fields, keyLines: new Map(keys.map((key) => [String(key.value), lineOf(key.range?.[0])])) };
  } catch (cause) {
    // An unquoted glob such as *.ts is an alias to YAML, and fails only here.
    return faulty(2, messageOf(cause));
  }
}

/** No front matter was recognised, but the author may have meant some. */
function unfenced(text: string, kind: InstructionKind): FrontMatter {
  const start = kind === 'guide' ? null : /^(\s*(?:`{3,}\w*\s*|<!--[^]*?-->\s*)?)---[ \t]*\n\s*[\w-]+:/.exec(text);
  if (!start) return { fields: {}, keyLines: new Map() };
  const before = start[1] ?? '';
  return faulty(
    lineAt(text, before.length),
    before ? 'something stands before its opening ---' : 'it has no closing ---',
  );
}

function faulty(line: number, message: string): FrontMatter {
  return { fields: {}, keyLines: new Map(), fault: { line, message } };
}

/** Tags such as <rules> serve agents as headings. */
function headingsIn(node: Nodes): string[] {
  if (node.type === 'heading') return [textOf(node)];
  if (node.type === 'html') return node.value.match(/(?<=^<)[\w-]+(?=>)|(?<=^#+ ).+/gm) ?? [];
  return 'children' in node ? node.children.flatMap(headingsIn) : [];
}

function textOf(node: Nodes): string {
  return 'value' in node ? node.value : 'children' in node ? node.children.map(textOf).join('') : '';
}
