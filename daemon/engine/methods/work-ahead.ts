// People and agents stage and commit in one breath, but the daemon sees their edits long before.
import { setImmediate } from 'node:timers/promises';
import { untilAborted } from '../../../common/abort.ts';
import { MachineLoad } from '../../../common/machine-load.ts';
import type { ResultOf } from '../../../common/protocol/methods.ts';
import type { Comparison } from '../../check/comparison.ts';
import { compileRounds } from '../../check/compile-order.ts';
import { INDEX_POLICY } from '../../check/policy.ts';
import type { RepoState } from '../../repo/repository.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import { readStatus } from '../../repo/status.ts';
import { PARSERS } from '../parsers.ts';
import { LANGUAGES, type Session } from '../session.ts';

/** Few enough that a question which comes meanwhile hardly waits. */
const FILES_A_LINKING_STEP = 200;
const FILES_A_COMPILING_STEP = 10;
/** A change that reaches more is compiled no further ahead: each save would start it again. */
const MAX_FILES_AHEAD = 200;

export async function run(session: Session): Promise<ResultOf<'work-ahead'>> {
  const { signal } = session.call;
  const state = await session.repository.state(
    {},
    untilAborted(signal, () => readStatus(session.location)),
  );
  const { graph } = session.checker;
  await graph.moveTo(state.head, { signal });
  keepParsersWarm(graph.base);
  const hasEdits =
    session.settings.workAhead && state.conflicts.length === 0 && state.index.diff(state.worktree).length > 0;
  // The edits are parsed first, since every hook needs them.
  if (hasEdits) await session.facts.load(state.worktree, state.head.diff(state.worktree), signal);
  while (!graph.link(FILES_A_LINKING_STEP)) {
    await setImmediate();
    signal.throwIfAborted();
  }
  return hasEdits ? judgeAllStaged(session, state) : 'done';
}

/** Judges the likeliest next index, which holds everything. That also loads the projects that any other one needs. */
async function judgeAllStaged(
  session: Session,
  { head, otherParents, worktree }: RepoState,
): Promise<ResultOf<'work-ahead'>> {
  const question = { base: head, otherParents, candidate: worktree, cure: worktree, types: true };
  const machine = new MachineLoad();
  const { signal } = session.call;
  const compile = async (comparison: Comparison): Promise<'whole' | 'done' | 'busy'> => {
    if (!comparison.deadline) return 'done';
    if (await machine.isBusy(signal)) return 'busy';
    // Finding what a change reaches can take long, and a hook needs the edited files first.
    const edited = head.diff(worktree);
    const rounds = async function* (): AsyncGenerator<string[]> {
      yield edited.filter((path) => session.languages.of(path).some((language) => !language.trustsCompiler));
      yield* compileRounds(comparison, worktree, worktree, 'everything');
    };
    let compiled = 0;
    for await (const files of rounds()) {
      for (let start = 0; start < files.length; start += FILES_A_COMPILING_STEP) {
        if ((compiled += FILES_A_COMPILING_STEP) > MAX_FILES_AHEAD) return 'done';
        if (await machine.isBusy(signal)) return 'busy';
        await comparison.compilerProblems(worktree, files.slice(start, start + FILES_A_COMPILING_STEP));
      }
    }
    return 'whole';
  };
  const { result } = await session.checker.check(question, { policy: INDEX_POLICY, types: true, signal }, compile);
  // All that it needs is compiled by now. The session keeps it, so that the hook can show its warnings.
  if (result === 'whole') await session.judge(question);
  return result === 'busy' ? 'busy' : 'done';
}

let areParsersWarm = false;

function keepParsersWarm(snapshot: Snapshot): void {
  // A repository seldom gains a language, and its first file then loads the parser.
  if (areParsersWarm) return;
  areParsersWarm = snapshot.hasAny();
  for (const [path] of snapshot.entries())
    for (const language of LANGUAGES.of(path))
      PARSERS.keepWarm({ reader: language.name, dialect: language.dialectOf(path) ?? '' });
}
