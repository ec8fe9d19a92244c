const TRAILER = /^[\w-]+: /;

/** The earlier commit's message with the later one's body added, in front of trailers such as Signed-off-by. */
export function joinedMessage(earlier: string, body: string): string {
  const paragraphs = earlier.trim().split('\n\n');
  const last = paragraphs.slice(1).at(-1);
  const hasTrailers = last?.split('\n').every((line) => TRAILER.test(line));
  return paragraphs
    .toSpliced(hasTrailers ? -1 : paragraphs.length, 0, body)
    .filter(Boolean)
    .join('\n\n');
}
