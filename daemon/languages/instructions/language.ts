import { instructionKindOf } from '../../../common/instructions/kinds.ts';
import type { InstructionSummary } from '../../../common/instructions/pointers.ts';
import type { Language } from '../../graph/language.ts';
import { InstructionLinker } from './linker.ts';

/** The files that instruct coding agents. They declare nothing, and refer to the paths that they name. */
export const language: Language = {
  name: 'instructions',
  dialectOf: (path) => instructionKindOf(path) && 'instructions',
  loadExtractor: async () => {
    const { parseMarkdown, pointersIn } = await import('../../../common/instructions/markdown.ts');
    return (text) => ({
      summary: { pointers: pointersIn(parseMarkdown(text).tree) } satisfies InstructionSummary,
      declarations: [],
    });
  },
  loadsOnDemand: () => true,
  link: (view) => new InstructionLinker(view),
};
