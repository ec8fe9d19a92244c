/** The start of the text, and the position after each line feed. */
export function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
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
