// The modules that a Sass file loads, and the variables, mixins and functions that it defines and uses.
import type { AtRule, Root } from 'postcss';
import { nameOf } from '../../../../common/paths.ts';
import { argumentsIn, normal, signatureIn } from './arguments.ts';
import { importedBySass, textsIn } from './params.ts';
import type { Call, Load, Member, MemberUse, SassFacts, Signature } from './types.ts';

const NAME = String.raw`[\p{L}_-][\p{L}\p{N}_-]*`;
const LEADING_NAME = new RegExp(String.raw`^(?:(${NAME})\.)?(${NAME})`, 'u');
/** A variable, or a call. A colon after a variable makes it the name of an argument. */
const MEMBER = new RegExp(String.raw`(?<![\p{L}\p{N}_.$-])(?:(${NAME})\.)?(?:(\$${NAME})(\s*:)?|(${NAME})\()`, 'gu');
const VARIABLE = new RegExp(String.raw`\$${NAME}`, 'gu');
/** Quoted text and unquoted URLs, in which only an interpolation is code. */
const LITERAL = /"[^"\n]*"|'[^'\n]*'|url\([^$()"']*\)/g;

export function sassFactsOf(root: Root): SassFacts {
  const loads: Load[] = [];
  const defines = new Set<Member>();
  /** Parameters and the variables of inner blocks. Their scopes are not followed: such a name is never missing. */
  const locals = new Set<Member>();
  const uses = new Map<string, MemberUse>();
  const signatures: Record<Member, Signature> = {};
  const calls = new Map<string, Call>();
  let line = 1;
  const use = (namespace: string, member: Member): void => {
    const key = `${namespace}.${member}`;
    if (!uses.has(key)) uses.set(key, [namespace, member, line]);
  };
  const call = (namespace: string, member: Member, rest: string): void => {
    use(namespace, member);
    const given = argumentsIn(rest);
    const key = JSON.stringify([namespace, member, given]);
    if (given && !calls.has(key)) calls.set(key, { use: [namespace, member, line], ...given });
  };
  const scan = (code: string): void => {
    const bare = code.replace(LITERAL, (literal) => ` "" ${literal.match(/#\{[^{}]*\}/g)?.join(' ') ?? ''} `);
    for (const match of bare.matchAll(MEMBER)) {
      const [whole, namespace = '', variable, colon, called] = match;
      // A function that nothing defines is plain CSS, so only one with a namespace can be missing.
      if (called && namespace) call(namespace, `${normal(called)}()`, bare.slice(match.index + whole.length - 1));
      else if (variable && (namespace || !colon)) use(namespace, normal(variable));
    }
  };
  const bind = (code: string): void => {
    for (const [variable] of code.matchAll(VARIABLE)) locals.add(normal(variable));
  };
  const readAtRule = ({ name: rule, params }: AtRule): void => {
    const [head = '', namespace = '', name = ''] = LEADING_NAME.exec(params) ?? [];
    if (rule === 'import') for (const target of importedBySass(params)) loads.push({ rule, target });
    else if (rule === 'use' || rule === 'forward') {
      const load = loadOf(rule, params);
      const settings = params.split(/\swith\s*\(/)[1] ?? '';
      loads.push(load);
      scan(settings);
      // Sass refuses to configure a variable that the module lacks.
      if (rule === 'use' && load.as !== '*')
        for (const variable of configuredIn(settings)) use(load.as ?? '', variable);
    } else if (rule === 'mixin' || rule === 'function') {
      const member = rule === 'mixin' ? `@${normal(name)}` : `${normal(name)}()`;
      const signature = defines.has(member) ? undefined : signatureIn(params.slice(head.length));
      if (signature) signatures[member] = signature;
      else delete signatures[member];
      defines.add(member);
      for (const [, parameter = ''] of params.matchAll(/[(,]\s*(\$[^\s:,().]+)/g)) bind(parameter);
      scan(params.slice(head.length));
    } else if (rule === 'include') {
      if (name) call(namespace, `@${normal(name)}`, params.slice(head.length));
      bind(params.split(/\busing\b/)[1] ?? '');
      scan(params.slice(head.length));
    } else {
      if (rule === 'each' || rule === 'for') bind(params.split(/\s(?:in|from)\s/, 1).join(''));
      scan(params);
    }
  };
  root.walk((node) => {
    line = node.source?.start?.line ?? 1;
    if (node.type === 'atrule') readAtRule(node);
    else if (node.type === 'rule') scan(node.selector.match(/#\{[^{}]*\}/g)?.join(' ') ?? '');
    else if (node.type === 'decl') {
      const isGlobal = node.parent === root || node.value.includes('!global');
      if (node.prop.startsWith('$')) (isGlobal ? defines : locals).add(normal(node.prop));
      else scan(node.prop);
      // The value of a custom property is plain CSS, but for its interpolations.
      scan(node.prop.startsWith('--') ? `"${node.value.replace(/["\n]/g, ' ')}"` : node.value);
    }
  });
  const isOwn = ([namespace, member]: MemberUse): boolean => !namespace && (defines.has(member) || locals.has(member));
  return {
    loads,
    defines: [...defines],
    uses: [...uses.values()].filter((entry) => !isOwn(entry)),
    signatures,
    calls: [...calls.values()].filter((entry) => !isOwn(entry.use)),
  };
}

function loadOf(rule: 'use' | 'forward', params: string): Load {
  const [target = ''] = textsIn(params);
  const [clauses = ''] = params.slice(target.length + 2).split(/\swith\s*\(/, 1);
  const as = /\bas\s+(\S+)/.exec(clauses)?.[1];
  if (rule === 'use') return { rule, target, as: as ?? nameOf(target).replace(/^(\w+:|_)|\..*/g, '') };
  const listed = (word: string): string[] | undefined =>
    new RegExp(String.raw`\s${word}\s(.*)`, 's')
      .exec(clauses)?.[1]
      ?.split(',')
      .map((name) => normal(name.trim()));
  return { rule, target, as: as && normal(as.replace('*', '')), show: listed('show'), hide: listed('hide') };
}

/** The variables that a `with (…)` sets, apart from the named arguments of calls in their values. */
function configuredIn(settings: string): Member[] {
  const variables: Member[] = [];
  let depth = 0;
  for (const [token, variable] of settings.replace(LITERAL, '').matchAll(/[()]|(\$[\w-]+)\s*:/g)) {
    if (!variable) depth += token === '(' ? 1 : -1;
    else if (depth === 0) variables.push(normal(variable));
  }
  return variables;
}
