import {
  placesOf,
  resolvePointer,
  type InstructionSummary,
  type Pointer,
} from '../../../common/instructions/pointers.ts';
import { ancestorsOf, isInside, nameOf } from '../../../common/paths.ts';
import type { LanguageView } from '../../graph/language-view.ts';
import type { Linker, Reference } from '../../graph/language.ts';
import type { TextTest } from '../../graph/on-demand.ts';
import type { Problem } from '../../graph/problem.ts';

export class InstructionLinker implements Linker {
  constructor(private readonly view: LanguageView) {}

  watches(path: string): Iterable<string> {
    return new Set(this.pointers(path).flatMap(({ target }) => placesOf(path, target).map(keyOf)));
  }

  keysOf(path: string): Iterable<string> {
    return [keyOf(path)];
  }

  disturbs(path: string, before: InstructionLinker): Iterable<string> {
    const isEdit = this.view.snapshot.has(path) && before.view.snapshot.has(path);
    // A folder comes with its first file and goes with its last.
    return isEdit ? [] : ancestorsOf(path).map(keyOf);
  }

  mayWatch(keys: string[]): TextTest {
    const names = keys.map((key) => nameOf(key.slice(keyOf('').length))).filter(Boolean);
    return (_path, text) => names.some((name) => text.includes(name) || text.includes(encodeURIComponent(name)));
  }

  references(path: string): Reference[] {
    const { snapshot } = this.view;
    return this.pointers(path).flatMap(({ target, line }) => {
      const place = resolvePointer(snapshot, path, target);
      if (!place || isInside(place, path)) return [];
      // One file keeps a folder in being, which is all that a plan must know to put commits in order.
      const file = snapshot.has(place) ? place : snapshot.firstUnder(place);
      return file && file !== path ? [{ file, line }] : [];
    });
  }

  /** Most words that look like a path and lead nowhere are examples, so only a removal or a cure makes a finding. */
  problems(file: string, before: InstructionLinker): Problem[] {
    return this.pointers(file).flatMap(({ target, line }): Problem[] => {
      if (resolvePointer(this.view.snapshot, file, target) !== undefined) return [];
      const removed = resolvePointer(before.view.snapshot, file, target);
      // A file that is no longer tracked because it is generated is still there for its reader.
      if (removed && (this.view.isIgnored(removed) || this.view.isIgnored(`${removed}/`))) return [];
      const at = { rule: 'broken-reference' as const, file, line };
      if (removed) {
        const message = `points to ${removed}, which this commit removes`;
        return [{ ...at, message, identities: [`points to ${target}`], certainty: 'certain', cost: 'link' }];
      }
      // Many files use the same examples, so the removal of one must not look like the cure of another.
      const identities = [`${file} points to ${target}`];
      const message = `points to ${target}, which this commit lacks`;
      return [{ ...at, message, identities, certainty: 'doubtful', cost: 'link' }];
    });
  }

  private pointers(path: string): Pointer[] {
    return this.view.summary<InstructionSummary>(path)?.pointers ?? [];
  }
}

function keyOf(path: string): string {
  return `\0pointer ${path}`;
}
