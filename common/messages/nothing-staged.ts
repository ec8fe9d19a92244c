import { IntactError } from '../errors.ts';

export function nothingStaged(): IntactError {
  return new IntactError(
    'nothing is staged, so there is nothing to describe',
    'Stage something first, as with `git add $(intact next)`.',
  );
}
