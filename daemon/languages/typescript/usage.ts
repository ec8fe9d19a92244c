import { ancestorsOf, childOf, folderOf } from '../../../common/paths.ts';
import type { SymbolRef } from '../../graph/language.ts';
import type { Meeting, Section, Usage } from '../../graph/usage.ts';
import { installedFrameworkOf, isTyped } from './components.ts';
import { frameworkOf } from './dialects.ts';
import type { ScriptSection } from './facts/types.ts';
import type { TypeScriptLinker } from './linker.ts';
import { findMeetings, type ScriptEdits } from './meetings.ts';

const WHOLE_DECLARATION: ScriptSection = {};

export class ScriptUsage implements Usage {
  constructor(private readonly linker: TypeScriptLinker) {}

  sections({ file, symbol }: SymbolRef): Section[] {
    const { modules } = this.linker;
    const declaration = modules.declaration({ file, symbol });
    if (!declaration) return [];
    return (declaration.sections ?? [WHOLE_DECLARATION]).map(
      ({ member, line, hash, uses, listed = [], reads }): Section => {
        const entries = modules.originsOf(file, listed);
        const isRegistered = (entry: SymbolRef): boolean =>
          /^(class|component)$/.test(modules.declaration(entry)?.kind ?? '');
        const named = (uses ?? declaration.uses).filter((use) => !listed.includes(use));
        return {
          member,
          line: line ?? declaration.line,
          hash: hash ?? declaration.hash,
          uses: [...modules.originsOf(file, named), ...entries.filter((entry) => !isRegistered(entry))],
          listed: entries.filter(isRegistered),
          reads: reads?.split(' ') ?? [],
        };
      },
    );
  }

  meetings(users: ScriptEdits, providers: ScriptEdits): Promise<Meeting[]> {
    return findMeetings(this.linker, users, providers);
  }

  whyUntyped(path: string): string | undefined {
    const { linker } = this;
    const { layout } = linker;
    const script = linker.modules.script(path);
    const framework = frameworkOf(path);
    if (!script || !isTyped(linker, path)) return undefined;
    if (framework === 'astro') return "Astro's components are not compiled";
    if (framework && !installedFrameworkOf(layout, path)) return `${framework} is not installed, or is too old`;
    if (script.component?.hasForeignTemplate) return 'its template needs a preprocessor';
    const owner = layout.workspaces.around(folderOf(path))[0]?.folder ?? '';
    const lacksPackages =
      script.imports.some(({ specifier }) => linker.modules.target(path, specifier).kind === 'package') &&
      !ancestorsOf(owner).some((folder) => layout.disk.exists(childOf(folder, 'node_modules')));
    return lacksPackages ? 'its packages are not installed' : undefined;
  }
}
