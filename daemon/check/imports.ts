import { isBuiltin } from 'node:module';
import type { View } from '../graph/view.ts';
import { GoLinker } from '../languages/go/linker.ts';
import type { Target } from '../languages/go/resolve/packages.ts';
import type { SourceSummary } from '../languages/go/facts/types.ts';
import { TypeScriptLinker } from '../languages/typescript/linker.ts';
import { splitBare } from '../languages/typescript/resolve/specifiers.ts';
import { folderOf } from '../../common/paths.ts';

export interface PackageImport {
  name: string;
  /** As it is written, but for Node's own modules, which always start with `node:`. */
  specifier: string;
  line: number;
}

export interface OwnImport {
  /** A file or, in Go, a folder. */
  target: string;
  files: string[];
  line: number;
}

/** The imports of a source file that lead out of the repository. */
export function packageImports(view: View, path: string): PackageImport[] {
  const linker = view.linkerOf(path);
  if (linker instanceof GoLinker) {
    return goImports(linker, path)
      .filter(({ target }) => target.kind !== 'own' && target.kind !== 'missing')
      .map(({ specifier, line }) => ({ name: specifier, specifier, line }));
  }
  if (!(linker instanceof TypeScriptLinker)) return [];
  return (linker.modules.script(path)?.imports ?? []).flatMap(({ specifier: written, line }) => {
    const { kind } = linker.modules.target(path, written);
    if (kind !== 'package' && !(kind === 'foreign' && isBuiltin(written))) return [];
    const specifier = kind === 'package' ? written : written.replace(/^(node:)?/, 'node:');
    return [{ name: splitBare(specifier).name, specifier, line }];
  });
}

/** Those that stay in it. Instructions and configuration refer to files too, but import nothing. */
export function ownImports(view: View, path: string): OwnImport[] {
  const linker = view.linkerOf(path);
  if (linker instanceof GoLinker) {
    return goImports(linker, path).flatMap(({ target, line }) => {
      const files = target.kind === 'own' ? target.folder.importable.map((file) => file.path) : [];
      return files[0] ? [{ target: folderOf(files[0]) || '.', files, line }] : [];
    });
  }
  const references = linker instanceof TypeScriptLinker && linker.modules.script(path) ? linker.references(path) : [];
  return references.map(({ file, line }) => ({ target: file, files: [file], line }));
}

function goImports({ view, packages }: GoLinker, path: string): { specifier: string; line: number; target: Target }[] {
  const imports = path.endsWith('.go') ? (view.summary<SourceSummary>(path)?.imports ?? []) : [];
  return imports.map(({ path: specifier, line }) => ({
    specifier,
    line,
    target: packages.target(packages.settingOf(folderOf(path)), specifier),
  }));
}
