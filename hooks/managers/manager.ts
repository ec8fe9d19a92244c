import type { HookName } from '../names.ts';

/** Something that keeps a team's hooks in tracked files. */
export interface Manager {
  name: string;
  /** The command that makes git run its hooks. */
  activation: string;
  /** Whether it takes every unstaged edit away while its hooks run, and with them the cure that intact would name. */
  hidesEdits?: boolean;
  fileOf(hook: HookName): string;
  /** Whether the text of that file calls intact for the hook. */
  calls(text: string, hook: HookName): boolean;
  /** Throws `CannotEdit`. */
  add(text: string | undefined, hook: HookName): string;
  /** The inverse of `add`. Undefined deletes the file. */
  remove(text: string, hook: HookName): string | undefined;
  /** The text with today's lines in place of those that an earlier version wrote. */
  upgrade?(text: string): string;
  /** What to add by hand where `add` cannot. */
  byHand(hook: HookName): string;
  /** Whether the hook script `file` is this manager's. */
  owns(file: string): boolean;
  /** Whether a hook command in git's config starts this manager. */
  isRunBy?(command: string): boolean;
  /** For a manager that copies its commands into its scripts: such a script, with our command taken out. */
  removeCopy?(script: string, hook: HookName): string | undefined;
  /** What makes it pass over intact, if anything does. */
  skipReason?(hook: HookName): string | undefined;
}
