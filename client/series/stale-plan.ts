import { IntactError } from '../../common/errors.ts';
import { listOf } from '../../common/messages/format.ts';

const HINT = 'Plan again with `intact plan`.';

export function filesChangedError(paths: string[]): IntactError {
  return new IntactError(`files changed since the plan was made: ${listOf(paths, 5)}`, HINT);
}

export function headMovedError(): IntactError {
  return new IntactError('HEAD moved since the plan was made', HINT);
}
