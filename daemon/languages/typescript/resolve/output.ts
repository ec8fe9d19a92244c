import { remember, unique } from '../../../../common/collections.ts';
import { childOf, isInside, relativeTo } from '../../../../common/paths.ts';
import { asText, asTexts } from '../facts/values.ts';
import type { Projects } from './projects.ts';

const OUTPUT_FOLDERS =
  /^(?:(?:dist|build|lib|out|output|esm|es|cjs|mjs|umd|types|typings|dts|modern|legacy|src|dist-[\w-]+)\/)+/;
const OUTPUT_EXTENSION = /(\.d)?\.([cm]?[jt]s|[jt]sx)$/;

export interface SourceGuess {
  /** A path without its extension. */
  stem: string;
  /** No config says so; it is only the custom. */
  isGuess: boolean;
}

/** Maps what a package builds back to the source that it is built from. */
export class OutputMap {
  private readonly folders = new Map<string, { output: string; sources: string[] }[]>();

  constructor(private readonly projects: Projects) {}

  /** The folders that the configs in `packageFolder` write to. */
  outputFolders(packageFolder: string): string[] {
    return this.configured(packageFolder).map(({ output }) => output);
  }

  sourcesOf(packageFolder: string, path: string): SourceGuess[] {
    const stem = path.replace(OUTPUT_EXTENSION, '');
    const configured = this.configured(packageFolder)
      .filter(({ output }) => isInside(output, stem))
      .flatMap(({ output, sources }) => sources.map((source) => childOf(source, relativeTo(output, stem))));
    const inner = relativeTo(packageFolder, stem);
    // `dist/types/x` may come from `src/types/x` or from `src/x`.
    const tails = unique([
      inner.replace(/^(dist|build|lib|out)\//, ''),
      inner.replace(/^[^/]+\/(esm|cjs|es|types)\//, ''),
      inner.replace(OUTPUT_FOLDERS, ''),
    ]);
    const customary = ['src/', 'lib/', ''].flatMap((source) =>
      tails.map((tail) => childOf(packageFolder, source + tail)),
    );
    return [
      ...configured.map((source) => ({ stem: source, isGuess: false })),
      ...customary.map((source) => ({ stem: source, isGuess: true })),
    ];
  }

  private configured(packageFolder: string): { output: string; sources: string[] }[] {
    return remember(this.folders, packageFolder, () =>
      this.projects.allIn(packageFolder).flatMap(({ options, roots }) => {
        const rootDir = asText(options.rootDir);
        const sources = rootDir === undefined ? [...roots.slice(0, 1), packageFolder] : [rootDir];
        const outputs = asTexts([options.outDir, options.declarationDir]) ?? [];
        return outputs.filter((output) => output !== packageFolder).map((output) => ({ output, sources }));
      }),
    );
  }
}
