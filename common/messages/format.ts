export const SUBJECT_LIMIT = 50;
export const BODY_WIDTH = 72;

export interface Label {
  type: string;
  /** Null where a constitution approves none that fits. */
  scope: string | null;
}

export interface Header extends Label {
  subject: string;
}

export interface Message extends Header {
  body: string;
}

export function formatLabel({ type, scope }: Label): string {
  return scope ? `${type}(${scope})` : type;
}

export function formatHeader(header: Header): string {
  return `${formatLabel(header)}: ${header.subject}`;
}

/** Reads `type` or `type(scope)`. */
export function parseLabel(text: string): Label | undefined {
  const [, type, scope = null] = /^([A-Za-z][\w-]*)(?:\(([^()]*)\))?$/.exec(text) ?? [];
  return type ? { type, scope } : undefined;
}

export function parseHeader(line: string): Header | undefined {
  const [, start = '', subject = ''] = /^(.+?)!?:(?: (.*))?$/.exec(line) ?? [];
  const label = parseLabel(start);
  return label && { ...label, subject };
}

export function isKebabCase(text: string): boolean {
  return /^[a-z0-9]+(-[a-z0-9]+)*$/.test(text);
}

/** Empty for a name without a Latin letter or a digit. */
export function toKebabCase(name: string): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '');
  const words = plain.replace(/(?<=[a-z0-9])(?=[A-Z])/g, ' ').toLowerCase();
  return (words.match(/[a-z0-9]+/g) ?? []).join('-');
}

export function lengthOf(text: string): number {
  return Array.from(text).length;
}

/** Breaks a paragraph at spaces, and a word that is too long for a line after a slash, or else anywhere. */
export function wrap(text: string, indent = ''): string[] {
  const room = BODY_WIDTH - indent.length;
  const pieces = new RegExp(`.{1,${room}}$|.{1,${room - 1}}/|.{1,${room}}`, 'gu');
  const lines: string[] = [];
  for (const word of text.split(' ').flatMap((whole) => whole.match(pieces) ?? [])) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(word);
    else if (last.length + 1 + word.length <= BODY_WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(indent + word);
  }
  return lines;
}

/** "a", "a and b", "a, b and c", or "a, b and 3 more" past `limit` names. */
export function listOf(names: readonly string[], limit = Infinity): string {
  const parts = names.length > limit ? [...names.slice(0, limit), `${names.length - limit} more`] : names;
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : (parts[0] ?? '');
}
