// Subjects for the dependencies that a manifest or a workflow gains, loses or bumps.
import { groupBy, unique } from '../../../common/collections.ts';
import type { EntryChange } from '../entries.ts';
import { phrases } from './wording.ts';

export function dependencySubjects(all: readonly EntryChange[]): string[] {
  // The indirect ones only follow the others.
  const direct = all.filter(({ isIndirect }) => !isIndirect);
  const changes = Array.from(
    groupBy(direct.length > 0 ? direct : all, ({ key }) => moduleOf(key)),
    ([name, own]) => ({
      name,
      before: own.find(({ before }) => before)?.before,
      after: own.find(({ after }) => after)?.after,
    }),
  );
  const namesOf = (verb: string): string[] => changes.filter((one) => verbOf(one) === verb).map(({ name }) => name);
  const [added, removed] = [namesOf('add'), namesOf('remove')];
  const [only] = changes.length === 1 ? changes : [];
  // The same version from another host.
  if (only && only.before === only.after) return all.flatMap(({ key, after }) => (after ? `switch to ${key}` : []));
  if (only && verbOf(only) === 'bump') return [`bump ${only.name} to ${only.after}`, `bump ${only.name}`];
  const [verb = '', ...otherVerbs] = unique(changes.map(verbOf));
  const [successor] = added.length === 1 && removed.length > 0 && namesOf('bump').length === 0 ? added : [];
  return [
    ...(successor
      ? [...phrases(removed, (list) => `replace ${list} with ${successor}`), `switch to ${successor}`]
      : []),
    ...phrases(
      changes.map(({ name }) => name),
      (list) => `${otherVerbs.length === 0 ? verb : 'change'} ${list}`,
    ),
  ];
}

/** Go has a host and the major version in the path of a module, so a bump looks like a removal and an addition. */
function moduleOf(key: string): string {
  return key.replace(/^[\w-]+\.\w+\/|\/v\d+$/g, '');
}

function verbOf({ before, after }: Pick<EntryChange, 'before' | 'after'>): string {
  return before ? (after ? 'bump' : 'remove') : 'add';
}
