// pnpm writes nested mappings of short texts, one a line. That is read here some 20 times faster than by a YAML parser.

type Mapping = Record<string, unknown>;

/** Quoted without escapes, or bare with no character that could mean more. */
const TEXT = String.raw`'[ -&(-~]*'|[\w^~./$<=](?:[\w^~./$<=>@*+()|,!&%-]|[: ](?=[\w^~./$<=>@*|-]))*`;
const LINE = new RegExp(String.raw`^( *)(${TEXT}):(?: (${TEXT}|\{\}))?$`);
const MAX_LINE_LENGTH = 1000;

/** What `parseYaml` gives. Undefined for any text that uses more of YAML. */
export function parsePlainMappings(text: string): Mapping | undefined {
  const root: Mapping = {};
  const open = [{ mapping: root, indent: 0 }];
  /** The key of the line before, if that had no value. */
  let pending: string | undefined;
  for (const line of text.split('\n')) {
    if (line === '') continue;
    const [, spaces, written, value] = (line.length <= MAX_LINE_LENGTH && LINE.exec(line)) || [];
    if (spaces === undefined || written === undefined) return undefined;
    let level = open.at(-1);
    if (level && pending !== undefined && spaces.length > level.indent) {
      const inner = (level.mapping[pending] = {});
      open.push((level = { mapping: inner, indent: spaces.length }));
    }
    for (; level && spaces.length < level.indent; level = open.at(-1)) open.pop();
    const key = unquoted(written);
    if (level?.indent !== spaces.length || key in level.mapping) return undefined;
    level.mapping[key] = value === '{}' ? {} : unquoted(value ?? '');
    pending = value === undefined ? key : undefined;
  }
  return root;
}

function unquoted(text: string): string {
  return text.startsWith("'") ? text.slice(1, -1) : text;
}
