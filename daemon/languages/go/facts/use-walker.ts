// Finds what one declaration uses, minding Go's scopes, and follows local variables to where their values came from.
import { isExported } from '../dialects.ts';
import type { SourceText } from './source-text.ts';
import { baseNameOf, child, childrenIn, type Syntax } from './tree.ts';
import { STEP, type Chain } from './types.ts';

const LONGEST_CHAIN = 160;
const CONTAINERS = new Set(['slice_type', 'array_type', 'implicit_length_array_type', 'map_type']);
const SCOPES = new Set([
  'block',
  'if_statement',
  'for_statement',
  'expression_switch_statement',
  'expression_case',
  'default_case',
  'communication_case',
]);

export class UseWalker {
  /** Each with the line of its first use. */
  readonly uses = new Map<Chain, number>();
  readonly members = new Set<string>();
  private readonly scopes = [new Map<string, Chain | undefined>()];

  constructor(private readonly source: SourceText) {}

  inScope<T>(work: () => T): T {
    this.scopes.push(new Map());
    const result = work();
    this.scopes.pop();
    return result;
  }

  visitChildren(node: Syntax | undefined): undefined {
    for (const inner of node?.children ?? []) this.visit(inner);
    return undefined;
  }

  typeParameters(node: Syntax): void {
    const list = child(node, 'type_parameters')?.children ?? [];
    for (const parameter of list) this.declare(childrenIn(parameter, 'name'));
    for (const parameter of list) this.visit(child(parameter, 'type'));
  }

  /** Declares a function's parameters in the current scope, and returns its first result. */
  signature(node: Syntax): Chain | undefined {
    const receiver = child(node, 'receiver')?.children ?? [];
    this.declare(receiver.flatMap((parameter) => typeArgumentsOf(child(parameter, 'type'))));
    this.typeParameters(node);
    const result = child(node, 'result');
    const results = result?.type === 'parameter_list' ? result.children : [];
    const parameters = [...receiver, ...(child(node, 'parameters')?.children ?? []), ...results];
    // Types come first, since a parameter may be named like the package of its own type.
    const values = parameters.map((parameter) => {
      const value = this.valueOf(child(parameter, 'type'));
      return parameter.type === 'variadic_parameter_declaration' ? extend(value, STEP.container) : value;
    });
    const first = results.length > 0 ? values.at(-results.length) : this.valueOf(result);
    for (const [at, parameter] of parameters.entries())
      for (const name of childrenIn(parameter, 'name')) this.declare([name], [values[at]]);
    return first;
  }

  /** Visits a type, and returns a value of it. */
  valueOf(type: Syntax | undefined): Chain | undefined {
    if (!type) return undefined;
    if (type.type === 'pointer_type' || type.type === 'parenthesized_type') return this.valueOf(type.children[0]);
    if (type.type === 'generic_type') {
      this.visit(child(type, 'type_arguments'));
      return this.valueOf(child(type, 'type'));
    }
    if (!CONTAINERS.has(type.type)) return extend(this.visit(type), STEP.valueOfType);
    this.visit(child(type, 'key') ?? child(type, 'length'));
    return extend(this.valueOf(child(type, 'element') ?? child(type, 'value')), STEP.container);
  }

  /** The value of each name in a `var` or `const` spec. */
  valuesOfSpec(spec: Syntax): (Chain | undefined)[] {
    const type = child(spec, 'type');
    const declared = this.valueOf(type);
    const values = this.visitEach(child(spec, 'value'));
    return type ? childrenIn(spec, 'name').map(() => declared) : values;
  }

  private visit(node: Syntax | undefined): Chain | undefined {
    switch (node?.type) {
      case undefined:
        return undefined;
      // The grammar cannot always tell a type from an expression, so both are read alike.
      case 'identifier':
      case 'type_identifier':
      case 'package_identifier':
        return this.name(node);
      case 'selector_expression':
      case 'qualified_type':
        return this.selector(node);
      case 'call_expression':
        return this.call(node);
      case 'composite_literal': {
        const type = child(node, 'type');
        return this.literal(child(node, 'body'), this.valueOf(type), type);
      }
      case 'index_expression':
        this.visit(child(node, 'index'));
        return extend(this.visit(child(node, 'operand')), STEP.element);
      case 'type_assertion_expression':
        this.visit(child(node, 'operand'));
        return this.valueOf(child(node, 'type'));
      case 'unary_expression': {
        const operand = this.visit(child(node, 'operand'));
        return '&*'.includes(this.source.text.charAt(node.start)) ? operand : undefined;
      }
      case 'parenthesized_expression':
        return this.visit(node.children[0]);
      case 'method_elem':
      case 'func_literal':
      case 'function_type':
        if (node.type === 'method_elem') this.members.add(this.source.of(child(node, 'name')));
        return this.inScope(() => {
          this.signature(node);
          return this.visitChildren(child(node, 'body'));
        });
      case 'field_declaration': {
        const names = childrenIn(node, 'name');
        for (const name of names.length > 0 ? names : [baseNameOf(child(node, 'type'))])
          this.members.add(this.source.of(name));
        return this.visitChildren(node);
      }
      default:
        if (node) this.statement(node);
        return undefined;
    }
  }

