// Cuts a declaration into the parts that run apart from each other, so that drift can tell one method from another.
import { groupBy, unique } from '../../../../common/collections.ts';
import { mix } from '../../../graph/hash.ts';
import type { ImportCollector } from './imports.ts';
import { ts, type Syntax } from './parser.ts';
import type { ScriptSection } from './types.ts';

const {
  ArrayLiteralExpression,
  ArrowFunction,
  BindingElement,
  ClassDeclaration,
  ObjectLiteralExpression,
  PropertyAccessExpression,
  PropertyAssignment,
  ShorthandPropertyAssignment,
} = ts.SyntaxKind;

/** The language or a framework calls these, with no call in sight. */
const IMPLICIT_MEMBER =
  /^(toString|toJSON|valueOf|then|render|(ng|on)[A-Z]\w*|component(Did|Will)\w+|\w+Callback|canActivate|intercept|transform)$/;

/** What one section of a declaration holds. */
export interface SectionCode {
  member: { name: string; line: number } | undefined;
  hash: number;
  uses: readonly string[];
  listed: readonly string[];
  reads: readonly string[];
}

/** A `SectionCode` while the walk still adds to it. */
export class OpenSection {
  hash = 0;
  readonly uses = new Set<string>();
  readonly listed = new Set<string>();
  readonly reads = new Set<string>();

  constructor(private readonly member?: SectionCode['member']) {}

  close(): SectionCode {
    const { member, hash, uses, listed, reads } = this;
    return { member, hash, uses: [...uses], listed: [...listed], reads: [...reads] };
  }

  /** The set that takes a top-level name which is used below `ancestors`. */
  namesAt(ancestors: readonly Syntax.Node[]): Set<string> {
    return isListEntry(ancestors) ? this.listed : this.uses;
  }

  noticeName(node: Syntax.Identifier, parent: Syntax.Node | undefined): void {
    const isRead =
      parent?.kind === BindingElement ||
      (parent?.kind === PropertyAccessExpression && (parent as Syntax.PropertyAccessExpression).name === node);
    if (isRead) this.reads.add(node.text);
  }
}

/** The section that `node` opens, if it is a member of a top-level class that runs only when it is named. */
export function sectionAt(
  node: Syntax.Node,
  root: Syntax.Node | undefined,
  imports: ImportCollector,
): OpenSection | undefined {
  if (root?.kind !== ClassDeclaration || !ts.isClassElement(node) || !node.name) return undefined;
  if (!ts.isMemberName(node.name) || IMPLICIT_MEMBER.test(node.name.text)) return undefined;
  return new OpenSection({ name: node.name.text, line: imports.lineOf(node) });
}

/** Whether the node below `ancestors` is an entry of an array, as in `[A]`, `[{ page: A }]` or `[{ page: () => import(…) }]`. */
function isListEntry(ancestors: readonly Syntax.Node[]): boolean {
  let at = ancestors.length - 1;
  if (ancestors[at]?.kind === ArrowFunction) at--;
  const kind = ancestors[at]?.kind;
  const isProperty = kind === PropertyAssignment || kind === ShorthandPropertyAssignment;
  if (isProperty && ancestors[at - 1]?.kind === ObjectLiteralExpression) at -= 2;
  return ancestors[at]?.kind === ArrayLiteralExpression;
}

/** A declaration's sections as they are stored. Overloads, and a getter and its setter, are one section. */
export function storedSections(codes: readonly SectionCode[]): ScriptSection[] {
  const [only] = codes;
  // Most declarations have no members and no lists, and a generated file has thousands of them.
  if (only && codes.length === 1 && !only.member && only.listed.length === 0)
    return [{ reads: only.reads.join(' ') || undefined }];
  return Array.from(
    groupBy(codes, ({ member }) => member?.name),
    ([member, own]): ScriptSection => {
      const all = (pick: (code: SectionCode) => readonly string[]): string[] => unique(own.flatMap(pick));
      const uses = all((code) => code.uses);
      const listed = all((code) => code.listed).filter((name) => !uses.includes(name));
      const isWhole = own.length === codes.length;
      return {
        member,
        line: own[0]?.member?.line,
        hash: isWhole ? undefined : own.reduce((hash, code) => mix(hash, code.hash), 0),
        uses: isWhole ? undefined : uses,
        listed: listed.length > 0 ? listed : undefined,
        reads: all((code) => code.reads).join(' ') || undefined,
      };
    },
  );
}
