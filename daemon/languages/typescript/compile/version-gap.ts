// Errors that TypeScript 7 reports, and the project's own compiler may not.
import type { Diagnostic } from 'typescript/async';
import { asText } from '../facts/values.ts';
import type { Layout } from '../resolve/layout.ts';
import type { Project } from '../resolve/tsconfig.ts';
import { typeScriptVersionOf } from '../resolve/typescript-version.ts';

/** "A namespace-style import cannot be called or constructed", which comes as related information. */
const NAMESPACE_CALL_CODE = 7038;

const ADDED_CHECKS: [since: number, finds: (diagnostic: Diagnostic) => boolean][] = [
  // The syntax of regular expressions.
  [5.5, ({ code }) => code >= 1499 && code <= 1538],
  // Expressions that are always truthy, or never nullish.
  [5.6, ({ code }) => code >= 2869 && code <= 2873],
  // Typed arrays became generic in their buffer.
  [5.9, (diagnostic) => mentions(diagnostic, 'ArrayBufferLike')],
  // `module` for `namespace`, and `assert` for `with`.
  [6, ({ code }) => code === 1540 || code === 2880],
];

/** Options that are gone, with the errors that they suppressed. */
const SUPPRESSIONS: Record<string, number[]> = {
  suppressImplicitAnyIndexErrors: [7015, 7017, 7053],
  suppressExcessPropertyErrors: [2353, 2561],
};

export function isOnlyOurs(diagnostic: Diagnostic, project: Project | undefined, layout: Layout): boolean {
  const version = typeScriptVersionOf(project, layout);
  return (
    ADDED_CHECKS.some(([since, finds]) => version < since && finds(diagnostic)) ||
    Object.entries(SUPPRESSIONS).some(([name, codes]) => project?.options[name] && codes.includes(diagnostic.code)) ||
    callsNamespace(diagnostic, project, layout)
  );
}

/** Without `esModuleInterop`, which is always on now, `import * as express` can be called. */
export function callsNamespace(diagnostic: Diagnostic, project: Project | undefined, layout: Layout): boolean {
  if (!diagnostic.relatedInformation?.some(({ code }) => code === NAMESPACE_CALL_CODE)) return false;
  const isImplied = /^(node|preserve)/i.test(asText(project?.options.module) ?? '');
  return typeScriptVersionOf(project, layout) < 6 && !(project?.options.esModuleInterop ?? isImplied);
}

function mentions({ text, messageChain = [] }: Diagnostic, word: string): boolean {
  return text.includes(word) || messageChain.some((reason) => mentions(reason, word));
}
