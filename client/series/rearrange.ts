import { groupBy, unique } from '../../common/collections.ts';
import { formatHeader } from '../../common/messages/format.ts';
import type { HunkSummary } from '../../common/reports/plan.ts';
import { printable } from '../../common/terminal-text.ts';
import type { Context } from '../context.ts';
import { nameOfHunk } from '../render-hunks.ts';
import type { Agenda, AgendaCommit } from './agenda.ts';
import { hunksIn } from './contents.ts';
import type { Dialogue } from './dialogue.ts';
import { renderFindings } from './render-plan.ts';

/** A file or a hunk that the user can pick by its number. */
interface Choice {
  label: string;
  hunks: HunkSummary[];
}

const NEW_COMMIT: AgendaCommit = {
  type: 'chore',
  scope: null,
  subject: '(a new commit)',
  body: '',
  files: [],
  reason: '',
  guessed: true,
  vague: false,
  forced: false,
  needsMessage: true,
};

/** Asks what to move where, and changes the agenda if every commit still builds. `keepsMessages` if a person wrote them. */
export async function rearrange(
  context: Context,
  agenda: Agenda,
  dialogue: Dialogue,
  { keepsMessages }: { keepsMessages: boolean },
): Promise<void> {
  await agenda.recut();
  const { hunks } = await context.ask('hunks', {});
  const held = agenda.commits.map((commit) => hunksIn(commit, hunks));
  const choices = showChoices(agenda, held, dialogue);
  const picks = await dialogue.askNumbers('Move which? Give numbers, or nothing to go back: ', 1, choices.length);
  if (picks.length === 0) return;
  const [first, last] = [agenda.passed + 1, agenda.passed + held.length];
  const [number] = await dialogue.askNumbers(`To which commit? ${last + 1} is a new one: `, first, last + 1);
  if (number === undefined) return;

  const moved = new Set(picks.flatMap((pick) => choices[pick - 1]?.hunks ?? []));
  const proposed = [...agenda.commits, NEW_COMMIT]
    .map((commit, at) => {
      const before = held[at] ?? [];
      const own = at === number - first ? unique([...before, ...moved]) : before.filter((hunk) => !moved.has(hunk));
      const isStale = own.length !== before.length && !keepsMessages;
      return { commit: isStale ? { ...commit, reason: '', needsMessage: true } : commit, own, number: first + at };
    })
    .filter(({ own }) => own.length > 0);
  const { broken, cut } = await context.ask('verify-plan', {
    commits: proposed.map(() => []),
    hunks: proposed.map(({ own }) => own.map(({ id }) => id)),
  });
  if (broken) {
    const title = `✗ Commit ${proposed[broken.at]?.number} would not build, so nothing was moved.`;
    return dialogue.say([title, ...renderFindings(broken.findings)]);
  }
  await agenda.replace(
    proposed.map(({ commit }, at) => Object.assign({}, commit, cut?.commits[at])),
    hunks,
  );
}

function showChoices({ commits, passed }: Agenda, held: HunkSummary[][], dialogue: Dialogue): Choice[] {
  const choices: Choice[] = [];
  for (const [at, commit] of commits.entries()) {
    const own = [...groupBy(held[at] ?? [], ({ file }) => file)].flatMap(([file, hunks]) => [
      { label: file, hunks },
      ...(hunks.length > 1 ? hunks : []).map((hunk) => ({
        label: `  ${nameOfHunk(hunk)} (+${hunk.added} -${hunk.removed})`,
        hunks: [hunk],
      })),
    ]);
    const lines = own.map(({ label }, place) => `${String(choices.length + place + 1).padStart(5)}  ${label}`);
    dialogue.say([`Commit ${passed + at + 1}: ${formatHeader(commit)}`, ...lines].map(printable));
    choices.push(...own);
  }
  return choices;
}
