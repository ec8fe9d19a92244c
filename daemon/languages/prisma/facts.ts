import { hashText } from '../../graph/hash.ts';
import type { Declaration, Facts } from '../../graph/language.ts';
import { refuseIfLong } from '../../graph/pointers/pointer.ts';

const BLOCK = /^(model|enum|type|view)\s+(\w+)\s*\{/;

/** The grammar allows one field or value on a line, and no blocks within blocks. */
export function extract(text: string): Facts {
  refuseIfLong(text);
  const declarations = new Map<string, Declaration>();
  let block: string | undefined;
  for (const [at, written] of text.split(/\r\n?|\n/).entries()) {
    const code = written.replace(/(^|\s)\/\/.*/s, '').trim();
    const declare = (name: string, kind: string): void => {
      const hash = hashText(code.replace(/\s/g, ''));
      declarations.set(name, { name, kind, line: at + 1, exported: true, hash });
    };
    const [, kind, name] = BLOCK.exec(code) ?? [];
    const field = /^\w+/.exec(code)?.[0];
    if (kind && name) declare((block = name), kind);
    else if (block && field) declare(`${block}.${field}`, 'field');
    if (code.endsWith('}')) block = undefined;
  }
  return { summary: {}, declarations: [...declarations.values()] };
}
