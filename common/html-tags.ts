import { Parser } from 'htmlparser2';
import { IntactError } from './errors.ts';

/** The parser's time grows with the square of the depth. */
const MAX_DEPTH = 2000;

export interface Attribute {
  value: string;
  offset: number;
}

export interface Tag {
  /** In lower case, like the names of its attributes. */
  name: string;
  attributes: Map<string, Attribute>;
  /** The text of a script or a style, and where it starts. */
  body?: Attribute;
}

/** The opening tags of a page or a component's template. Front matter, which is Astro's script, is passed over. */
export function tagsIn(page: string): Tag[] {
  const text = page.replace(/^\s*---\r?\n[^]*?\n---/, (matter) => ' '.repeat(matter.length));
  const tags: Tag[] = [];
  let depth = 0;
  let bodyStart = 0;
  const parser: Parser = new Parser(
    {
      onopentagname(name) {
        if (++depth > MAX_DEPTH) throw new IntactError('it is nested too deeply');
        tags.push({ name, attributes: new Map() });
      },
      onattribute: (name, value) => void tags.at(-1)?.attributes.set(name, { value, offset: parser.startIndex }),
      onopentag: () => void (bodyStart = parser.endIndex + 1),
      onclosetag(name, isImplied) {
        depth--;
        const tag = tags.at(-1);
        if (tag?.name === name && !isImplied && (name === 'script' || name === 'style'))
          tag.body = { value: text.slice(bodyStart, parser.startIndex), offset: bodyStart };
      },
    },
    { recognizeSelfClosing: true },
  );
  parser.end(text);
  return tags;
}
