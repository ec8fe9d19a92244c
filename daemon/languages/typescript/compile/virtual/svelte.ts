import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { svelte2tsx } from 'svelte2tsx/tsgo';
import { remember } from '../../../../../common/collections.ts';
import { ts } from '../../library.ts';
import type { ComponentSource, VirtualCode } from './virtual-code.ts';

const USED_BEFORE_ASSIGNED_CODE = 2454;
/** `$:` is an unused label, and `$: a, b, run()` has commas without effect. An element may repeat an `on:` directive. */
const SVELTE_IDIOM_CODES = new Set([7028, 2695, 1117]);

const shims = new Map<string, string>();

/** The code that `svelte-check` checks. The project's preprocessors are code, so they are not run. */
export async function generate({ text, root, path, language, framework }: ComponentSource): Promise<VirtualCode> {
  const modules = posix.join(root, framework.modules);
  const elements = `${modules}/svelte/svelte-html.d.ts`;
  const hasElements = existsSync(elements);
  // The shims import `svelte`. They must seem to lie beside the project's copy, or they would find ours.
  const helpers = [
    'svelte-shims-v4.d.ts',
    'svelte-native-jsx.d.ts',
    ...(hasElements ? [] : ['svelte-jsx-v4.d.ts']),
  ].map((name): [string, string] => [`${modules}/.intact/${name}`, shimNamed(name)]);
  const {
    code,
    exportedNames,
    spanMappings = [],
    diagnosticDirectives,
  } = await svelte2tsx(text, {
    typescript: ts,
    filename: path,
    isTsFile: language !== 'js',
    version: String(framework.version),
    emitJsDoc: true,
    generateSpanMapping: true,
    shimPaths: [...helpers.map(([helper]) => helper), ...(hasElements ? [elements] : [])],
  });
  const generated = diagnosticDirectives?.directives ?? [];
  return {
    code,
    helpers,
    locate({ pos, end, code: errorCode }) {
      if (SVELTE_IDIOM_CODES.has(errorCode) || generated.some(([, , from, to]) => from <= pos && pos < to))
        return undefined;
      // A prop gets its value from outside.
      if (errorCode === USED_BEFORE_ASSIGNED_CODE && exportedNames.has(code.slice(pos, end))) return undefined;
      const span = spanMappings.find(([from, length]) => from < end && pos < from + length);
      if (!span) return undefined;
      const [from, length, original, originalLength] = span;
      if (length !== originalLength) return [original, original + originalLength];
      return [original + Math.max(0, pos - from), original + Math.min(length, end - from)];
    },
  };
}

function shimNamed(name: string): string {
  return remember(shims, name, () =>
    readFileSync(createRequire(import.meta.url).resolve(`svelte2tsx/${name}`), 'utf8'),
  );
}
