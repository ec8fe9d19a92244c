import { printable } from '../../../common/terminal-text.ts';

/** Text that is known to be HTML. */
export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | readonly Content[];

/** A template in which every value is escaped, unless it is markup already. Attributes must be quoted. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(String.raw({ raw: parts }, ...values.map(sourceOf)));
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function count(value: number): string {
  return value.toLocaleString('en');
}

export function percent(part: number, whole: number): string {
  return `${Number(((100 * part) / Math.max(whole, 1)).toPrecision(2))}%`;
}
