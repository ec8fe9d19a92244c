import { folderOf } from '../../../common/paths.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import type { ProjectKnowledge } from '../project-knowledge.ts';

const OUTPUT_FOLDER =
  /^(?:.*?\/)??(?:dist|dist-[\w-]+|build|out|output|target|coverage|_site|storybook-static|_*generated_*|\.?te?mp|\.(?:next|nuxt|output|svelte-kit|astro|vercel|wrangler|cache|venv))(?=\/|$)/;
const OUTPUT_NAME = /(^|[./-])(bundle|gen|generated)\.\w+$|\.(map|log|jar|tgz|wasm|node|tsbuildinfo)$/;

/** The extensions from which a compiler makes a file of the same name. */
const COMPILED_FROM: [made: RegExp, sources: string[]][] = [
  [/(\.min)?\.css$/, ['.scss', '.sass', '.less', '.styl']],
  [/(\.d\.[cm]?ts|\.[cm]?js|\.jsx)$/, ['.ts', '.tsx', '.mts', '.cts', '.coffee']],
  [/\.min\.js$/, ['.js', '.ts']],
];

/** Whether a build makes `path`, as far as names tell. What `base` has committed is no output, whatever its name. */
export function isBuildOutput(path: string, base: Snapshot, project?: ProjectKnowledge): boolean {
  if (base.has(path)) return false;
  const folder = OUTPUT_FOLDER.exec(path)?.[0];
  if (OUTPUT_NAME.test(path) || (folder !== undefined && !base.hasFolder(folder))) return true;
  return project !== undefined && !base.hasFolder(folderOf(path)) && project.isOutput(path);
}

/** The file beside `path` from which it would be compiled. */
export function compiledFrom(path: string, snapshot: Snapshot): string | undefined {
  return COMPILED_FROM.filter(([made]) => made.test(path))
    .flatMap(([made, sources]) => sources.map((source) => path.replace(made, source)))
    .find((source) => snapshot.has(source));
}
