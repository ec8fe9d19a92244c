import { DockerfileParser, JSONInstruction } from 'dockerfile-ast';
import { IntactError } from '../../../common/errors.ts';
import { parseJson } from '../../../common/json.ts';
import { joinPath } from '../../../common/paths.ts';
import type { Facts } from '../../graph/language.ts';
import { factsOf } from '../../graph/pointers/pointer.ts';

const MAX_CHARACTERS = 100_000;
/** Variables, globs, here-documents, URLs and git remotes. */
const NOT_A_PATH = /[$*?[{<:"'\\]/;

export function extract(text: string): Facts {
  if (text.length > MAX_CHARACTERS) throw new IntactError('it has more than 100,000 characters');
  const copies = DockerfileParser.parse(text)
    .getInstructions()
    .filter((instruction) => instruction instanceof JSONInstruction)
    .filter((instruction) => /^(COPY|ADD)$/.test(instruction.getKeyword()))
    .filter((instruction) => !instruction.getFlags().some((flag) => flag.getName() === 'from'));
  return factsOf(
    copies.flatMap((instruction) => {
      const line = instruction.getRange().start.line + 1;
      return sourcesOf(instruction)
        .filter((source) => !NOT_A_PATH.test(source))
        .map((source) => ({ kind: 'copy', target: joinPath(`./${source}`), line }))
        .filter(({ target }) => target !== '');
    }),
  );
}

function sourcesOf(instruction: JSONInstruction): string[] {
  // The parser drops the spaces inside the strings of the JSON form.
  const list = instruction.getOpeningBracket() ? parseJson(instruction.getArgumentsContent() ?? '').value : undefined;
  const words = Array.isArray(list) ? list.map(String) : instruction.getArguments().map((word) => word.getValue());
  // A quoted path with a space comes in pieces.
  return words.some((word) => /^["'<[]/.test(word)) ? [] : words.slice(0, -1);
}
