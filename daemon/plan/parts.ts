// Facts know a class or a large closure as one symbol. Its methods and inner functions are found by their indentation.
import { groupBy } from '../../common/collections.ts';
import type { Declaration } from '../graph/language.ts';
import { linesOfDeclaration, ownLinesIn, type Edit, type Version } from './edits.ts';

const METHOD = /^(?:(?:public|private|protected|static|override|async|get|set) )*(#?[\w$]+)(?:<.*>)?\((?:.*\{)?$/;
const INNER_FUNCTION = /^(?:async )?function\*? ([\w$]+)|^const ([\w$]+)(?:: \w+)? = (?:async )?(?:\($|\(.*=> \{$)/;
const SHARE_OF_LINES = 2 / 3;

/** The method or inner function that has most of a declaration's change, and the edit with such parts as its symbols. */
export function mainPartOf(edit: Edit, whole: Declaration): { edit: Edit; declaration: Declaration } | undefined {
  const [before, after] = [dissected(edit.before, whole.name), dissected(edit.after, whole.name)];
  const touched = [before, after].flatMap((version) =>
    version.declarations.flatMap((part) => ownLinesIn(version, part).map(() => part.name)),
  );
  const [name] =
    [...groupBy(touched, (part) => part)].find(([, all]) => all.length >= SHARE_OF_LINES * touched.length) ?? [];
  const [old, fresh] = [before, after].map(({ declarations }) => declarations.filter((part) => part.name === name));
  const [declaration] = old?.length === 1 && fresh?.length === 1 && name !== whole.name ? fresh : [];
  return declaration && { edit: { ...edit, before, after }, declaration };
}

/** One declaration of a version, as its parts. What lies between them keeps the name of the whole. */
function dissected(version: Version, name: string): Version {
  const whole = version.declarations.find((declaration) => declaration.name === name);
  if (!whole) return { ...version, declarations: [], ownLines: [] };
  const [first = '', ...lines] = linesOfDeclaration(version, whole);
  const hasMethods = whole.kind === 'class' || /([=,] |\()\{\s*$/.test(first);
  const parts = [whole];
  let [level, isInPart] = [Infinity, false];
  for (const [at, line] of lines.entries()) {
    const [indent, text] = [line.search(/\S/), line.trim()];
    if (indent <= 0 || indent > level || /^[)}\]>/*]/.test(text)) continue;
    const own = (hasMethods ? METHOD : INNER_FUNCTION).exec(text)?.slice(1).find(Boolean);
    if (own || isInPart) {
      // One plain word, such as `job`, says too little by itself.
      const partName = own && (hasMethods || !/[A-Z]/.test(own)) ? `${name}.${own}` : (own ?? name);
      parts.push({ ...whole, name: partName, kind: 'function', exported: false, line: whole.line + at + 1 });
    }
    [level, isInPart] = [own || hasMethods ? indent : Infinity, own !== undefined];
  }
  const end = { ...whole, line: whole.line + lines.length + 1 };
  return { ...version, declarations: [...parts, end], ownLines: ownLinesIn(version, whole) };
}
