import { CompilerOptionsResolver, getDefaultCompilerOptions, type VueCompilerOptions } from '@vue/language-core';
import { trace } from '../../../../../common/trace.ts';
import { messageOf } from '../../../../../common/errors.ts';
import { ts } from '../../library.ts';

/** Plugins are code of the repository, which never runs. The others say where files lie and which are components. */
const NOT_FOLLOWED = new Set(['plugins', 'typesRoot', 'extensions', 'vitePressExtensions', 'petiteVueExtensions']);

/** A project's `vueCompilerOptions` over the defaults for the installed version of Vue. */
export function resolveVueOptions(written: Record<string, unknown>, version: number): VueCompilerOptions {
  const followed = Object.entries(written).filter(([name, value]) => value !== null && !NOT_FOLLOWED.has(name));
  const target = typeof written.target === 'number' ? written.target : version;
  const resolver = new CompilerOptionsResolver(ts as never, () => undefined);
  resolver.addConfig({ ...Object.fromEntries(followed), target }, '/');
  try {
    return resolver.build();
  } catch (error) {
    trace(`vueCompilerOptions are left out: ${messageOf(error)}`);
    return getDefaultCompilerOptions(target);
  }
}
