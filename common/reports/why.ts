import type { PathState } from './check.ts';

export interface Place {
  file: string;
  symbol?: string;
}

export interface Relation extends Place {
  state: PathState | 'staged' | 'committed';
  /** From the target to this place, both included, each as `path` or `path:symbol`. */
  chain: string[];
  /** Set where the chain's first step is no import or link: a line names the file, or uses what is generated from it. */
  via?: 'mention' | 'generator';
}

export interface WhyReport {
  schema: 1;
  target: Place;
  needs: Relation[];
  neededBy: Relation[];
  /** What people call the places of the chains whose symbol tells them nothing, such as a component's `default`. */
  names?: Record<string, string>;
}
