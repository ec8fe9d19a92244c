import { groupBy } from '../../common/collections.ts';
import { lastPart, TOP_LEVEL, type Declaration } from '../graph/language.ts';
import { ownLinesIn, type Edit, type Version } from './edits.ts';

export const WORD = /[\p{L}_$][\p{L}\d_$]*/gu;

/** The symbols that came and went without being new or gone. */
export class Refactorings {
  /** New names by old name. */
  readonly renames = new Map<string, string>();
  /** The file that a symbol went to, by its name. */
  readonly moves = new Map<string, string>();
  /** The renames as code spells them, where a method goes without its type. */
  private readonly spellings = new Map<string, string>();
  private readonly explained = new Set<Declaration>();

  constructor(edits: readonly Edit[]) {
    const gone = groupBy(
      edits.flatMap(({ symbols }) => symbols.removed),
      ({ name, kind }) => `${kind} ${name}`,
    );
    for (const edit of edits) {
      for (const added of edit.symbols.added) {
        const namesakes = added.name === TOP_LEVEL ? [] : (gone.get(`${added.kind} ${added.name}`) ?? []);
        const moved = namesakes.find(({ hash }) => hash === added.hash);
        const old = moved ?? edit.symbols.removed.find((removed) => this.isRenamed(edit, removed, added));
        if (!old) continue;
        if (moved) this.moves.set(added.name, edit.path);
        else {
          this.renames.set(old.name, added.name);
          this.spellings.set(lastPart(old.name), lastPart(added.name));
        }
        this.explained.add(old).add(added);
      }
    }
  }

  explains(declaration: Declaration): boolean {
    return this.explained.has(declaration);
  }

  /** Whether a declaration changed only in that it uses the new names. */
  onlyFollows({ before, after }: Edit, declaration: Declaration): boolean {
    const old = before.declarations.find(({ name }) => name === declaration.name);
    if (!old || this.renames.size === 0) return false;
    const renamed = codeOf(before, old).replace(WORD, (word) => this.spellings.get(word) ?? word);
    return renamed !== '' && renamed === codeOf(after, declaration);
  }

  private isRenamed({ before, after }: Edit, removed: Declaration, added: Declaration): boolean {
    if (removed.kind !== added.kind || this.explained.has(removed) || added.name === TOP_LEVEL) return false;
    const old = codeOf(before, removed);
    // Only a method's heading is sure to mean that method. In its body, the same name may be another type's.
    const renamed =
      removed.kind === 'method'
        ? old.replace(`) ${lastPart(removed.name)}(`, () => `) ${lastPart(added.name)}(`)
        : old.replace(WORD, (word) => (word === removed.name ? added.name : word));
    return renamed !== '' && renamed === codeOf(after, added);
  }
}

function codeOf(version: Version, declaration: Declaration): string {
  return (
    ownLinesIn(version, declaration)
      .map(({ text }) => text.replace(/\s+/g, ' '))
      // The comment of the next declaration lies among these lines too.
      .filter((text) => !/^(\/[/*]|\*)/.test(text))
      .join('\n')
  );
}
