import type { ts } from 'ts-morph';
import type { Digest } from './outline.ts';

/** A mention of a top-level name. */
export interface Reference {
  name: string;
  node: ts.Node;
  member: ts.MemberName | undefined;
  isVisible: boolean;
}

/** An inner declaration that reuses a top-level name. */
export interface Shadow {
  name: string;
  scope: ts.Node;
}

export function isShadowed({ name, node }: Reference, shadows: readonly Shadow[]): boolean {
  return shadows.some(({ name: bound, scope }) => bound === name && scope.pos <= node.pos && node.end <= scope.end);
}

/** The references that no shadow covers: the first to each name, and the first visible one. */
export function freeAmong(references: readonly Reference[], shadows: readonly Shadow[]): Digest['references'] {
  const wasVisible = new Map<string, boolean>();
  const free = [];
  for (const reference of references) {
    const { name, isVisible } = reference;
    const seen = wasVisible.get(name);
    if (seen || seen === isVisible || isShadowed(reference, shadows)) continue;
    wasVisible.set(name, isVisible);
    free.push({ name, isVisible });
  }
  return free;
}
