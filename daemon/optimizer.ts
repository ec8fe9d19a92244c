import { setFlagsFromString } from 'node:v8';

/**
 * For a process that parses in bulk. The work is over before V8's eager inlining pays, and meanwhile its optimiser
 * takes up to a third of the processor time.
 */
export function curbOptimizer(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
}
