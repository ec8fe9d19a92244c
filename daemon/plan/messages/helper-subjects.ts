// A change is often one new function and a call of it. The author has then put the purpose into that function's name or
// its doc comment, and "verify pinned checksum" tells a reader more than "add verifyPinnedChecksum".
import { lastPart } from '../../graph/language.ts';
import { changedCode, codeLines } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import type { Touched } from './change-subjects.ts';
import { actionOf } from './details.ts';
import { MERE_OUTCOME, shortened } from './sentences.ts';
import { purposeOf } from './stated.ts';

/** These say how a value is made or what is asked of it, and not what now happens. */
const MECHANICS =
  /^(return|report|get|create|make|build|check|find|compute|collect|extract|convert|run|call|use|end|start|match|do not)\b/;
/** In a name, such a first word is as often a noun, and such a last word waits for an argument. */
const NO_ACTION = /^(serve|release|log|cache|set|format|filter)\b| (with|for|to|from|in|by|of|if)$/;
/** A function with less than this share of the new lines is a detail of the change. */
const MAIN_SHARE = 0.4;

/** The new functions that the changed lines of older code call. */
export function helpersAmong(added: readonly Touched[], changed: readonly Touched[]): Touched[] {
  const calls = changed.flatMap(({ edit, declaration }) => changedCode(edit.after, declaration.name)).join('\n');
  const called = new Set(calls.match(/[\w$]+(?=\()/g));
  return added.filter(
    ({ declaration, name }) => /^(function|method)$/.test(declaration.kind) && called.has(lastPart(name)),
  );
}

export function helperSubjects(helpers: readonly Touched[], code: readonly Edit[]): string[] {
  const lines = code.reduce((sum, { after }) => sum + codeLines(after).length, 0);
  const main = helpers.find(
    ({ edit, declaration }) => changedCode(edit.after, declaration.name).length >= MAIN_SHARE * lines,
  );
  if (!main) return [];
  const purpose = purposeOf(main.edit, main.declaration);
  const action = actionOf(lastPart(main.name).replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase()));
  return [
    // A comment may speak of the function's own arguments, as in "close the given file".
    purpose && !/\b(given|provided|specified|this|it|its|them)\b/.test(purpose) && shortened(purpose, 4),
    action && !NO_ACTION.test(action) && action,
  ].flatMap((subject) =>
    subject && subject.split(' ').length >= 3 && !MECHANICS.test(subject) && !MERE_OUTCOME.test(subject) ? subject : [],
  );
}
