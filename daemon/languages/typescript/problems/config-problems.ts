import { leavesRepository } from '../../../../common/paths.ts';
import type { Problem } from '../../../graph/problem.ts';
import { isInstalled } from '../dialects.ts';
import type { ConfigSummary } from '../facts/types.ts';
import type { TypeScriptLinker } from '../linker.ts';
import { FileProbe } from '../resolve/file-probe.ts';
import { referencedConfig } from '../resolve/tsconfig.ts';

/** The bases and references that a tsconfig names and the snapshot lacks. */
export function configProblems({ view, layout }: TypeScriptLinker, file: string): Problem[] {
  const { config, lines } = view.summary<ConfigSummary>(file) ?? {};
  if (!config) return [];
  const probe = new FileProbe(view.snapshot, layout.workspaces);
  const problem = (verb: string, specifier: string, lookedFor: string[]): Problem => {
    const [path] = lookedFor;
    const isGenerated =
      path === undefined || isInstalled(path) || view.isIgnored(path) || /(^|\/)\.[\w-]+\//.test(path);
    const doubtful = isGenerated || leavesRepository(path) || probe.isOpaque(path);
    return {
      rule: 'config',
      file,
      line: lines?.[specifier] ?? 1,
      message: `${verb} '${specifier}', which is ${path === undefined ? 'not installed' : 'not in this commit'}`,
      identities: [`config ${specifier}`, `config ${path ?? specifier}`],
      certainty: doubtful ? 'doubtful' : 'certain',
      cost: 'build',
      lookedFor,
      lacksGeneratedFile: isGenerated,
    };
  };
  const bases = config.extends.flatMap((specifier) => {
    const base = layout.configs.base(file, specifier);
    return base.kind === 'found' ? [] : [problem('extends', specifier, base.kind === 'missing' ? base.lookedFor : [])];
  });
  const references = config.references.flatMap((reference) => {
    const path = referencedConfig(file, reference);
    return view.snapshot.has(path) ? [] : [problem('refers to', reference, [path])];
  });
  return [...bases, ...references];
}
