import { isAbsolute } from 'node:path';
import { isRecord } from '../collections.ts';
import { IntactError } from '../errors.ts';

export interface StateQuery {
  /** The absolute path of an index other than the ordinary one. */
  index?: string;
  /** Commits being merged, for the moment before git writes MERGE_HEAD. */
  parents?: string[];
}

export interface CheckParams extends StateQuery {
  strict?: boolean;
  /** False for the graph's verdict alone. */
  types?: boolean;
  /** Ask git about the working tree, whatever the watcher says. */
  fresh?: boolean;
}

/** Checked by hand: this runs on the thread that answers the socket, which loads no schema library. */
export function checkParamsOf(value: unknown): CheckParams {
  const { index, parents, strict, types, fresh } = isRecord(value) ? value : {};
  if (index !== undefined && !(typeof index === 'string' && isAbsolute(index) && !index.includes('\0'))) {
    throw new IntactError('"index" must be an absolute path');
  }
  if (parents !== undefined && !(Array.isArray(parents) && parents.every(isObjectId))) {
    throw new IntactError('"parents" must be a list of commit ids');
  }
  return { index, parents, strict: strict === true, types: types !== false, fresh: fresh === true };
}

function isObjectId(value: unknown): value is string {
  return typeof value === 'string' && /^([0-9a-f]{40}|[0-9a-f]{64})$/.test(value);
}

/** Whether a request's parameter is `true`. */
export function isSet(params: unknown, name: string): boolean {
  return isRecord(params) && params[name] === true;
}
