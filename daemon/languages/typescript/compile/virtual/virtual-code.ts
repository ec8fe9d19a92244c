import type { InstalledFramework } from '../../components.ts';
import type { ComponentSummary } from '../../facts/types.ts';

/** The TypeScript that stands in for a component. */
export interface VirtualCode {
  code: string;
  /** Declaration files that the code refers to and the disk lacks, by absolute path. */
  helpers?: [path: string, text: string][];
  /** Where an error lies in the component. Undefined if the framework's own checker would not report it. */
  locate(error: { pos: number; end: number; code: number }): [start: number, end: number] | undefined;
}

export interface ComponentSource extends ComponentSummary {
  text: string;
  /** The repository's root, and the component's absolute path. */
  root: string;
  path: string;
  framework: InstalledFramework;
  /** The `vueCompilerOptions` of its project. */
  vueOptions: Record<string, unknown>;
}
