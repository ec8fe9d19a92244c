// The keys that changed in a manifest, a workflow or any other configuration, read from its changed lines.
import { unique } from '../../common/collections.ts';
import type { Edit, Line } from './edits.ts';

export interface EntryChange {
  key: string;
  /** Undefined on the side that lacks the key. */
  before: string | undefined;
  after: string | undefined;
  isDependency: boolean;
  /** Go lists it only because another dependency needs it. */
  isIndirect: boolean;
}

const FORMS = [
  /^(?:- )?uses: *([\w./-]+)@(?:[0-9a-f]{40} +# *)?(\S+)/,
  /^(?:require )?([\w.-]+\.\w+\/\S+|go) (v?\d\S*)/,
  /^(?:- )?["']([^"'\s]+)["'] *[:=](.*)/,
  /^(?:- )?([\w@][\w@./-]*) *(?::(?= |$)|=)(.*)/,
];
const VERSION = /^([\^~>=<v]*\d+\.[\dx]|[\^~v]\d|(workspace|catalog|npm|link|file):|\*$|latest$)/;
const VERSION_CONSTANT = /^(?:export )?(?:const|var) version = ['"](v?\d+\.\d+\.\d[\w.-]*)['"];?$/i;

export function entriesOf({ before, after, kind }: Edit): EntryChange[] {
  const [old, fresh] = [valuesIn(before.ownLines), valuesIn(after.ownLines)];
  const indirect = valuesIn([...before.ownLines, ...after.ownLines].filter(({ text }) => text.endsWith('// indirect')));
  const direct = valuesIn(after.ownLines.filter(({ text }) => !text.endsWith('// indirect')));
  return unique([...fresh.keys(), ...old.keys()])
    .filter((key) => old.get(key) !== fresh.get(key))
    .map((key) => {
      const isVersion = VERSION.test(fresh.get(key) ?? old.get(key) ?? '') && key !== 'version';
      const isDependency = isVersion && (kind === 'manifest' || kind === 'ci');
      const isIndirect = indirect.has(key) && !direct.has(key);
      return { key, before: old.get(key), after: fresh.get(key), isDependency, isIndirect };
    });
}

/** The version that a manifest or a constant in the code gives the project, if that is all that changed. */
export function releaseOf(edit: Edit): string | undefined {
  if (edit.kind === 'code') {
    const [old, fresh] = [edit.before, edit.after].map(({ ownLines: [only, ...others] }) =>
      only && others.length === 0 ? VERSION_CONSTANT.exec(only.text)?.[1] : undefined,
    );
    // Inside a function, it is that of some tool.
    return edit.symbols.changed.every(({ name }) => /^version$/i.test(name)) ? old && fresh : undefined;
  }
  const [entry, ...others] = edit.kind === 'manifest' ? entriesOf(edit) : [];
  return entry?.key === 'version' && others.length === 0 ? entry.after : undefined;
}

function valuesIn(lines: Line[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const { text } of lines) {
    const [, key, value = ''] = FORMS.map((form) => form.exec(text)).find(Boolean) ?? [];
    if (key)
      values.set(
        key,
        value
          .trim()
          .replace(/,$/, '')
          .replace(/^["']|["']$/g, ''),
      );
  }
  return values;
}
