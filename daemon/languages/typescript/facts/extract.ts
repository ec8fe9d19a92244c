import { IntactError } from '../../../../common/errors.ts';
import { lineStartsOf } from '../../../../common/lines.ts';
import type { Facts } from '../../../graph/language.ts';
import type { Dialect, LockDialect } from '../dialects.ts';
import { extractComponent } from './component.ts';
import { summarizeConfig, summarizeManifest, summarizeWorkspace } from './config.ts';
import { conflictIn, yamlFault } from './data-syntax.ts';
import type { LockSummary } from './install-types.ts';
import { summarizeNpmrc, summarizePatch, summarizeYarnrc } from './install.ts';
import { summarizeLockfile } from './lockfile.ts';
import { extractScript, summarizeScript } from './script.ts';
import type { ScriptSummary, SyntaxFault } from './types.ts';

/** Marks of a server's templates, a preprocessor, ExtendScript and QML. */
const PREPROCESSED = /<\?(php|=)|\{% | = \{\{|^#(target|include|if|ifdef|define)\b|^\.(pragma|import) /m;

export function extract(text: string, dialectName: string, mayBeBrief = false): Facts {
  const dialect = dialectName as Dialect;
  switch (dialect) {
    case 'ts':
    case 'tsx':
    case 'dts':
    case 'js': {
      const facts = mayBeBrief
        ? { summary: summarizeScript(text, dialect), declarations: undefined }
        : extractScript(text, dialect);
      if (dialect === 'js') excusePreprocessed(text, facts.summary);
      return facts;
    }
    case 'vue':
    case 'svelte':
    case 'astro':
      return extractComponent(text, dialect);
    case 'package':
      return { summary: summarizeManifest(text), declarations: [] };
    case 'pnpm-workspace':
      return { summary: summarizeWorkspace(text), declarations: [] };
    case 'npmrc':
      return { summary: summarizeNpmrc(text), declarations: [] };
    case 'yarnrc':
      return { summary: summarizeYarnrc(text), declarations: [] };
    case 'package-patch':
      return { summary: summarizePatch(text), declarations: [] };
    case 'tsconfig':
    case 'json':
      return { summary: summarizeConfig(text, dialect), declarations: [] };
    default:
      return { summary: readLockfile(text, dialect), declarations: [] };
  }
}

function excusePreprocessed(text: string, { syntaxError }: ScriptSummary): void {
  if (syntaxError && PREPROCESSED.test(text) && !conflictIn(text)) syntaxError.doubtful = true;
}

/** Package managers mend a broken lockfile, unless they are told not to change it. */
function readLockfile(text: string, dialect: LockDialect): LockSummary {
  const broken = (fault: SyntaxFault): LockSummary => ({
    importers: {},
    versions: {},
    names: '',
    syntaxError: { ...fault, isTolerated: true },
  });
  const conflict = conflictIn(text);
  if (conflict) return broken(conflict);
  try {
    return summarizeLockfile(hasUntidyLines(text) ? tidyLines(text) : text, dialect);
  } catch (error) {
    if (error instanceof IntactError) throw error;
    // It is parsed in pieces, so the parser's line is not the file's.
    return broken({ ...yamlFault(error), line: 1 });
  }
}

/** A pattern would stop at each space, and a lockfile is full of them. */
function hasUntidyLines(text: string): boolean {
  return text.includes('\r') || lineStartsOf(text).some((start) => text[start - 2] === ' ');
}

function tidyLines(text: string): string {
  return text
    .split(/\r\n?|\n/)
    .map((line) => line.trimEnd())
    .join('\n');
}
