import { isRecord } from '../../common/collections.ts';
import { blobOf, isSubmodule } from '../../common/git/entry.ts';
import { parseJson } from '../../common/json.ts';
import { decodeText } from '../../common/text.ts';
import type { FileKinds } from '../graph/file-kinds.ts';
import type { BlobSource } from '../repo/blobs.ts';
import type { Snapshot } from '../repo/snapshot.ts';

/** The text of a file, or the target of a symbolic link. Undefined if it is absent or no text. */
export type ReadText = (path: string) => Promise<string | undefined>;

export function textReader(snapshot: Snapshot, blobs: BlobSource): ReadText {
  return async (path) => {
    const entry = snapshot.get(path);
    const content = entry && !isSubmodule(entry) ? await blobs.read(blobOf(entry)) : 'absent';
    const text = typeof content === 'string' ? undefined : decodeText(content);
    return text?.includes('\0') ? undefined : text;
  };
}

/** Programs in the languages that we do not read. Styles and markup need no instructions of their own. */
const OTHER_CODE = /\.(py|rb|rs|java|kts?|scala|swift|cs|fs|php|c|cc|cpp|h|hpp|m|dart|exs?|lua|pl|sh|ps1|sql|tf)$/;

export function isCode(path: string, kinds: FileKinds): boolean {
  return (kinds.isReadSource(path) || OTHER_CODE.test(path)) && !/(^|\/)(node_modules|vendor)\//.test(path);
}

export function isDocument(path: string): boolean {
  return /\.(mdx?|rst|adoc)$/i.test(path);
}

/** A JSON file as an object, which is empty if there is none. */
export async function readObject(read: ReadText, path: string): Promise<Record<string, unknown>> {
  const { value } = parseJson((await read(path)) ?? '');
  return isRecord(value) ? value : {};
}
