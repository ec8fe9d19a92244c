import type { Policy, NewProblem, Proof } from '../check/policy.ts';
import type { FactCache } from '../graph/facts/fact-cache.ts';
import type { View } from '../graph/view.ts';

/** The commit this far ahead stands in for the working tree. What is cured only later may never have been a fault. */
export const CURE_DISTANCE = 8;

/** In history the cure is a later commit. That may be mere tidying, so it proves less than an unstaged edit. */
export function historyPolicy(facts: FactCache): Policy {
  const absent = new WeakMap<View, string[]>();
  return {
    // No hook waits for an audit, and a tight budget would make its result depend on the machine's load.
    typesBudgetSeconds: 600,
    renameCanCure: false,
    // The search for a healer looks years ahead, where thousands of files are new.
    maxReadForRename: 200,
    skipsKeptReferences: true,
    review(problem, view) {
      if (!absent.has(view)) absent.set(view, facts.absentIn(view.snapshot));
      const config = absent.get(view)?.find((path) => view.influences(path, problem.file));
      if (config === undefined) return { ...problem, proof: proofInHistory(problem, view) };
      const whyUnchecked = `${config} is not in this clone`;
      return { ...problem, certainty: 'unprovable', cost: 'build', proof: 'none', whyUnchecked, obstacle: 'absent' };
    },
  };
}

function proofInHistory(problem: NewProblem, view: View): Proof {
  const { source, certainty, cost, proof, file } = problem;
  if (cost === 'harmless') return 'none';
  if (source === 'compiler' || certainty === 'certain' || proof === 'none') return proof;
  // Committing generated code, or declaring a package that was within reach all along, mends nothing.
  const mayHaveWorked = view.linkersOf(file).some((linker) => linker.mayWorkDespite?.(problem));
  return problem.lacksGeneratedFile || mayHaveWorked ? 'none' : 'another file';
}
