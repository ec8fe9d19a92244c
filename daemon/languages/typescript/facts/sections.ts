// Cuts a declaration into the parts that run apart from each other, so that drift can tell one method from another.
import { groupBy, unique } from '../../../../common/collections.ts';
import { mix } from '../../../graph/hash.ts';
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

/** What the walk over a declaration gathers for one of its sections. */
export class SectionCode {
  hash = 0;
  readonly uses = new Set<string>();
  readonly listed = new Set<string>();
  readonly reads = new Set<string>();

  constructor(readonly member?: { name: string; node: Syntax.Node }) {}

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
export function sectionAt(node: Syntax.Node, root: Syntax.Node | undefined): SectionCode | undefined {
  if (root?.kind !== ClassDeclaration || !ts.isClassElement(node) || !node.name) return undefined;
  if (!ts.isMemberName(node.name) || IMPLICIT_MEMBER.test(node.name.text)) return undefined;
  return new SectionCode({ name: node.name.text, node });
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
export function storedSections(codes: readonly SectionCode[], lineOf: (node: Syntax.Node) => number): ScriptSection[] {
  const [only] = codes;
  // Most declarations have no members and no lists, and a generated file has thousands of them.
  if (only && codes.length === 1 && !only.member && only.listed.size === 0)
    return [{ reads: [...only.reads].join(' ') || undefined }];
  return Array.from(
    groupBy(codes, ({ member }) => member?.name),
    ([member, own]): ScriptSection => {
      const all = (pick: (code: SectionCode) => Set<string>): string[] =>
        unique(own.flatMap((code) => [...pick(code)]));
      const uses = all((code) => code.uses);
      const listed = all((code) => code.listed).filter((name) => !uses.includes(name));
      const node = own[0]?.member?.node;
      const isWhole = own.length === codes.length;
      return {
        member,
        line: node && lineOf(node),
        hash: isWhole ? undefined : own.reduce((hash, code) => mix(hash, code.hash), 0),
        uses: isWhole ? undefined : uses,
        listed: listed.length > 0 ? listed : undefined,
        reads: all((code) => code.reads).join(' ') || undefined,
      };
    },
  );
}
