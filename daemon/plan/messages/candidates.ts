// The subjects that could be given to a commit are listed best first, and the first that fits is taken.
import { lengthOf, SUBJECT_LIMIT } from '../../../common/messages/format.ts';
import { printable } from '../../../common/terminal-text.ts';

export interface Subject {
  subject: string;
  /** It names the code that changed, and not what the change does, so somebody who knows should reword it. */
  vague: boolean;
}

/** A bare text is not vague. */
export type Candidate = string | Subject;

export function vaguely(subjects: readonly string[]): Subject[] {
  return subjects.map((subject) => ({ subject, vague: true }));
}

export function firstFitting(candidates: readonly Candidate[]): Subject {
  const subjects = candidates.map((candidate) => {
    const { subject, vague } = typeof candidate === 'string' ? { subject: candidate, vague: false } : candidate;
    return { subject: printable(subject.replace(/\s+/g, ' ')).replace(/[. ]+$/, ''), vague };
  });
  const start = Array.from(subjects.at(-1)?.subject ?? '').slice(0, SUBJECT_LIMIT - 1);
  return (
    subjects.find(({ subject }) => lengthOf(subject) <= SUBJECT_LIMIT) ?? { subject: `${start.join('')}…`, vague: true }
  );
}
