import { createVueLanguagePlugin, forEachEmbeddedCode, shouldReportDiagnostics, SourceMap } from '@vue/language-core';
import { remember } from '../../../../../common/collections.ts';
import { ts } from '../../library.ts';
import type { ComponentSource, VirtualCode } from './virtual-code.ts';
import { resolveVueOptions } from './vue-options.ts';

const UNUSED_DIRECTIVE_CODE = 2578;
const UNUSED_NAME_CODES = new Set([6133, 6192, 6196, 6198, 6199]);

type Plugin = ReturnType<typeof createVueLanguagePlugin<string>>;

const plugins = new Map<string, Plugin>();

/** The code that `vue-tsc` checks. */
export function generate({ text, path, framework, vueOptions, hasForeignTemplate }: ComponentSource): VirtualCode {
  const plugin = remember(plugins, JSON.stringify([framework.version, vueOptions]), () =>
    createVueLanguagePlugin<string>(ts as never, {}, resolveVueOptions(vueOptions, framework.version), (name) => name),
  );
  const snapshot = {
    getText: (start: number, end: number) => text.slice(start, end),
    getLength: () => text.length,
    getChangeRange: () => undefined,
  };
  const component = plugin.createVirtualCode?.(path, 'vue', snapshot, { getAssociatedScript: () => undefined });
  if (!component) throw new Error('it is no Vue component');
  try {
    const script = [...forEachEmbeddedCode(component)].find(({ id }) => /^script_[jt]sx?$/.test(id));
    if (!script) throw new Error('it yields no script');
    const map = new SourceMap(script.mappings);
    return {
      code: script.snapshot.getText(0, script.snapshot.getLength()),
      locate({ pos, end, code }) {
        // What only a Pug template uses looks unused.
        if (hasForeignTemplate && UNUSED_NAME_CODES.has(code)) return undefined;
        const [range] = map.toSourceRange(pos, end, true, (data) => shouldReportDiagnostics(data, 'ts', String(code)));
        // Whether a `@vue-expect-error` counts as used depends on the errors that were located before.
        if (!range || (code === UNUSED_DIRECTIVE_CODE && text.startsWith('<!--', range[0]))) return undefined;
        return [range[0], range[1]];
      },
    };
  } finally {
    plugin.disposeVirtualCode?.(path, component);
  }
}
