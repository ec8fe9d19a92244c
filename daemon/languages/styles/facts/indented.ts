/** Sass's indented syntax with the braces and semicolons of SCSS, line for line, so that one parser reads both. */
export function indentedAsScss(text: string): string {
  const lines = withoutComments(text.split(/\r?\n/));
  const open: number[] = [];
  /** The last line of code, and the indentation of the statement that it ends. */
  let last: { at: number; indent: number } | undefined;
  let parentheses = 0;
  const endStatement = (nextIndent: number): void => {
    if (!last) return;
    if (nextIndent > last.indent) open.push(last.indent);
    lines[last.at] += nextIndent > last.indent ? ' {' : ';';
    for (; nextIndent <= (open.at(-1) ?? -1); open.pop()) lines[last.at] += '}';
  };
  for (const [at, line] of lines.entries()) {
    const indent = line.search(/\S/);
    if (indent < 0) continue;
    if (last && (parentheses > 0 || lines[last.at]?.endsWith(','))) last.at = at;
    else {
      endStatement(indent);
      last = { at, indent };
      lines[at] = line.replace(
        /^(\s*)([=+])(?=[\w-])/,
        (_, space, mark) => `${space}@${mark === '=' ? 'mixin' : 'include'} `,
      );
    }
    parentheses = Math.max(0, parentheses + line.split('(').length - line.split(')').length);
  }
  endStatement(0);
  return lines.join('\n');
}

/** A comment that starts a line also covers the lines that are indented below it. */
function withoutComments(lines: string[]): string[] {
  let commentIndent = Infinity;
  return lines.map((line) => {
    const indent = line.search(/\S/);
    if (indent < 0 || indent > commentIndent) return '';
    commentIndent = /^\/[/*]/.test(line.slice(indent)) ? indent : Infinity;
    return commentIndent === indent ? '' : line.replace(/\s\/\/.*/, '').trimEnd();
  });
}
