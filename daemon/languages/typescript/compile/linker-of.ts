import type { View } from '../../../graph/view.ts';
import { language } from '../language.ts';
import type { TypeScriptLinker } from '../linker.ts';

export function linkerOf(view: View): TypeScriptLinker {
  return view.linker(language) as TypeScriptLinker;
}
