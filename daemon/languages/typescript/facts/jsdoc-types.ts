const TAG = /@(?:typedef|callback)\b[\s*]*/g;
const NAME = /[\s*]*([\p{ID_Start}$_][\p{ID_Continue}$]*)/uy;

/** The types that JavaScript declares in its comments. A module exports them without saying so. */
export function jsDocTypesIn(text: string): string[] {
  const names: string[] = [];
  let readTo = 0;
  for (const { 0: tag, index } of text.matchAll(TAG)) {
    if (index < readTo) continue;
    NAME.lastIndex = readTo = endOfBraces(text, index + tag.length);
    const name = NAME.exec(text)?.[1];
    if (name !== undefined) names.push(name);
  }
  return names;
}

/** The position after the braces that open at `start`, or `start` itself if none do. */
function endOfBraces(text: string, start: number): number {
  if (text[start] !== '{') return start;
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at + 1;
  }
  return text.length;
}
