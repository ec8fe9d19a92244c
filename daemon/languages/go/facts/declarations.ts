// A file's package-level declarations, with the members of its types.
import { mix } from '../../../graph/hash.ts';
import { TOP_LEVEL } from '../../../graph/language.ts';
import { isExported } from '../dialects.ts';
import type { SourceText } from './source-text.ts';
import { baseNameOf, child, childrenIn, specsOf, type Syntax } from './tree.ts';
import { STEP, type Chain, type GoDeclaration } from './types.ts';
import { UseWalker } from './use-walker.ts';

type Details = Partial<GoDeclaration> & Pick<GoDeclaration, 'kind' | 'hash'>;

export function declarationsOf(root: Syntax, source: SourceText): GoDeclaration[] {
  const reader = new DeclarationReader(source);
  for (const node of root.children) reader.read(node);
  return [...reader.found.values()];
}

class DeclarationReader {
  readonly found = new Map<string, GoDeclaration>();

  constructor(private readonly source: SourceText) {}

  read(node: Syntax): void {
    if (node.type === 'function_declaration' || node.type === 'method_declaration') this.readFunction(node);
    else if (node.type === 'type_declaration') for (const spec of specsOf(node)) this.readType(spec);
    else if (node.type === 'var_declaration') this.readValues(specsOf(node), 'variable');
    else if (node.type === 'const_declaration') this.readValues(specsOf(node), 'constant');
  }

  private readFunction(node: Syntax): void {
    const { source } = this;
    const walker = new UseWalker(source);
    const value = walker.signature(node);
    const surfaceUses = walker.uses.size;
    const body = child(node, 'body');
    walker.visitChildren(body);
    const owner = source.of(baseNameOf(child(child(node, 'receiver')?.children[0], 'type')));
    const surface = source.hash(node.start, body?.start ?? node.end);
    const hash = body ? mix(surface, source.hash(body.start, body.end)) : surface;
    const details = { hash, surface, surfaceUses, value, endLine: this.endLineOf(node), ...arityOf(node) };
    this.add(owner, child(node, 'name'), { kind: owner ? 'method' : 'function', ...details }, walker);
  }

  private readType(spec: Syntax): void {
    const type = child(spec, 'type');
    const name = child(spec, 'name');
    const owner = this.source.of(name);
    const walker = new UseWalker(this.source);
    walker.typeParameters(spec);
    const details: Details = { kind: 'type', hash: this.hashOf(spec), endLine: this.endLineOf(spec) };
    if (spec.type === 'type_alias') details.form = 'alias';
    else if (type?.type === 'struct_type') details.form = 'struct';

    if (type?.type === 'struct_type' || type?.type === 'interface_type') {
      const members = type.type === 'struct_type' ? (type.children[0]?.children ?? []) : type.children;
      details.embedded = members.flatMap((member) => this.readMember(owner, member, walker));
    } else {
      details.value = walker.valueOf(type);
      details.embedded = details.value?.endsWith(STEP.container) ? [] : [details.value ?? STEP.unknown];
    }
    this.add('', name, details, walker);
  }

  /** Returns what it embeds. */
  private readMember(owner: string, member: Syntax, walker: UseWalker): Chain[] {
    const hash = this.hashOf(member);
    if (member.type === 'method_elem') {
      const value = walker.inScope(() => walker.signature(member));
      this.add(owner, child(member, 'name'), { kind: 'method', hash, value, ...arityOf(member) });
      return [];
    }
    if (member.type === 'type_elem') return member.children.map((type) => walker.valueOf(type) ?? STEP.unknown);
    const type = child(member, 'type');
    const value = walker.valueOf(type);
    const names = childrenIn(member, 'name');
    for (const name of names.length > 0 ? names : [baseNameOf(type)])
      this.add(owner, name, { kind: 'field', hash, value });
    return names.length > 0 ? [] : [value ?? STEP.unknown];
  }

  private readValues(specs: Syntax[], kind: 'variable' | 'constant'): void {
    let model: Syntax | undefined;
    for (const [position, spec] of specs.entries()) {
      // A constant without a value repeats the one before it, with the next iota.
      if (kind === 'variable' || child(spec, 'value') || !model) model = spec;
      const walker = new UseWalker(this.source);
      const values = walker.valuesOfSpec(model);
      const counts = kind === 'constant' && /\biota\b/.test(this.source.of(model));
      const start = (child(model, 'type') ?? child(model, 'value') ?? model).start;
      const hash = mix(this.source.hash(start, model.end), counts ? position : -1);
      for (const [at, name] of childrenIn(spec, 'name').entries())
        this.add('', name, { kind, hash: mix(hash, at), value: values[at], endLine: this.endLineOf(spec) }, walker);
    }
  }

  private add(owner: string, nameNode: Syntax | undefined, details: Details, walker?: UseWalker): void {
    if (!nameNode) return;
    const own = this.source.of(nameNode);
    // Nothing can refer to these, and a file may have any number of them.
    const isNameless = own === '_' || owner === '_' || (own === 'init' && !owner);
    const name = isNameless ? TOP_LEVEL : owner ? `${owner}.${own}` : own;
    const earlier = this.found.get(name);
    const uses = [...(walker?.uses ?? [])];
    const innerMembers = [...(earlier?.innerMembers ?? []), ...(walker?.members ?? [])];
    const declaration: GoDeclaration = earlier ?? {
      name,
      line: this.source.lineAt(nameNode.start),
      exported: !isNameless && isExported(own),
      surface: details.hash,
      surfaceUses: uses.length,
      uses: [],
      ...details,
      ...(isNameless && { surface: 0, surfaceUses: 0 }),
    };
    if (earlier) declaration.hash = mix(earlier.hash, details.hash);
    for (const use of uses) declaration.uses.push(use);
    if (innerMembers.length > 0) declaration.innerMembers = innerMembers;
    this.found.set(name, declaration);
  }

  private endLineOf({ end }: Syntax): number {
    return this.source.lineAt(end - 1);
  }

  private hashOf({ start, end }: Syntax): number {
    return this.source.hash(start, end);
  }
}

function arityOf(signature: Syntax): Pick<GoDeclaration, 'parameters' | 'variadic'> {
  const list = child(signature, 'parameters')?.children ?? [];
  return {
    parameters: list.reduce((count, parameter) => count + Math.max(1, childrenIn(parameter, 'name').length), 0),
    variadic: list.at(-1)?.type === 'variadic_parameter_declaration' || undefined,
  };
}
