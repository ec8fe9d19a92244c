import { unique } from '../../common/collections.ts';
import type { Fingerprint } from '../../common/git/fingerprint.ts';
import type { Conventions } from '../../common/messages/conventions.ts';
import type { GuessedMessage } from '../../common/reports/plan.ts';
import type { FileKinds } from '../graph/file-kinds.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Changes } from './changes.ts';
import { classify } from './classify.ts';
import type { Edit } from './edits.ts';
import { releaseOf } from './entries.ts';
import { Habits } from './habits.ts';
import type { PastCommit } from './history.ts';
import { isRelease, Labels } from './labels.ts';
import { writeBody } from './messages/body.ts';
import { wholeFolderOf } from './messages/folders.ts';
import { Scopes } from './messages/scopes.ts';
import { writeSubject } from './messages/subject.ts';
import { headings } from './messages/wording.ts';
import { isChangeset } from './notes.ts';
import { byFile } from './pieces.ts';
import { Refactorings } from './refactorings.ts';
import { findReverts } from './reverts.ts';
import { mainCode } from './samples.ts';
import { Evidence } from './topics/evidence.ts';
import { findTopics } from './topics/topics.ts';
import type { Unit } from './units.ts';

export interface Background {
  kinds: FileKinds;
  conventions: Conventions;
  history: readonly PastCommit[];
}

export interface Work {
  head: Snapshot;
  goal: Snapshot;
  /** The true blob ids of what changed. */
  fingerprint: Fingerprint;
}

/** What the changes mean: their labels, their topics, and the message for any set of them. It runs no check. */
export class Analysis {
  readonly labels: Labels;
  private readonly refactorings: Refactorings;
  private readonly scopes: Scopes;
  private readonly head: Snapshot;

  constructor(
    private readonly changes: Changes,
    private readonly background: Background,
    { head, goal, fingerprint }: Work,
  ) {
    const { conventions, kinds, history } = background;
    this.head = head;
    const habits = new Habits(history);
    const scopes = (this.scopes = new Scopes(conventions, kinds, [goal, head], history));
    const refactorings = (this.refactorings = new Refactorings(byFile(changes.edits)));
    const reverted = findReverts(history, fingerprint);
    const byEdit = classify(changes.edits, { links: changes.links, refactorings, scopes, reverted });
    this.labels = new Labels(changes, byEdit, { scopes, habits, refactorings });
  }

  /** `staged` are the edits that the user picked for the index. */
  findTopics(staged: ReadonlySet<Edit>): { topics: Unit[][]; evidence: Evidence } {
    const { edits, links, units } = this.changes;
    const areaOf = (path: string): string => this.scopes.areaOf(path).scope;
    const evidence = new Evidence({ edits, links, history: this.background.history, staged, areaOf, head: this.head });
    // A revert, a release and a file that was only reformatted belong to no other work.
    const standsApart = (unit: Unit): boolean => {
      const lead = this.labels.leadOf([unit]);
      const label = this.labels.ofEdit(lead);
      return label.type === 'revert' || isRelease(label) || (label.type === 'style' && !lead?.whole);
    };
    const apart = units.filter(standsApart).map((unit) => [unit]);
    const release = apart.find(([unit]) => unit?.edits.some(releaseOf));
    release?.push(...notesOf(release, units).filter((unit) => !standsApart(unit)));
    const taken = new Set(apart.flat());
    const others = units.filter((unit) => !taken.has(unit));
    return { topics: [...findTopics(others, evidence, staged), ...apart], evidence };
  }

  /** `company` is the rest of the topic, in whichever commit. Its tests and notes tell what the code is for. */
  messageOf(units: readonly Unit[], company: readonly Unit[] = []): GuessedMessage {
    const { labels, refactorings } = this;
    const edits = units.flatMap((unit) => unit.edits);
    const around = unique([...edits, ...company.flatMap((unit) => unit.edits)]);
    const { type, scope, guessed, reverts } = labels.of(units, around);
    const leading = byFile(labels.leading(units));
    const { subject, vague } = writeSubject({
      type,
      scope,
      edits: leading,
      company: byFile(around.filter(({ kind }) => kind !== 'code')),
      links: this.changes.linksFrom(units),
      refactorings,
      reverts,
      hasChangeset: edits.some(isChangeset),
      folder: wholeFolderOf(mainCode(leading), this.head, this.changes.goal),
    });
    return { type, scope, subject, body: writeBody(byFile(edits), refactorings, reverts), guessed, vague };
  }
}

/** The units in which a page gains a heading with the version of this release, as a changelog does. */
function notesOf(release: readonly Unit[], units: readonly Unit[]): Unit[] {
  const versions = release.flatMap(({ edits }) => edits.flatMap((edit) => releaseOf(edit)?.replace(/^v/, '') ?? []));
  const announces = ({ kind, after }: Edit): boolean =>
    kind === 'docs' && headings(after.ownLines).some((title) => versions.some((one) => title.includes(one)));
  return units.filter(({ edits }) => edits.some(announces));
}
