import { isBuiltin } from 'node:module';
import type { View } from '../graph/view.ts';
import { TypeScriptLinker } from '../languages/typescript/linker.ts';
import { splitBare } from '../languages/typescript/resolve/specifiers.ts';

export interface PackageImport {
  name: string;
  /** As it is written, but for Node's own modules, which always start with `node:`. */
  specifier: string;
  line: number;
}

/** The imports of a file that lead out of the repository. */
export function packageImports(view: View, path: string): PackageImport[] {
  const linker = view.linkerOf(path);
  if (!(linker instanceof TypeScriptLinker)) return [];
  return (linker.modules.script(path)?.imports ?? []).flatMap(({ specifier: written, line }) => {
    const { kind } = linker.modules.target(path, written);
    if (kind !== 'package' && !(kind === 'foreign' && isBuiltin(written))) return [];
    const specifier = kind === 'package' ? written : written.replace(/^(node:)?/, 'node:');
    return [{ name: splitBare(specifier).name, specifier, line }];
  });
}
