import type { Facts } from '../../language.ts';
import type { Dialect } from '../dialects.ts';
import { extractComponent } from './component.ts';
import { summarizeConfig, summarizeManifest, summarizeWorkspace } from './config.ts';
import { summarizeLockfile } from './lockfile.ts';
import { extractScript } from './script.ts';

export function extract(text: string, dialectName: string): Facts {
  const dialect = dialectName as Dialect;
  switch (dialect) {
    case 'ts':
    case 'tsx':
    case 'dts':
    case 'js':
      return extractScript(text, dialect);
    case 'vue':
    case 'svelte':
    case 'astro':
      return extractComponent(text, dialect);
    case 'package':
      return { summary: summarizeManifest(text), declarations: [] };
    case 'pnpm-workspace':
      return { summary: summarizeWorkspace(text), declarations: [] };
    case 'tsconfig':
    case 'json':
      return { summary: summarizeConfig(text, dialect), declarations: [] };
    default:
      return { summary: summarizeLockfile(text, dialect), declarations: [] };
  }
}
