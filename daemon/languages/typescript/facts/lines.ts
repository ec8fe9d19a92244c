const OTHER_LINE_ENDS = ['\r', '\u2028', '\u2029'];

/** Where each line starts, as the compiler counts them. Its own way looks at each character, and is far slower. */
export function lineStartsOf(text: string): number[] {
  const starts = [0];
  if (OTHER_LINE_ENDS.some((end) => text.includes(end))) {
    for (const end of text.matchAll(/\r\n?|[\n\u2028\u2029]/g)) starts.push(end.index + end[0].length);
  } else for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return starts;
}

/** How many of the ascending `positions` are at or before `position`. */
export function countUpTo(positions: readonly number[], position: number): number {
  let low = 0;
  for (let high = positions.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((positions[middle] ?? 0) <= position) low = middle + 1;
    else high = middle;
  }
  return low;
}
