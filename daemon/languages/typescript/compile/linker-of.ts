import type { View } from '../../../graph/view.ts';
import { language } from '../language.ts';
import { TypeScriptLinker } from '../linker.ts';

export function linkerOf(view: View): TypeScriptLinker {
  const linker = view.linker(language);
  if (!(linker instanceof TypeScriptLinker)) throw new TypeError('the view has no TypeScript linker');
  return linker;
}
