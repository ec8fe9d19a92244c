import type { PathState } from './check.ts';

export interface Place {
  file: string;
  symbol?: string;
}

export interface Relation extends Place {
  state: PathState | 'staged' | 'committed';
  /** From the target to this place, both included, each as `path` or `path:symbol`. */
  chain: string[];
}

export interface WhyReport {
  schema: 1;
  target: Place;
  needs: Relation[];
  neededBy: Relation[];
}
