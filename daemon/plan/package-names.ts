import { isRecord, remember } from '../../common/collections.ts';
import { parseJson } from '../../common/json.ts';
import { childOf } from '../../common/paths.ts';
import type { View } from '../graph/view.ts';
import type { BlobSource } from '../repo/blobs.ts';
import { textOf, type Edit } from './edits.ts';
import { isChangeset, noteIn } from './notes.ts';

/** The same edits, each with the name of its package if there is a changeset among them. */
export async function withPackageNames(
  edits: Edit[],
  { snapshot, languages }: View,
  blobs: BlobSource,
): Promise<Edit[]> {
  if (!edits.some(isChangeset)) return edits;
  const announced = new Set(edits.filter(isChangeset).flatMap((edit) => noteIn([edit])?.packages ?? []));
  const names = new Map<string, Promise<string | undefined>>();
  const nameIn = async (folder: string): Promise<string | undefined> => {
    const { value } = parseJson(await textOf(snapshot, childOf(folder, 'package.json'), blobs));
    if (!isRecord(value) || typeof value.name !== 'string') return undefined;
    // A private package reaches users through some other one, and its changes are announced under that name.
    return value.private !== true || announced.has(value.name) ? value.name : undefined;
  };
  return Promise.all(
    edits.map(async (edit) => {
      const folder = languages.kinds.packageOf(snapshot, edit.path);
      return Object.assign(edit, { packageName: await remember(names, folder, () => nameIn(folder)) });
    }),
  );
}