  private statement(node: Syntax): void {
    switch (node.type) {
      case 'var_spec':
      case 'const_spec':
        return this.declare(childrenIn(node, 'name'), this.valuesOfSpec(node));
      case 'type_spec':
      case 'type_alias':
        this.declare(childrenIn(node, 'name'));
        return this.inScope(() => {
          this.typeParameters(node);
          this.visit(child(node, 'type'));
        });
      case 'short_var_declaration':
        return this.declare(child(node, 'left')?.children ?? [], this.visitEach(child(node, 'right')));
      case 'range_clause':
      case 'receive_statement': {
        const [left, right] = [child(node, 'left'), child(node, 'right')];
        const value = this.visit(right);
        if (!left || !this.source.text.slice(left.end, right?.start).includes(':=')) return this.visitChildren(left);
        return this.declare(
          left.children,
          node.type === 'range_clause' ? [undefined, extend(value, STEP.element)] : [],
        );
      }
      case 'type_switch_statement':
        return this.inScope(() => this.typeSwitch(node));
      default:
        return SCOPES.has(node.type) ? this.inScope(() => this.visitChildren(node)) : this.visitChildren(node);
    }
  }

  private typeSwitch(node: Syntax): void {
    this.visit(child(node, 'initializer'));
    this.visit(child(node, 'value'));
    for (const clause of node.children.filter(({ type }) => type.endsWith('_case'))) {
      const values = childrenIn(clause, 'type').map((type) => this.valueOf(type));
      this.inScope(() => {
        this.declare(child(node, 'alias')?.children ?? [], values.length === 1 ? values : []);
        this.visit(clause.children.find(({ type }) => type === 'statement_list'));
      });
    }
  }

  private name(node: Syntax): Chain | undefined {
    const name = this.source.of(node);
    const scope = this.scopeOf(name);
    return scope || name === '_' ? scope?.get(name) : this.use(name, node);
  }

  private selector({ children }: Syntax): Chain | undefined {
    const [operand, member] = [children[0], children.at(-1)];
    const name = this.source.of(member);
    const chain = extend(this.visit(operand), name);
    // Whatever the operand is, an unexported member must be of this package.
    if (!chain && !isExported(name)) this.use(`${STEP.unknown}.${name}`, member);
    return this.use(chain, member);
  }

  private call(node: Syntax): Chain | undefined {
    const callee = this.visit(child(node, 'function'));
    const typeArguments = child(node, 'type_arguments');
    const list = child(node, 'arguments');
    const [first, ...rest] = list?.children ?? [];
    this.visit(typeArguments);
    if (callee === 'new' || callee === 'make') {
      for (const argument of rest) this.visit(argument);
      return this.valueOf(first);
    }
    this.visitChildren(list);
    // What looks like type arguments may be an index.
    if (typeArguments) return undefined;
    const mayBeMany = rest.length === 0 && this.source.of(first).endsWith(')');
    if (mayBeMany || list?.children.at(-1)?.type === 'variadic_argument') return extend(callee, STEP.call);
    return this.use(extend(callee, `(${list?.children.length ?? 0})`), list);
  }

  /** `type` is the literal's type where that is spelled out, also by an outer literal. */
  private literal(body: Syntax | undefined, value: Chain | undefined, type: Syntax | undefined): Chain | undefined {
    const isContainer = CONTAINERS.has(type?.type ?? '');
    const elementType = isContainer ? (child(type, 'element') ?? child(type, 'value')) : undefined;
    const element = value?.endsWith(STEP.container)
      ? value.slice(0, value.lastIndexOf('.'))
      : extend(value, STEP.element);
    for (const entry of body?.children ?? []) {
      const key = child(entry, 'key')?.children[0];
      if (key?.type === 'literal_value') this.literal(key, undefined, undefined);
      else if (key?.type !== 'identifier' || isContainer) this.visit(key);
      else {
        const name = this.source.of(key);
        // A key is a field in a struct and an expression elsewhere, which only the linker can tell apart.
        if (value ?? (!this.scopeOf(name) && type?.type !== 'struct_type'))
          this.use(`${value ?? STEP.unknown}.=${name}`, key);
      }
      const content = (child(entry, 'value') ?? entry).children[0];
      if (content?.type === 'literal_value') this.literal(content, element, elementType);
      else this.visit(content);
    }
    return value;
  }

  private visitEach(list: Syntax | undefined): (Chain | undefined)[] {
    return list?.children.map((expression) => this.visit(expression)) ?? [];
  }

  /** A name that its scope already has keeps its type, as it does under `:=`. */
  private declare(names: Syntax[], values: (Chain | undefined)[] = []): void {
    const scope = this.scopes.at(-1);
    for (const [at, node] of names.entries()) {
      const name = this.source.of(node);
      if (!scope?.has(name)) scope?.set(name, values[at]);
    }
  }

  private scopeOf(name: string): Map<string, Chain | undefined> | undefined {
    return this.scopes.findLast((scope) => scope.has(name));
  }

  private use(chain: Chain | undefined, node: Syntax | undefined): Chain | undefined {
    if (chain && node && !this.uses.has(chain)) this.uses.set(chain, this.source.lineAt(node.start));
    return chain;
  }
}

function extend(chain: Chain | undefined, step: string): Chain | undefined {
  return chain && chain.length < LONGEST_CHAIN ? `${chain}.${step}` : undefined;
}

/** In a receiver, these declare the type's parameters. */
function typeArgumentsOf(type: Syntax | undefined): Syntax[] {
  if (!type) return [];
  return child(type, 'type_arguments')?.children ?? typeArgumentsOf(type.children[0]);
}
