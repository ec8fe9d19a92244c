import { groupBy, unique } from '../../common/collections.ts';
import type { Changes } from './changes.ts';
import type { Classified } from './classify.ts';
import { typeOfCode } from './code-type.ts';
import type { Edit } from './edits.ts';
import type { Habits } from './habits.ts';
import { scopeIn } from './messages/scope-habits.ts';
import type { Scopes } from './messages/scopes.ts';
import { isChangeset, noteIn } from './notes.ts';
import { byFile } from './pieces.ts';
import type { Refactorings } from './refactorings.ts';
import { mainCode } from './samples.ts';
import type { Unit } from './units.ts';

/** Which type names a commit that has to hold several. Extended types come before the last three. */
const PRECEDENCE = ['revert', 'feat', 'fix', 'perf', 'refactor', 'build', 'ci', 'test', 'style', 'docs', 'chore'];

/** Whether the type was read from what the code does, which only the whole topic can settle. */
export function isOpen({ type, guessed }: Classified): boolean {
  return type === 'feat' || (guessed && /^(fix|perf|refactor)$/.test(type));
}

/** Whether it is the bump of a version. Code in a folder named `release` has that scope too, but another type. */
export function isRelease({ type, scope }: Classified): boolean {
  return type === 'chore' && scope === 'release';
}

/** The type and scope of any set of units. */
export class Labels {
  constructor(
    private readonly changes: Changes,
    private readonly byEdit: ReadonlyMap<Edit, Classified>,
    private readonly context: { scopes: Scopes; habits: Habits; refactorings: Refactorings },
  ) {}

  ofEdit(edit: Edit | undefined): Classified {
    return (edit && this.byEdit.get(edit)) ?? { type: 'chore', scope: null, guessed: true };
  }

  /** `company` are the other edits of the same topic, such as its tests, which tell what the code is for. */
  of(units: readonly Unit[], company: readonly Edit[] = []): Classified {
    const edits = units.flatMap((unit) => unit.edits);
    const lead = this.ofEdit(this.leadOf(units));
    if (!isOpen(lead)) return lead;
    const { scopes, habits, refactorings } = this.context;
    const open = this.leading(units).filter(({ kind }) => kind === 'code');
    const code = mainCode(byFile(open)).toSorted((a, b) => sizeOf(b) - sizeOf(a));
    const [main] = code;
    if (!main) return lead;
    const others = byFile(unique([...edits, ...company]).filter(({ kind }) => kind !== 'code'));
    const type = typeOfCode({ code, others, habits, refactorings });
    const pathsOf = (some: Edit[]): string[] => some.map(({ path }) => path);
    const tests = pathsOf(others.filter(({ kind }) => kind === 'test'));
    const stated = scopeIn(noteIn(others, code)?.scope);
    const label = scopes.labelOf(
      main.path,
      type,
      (stated !== type && stated) || scopes.habits.scopeFor(pathsOf(code), tests),
    );
    const isSure = open.some((edit) => this.ofEdit(edit).type === type && !this.ofEdit(edit).guessed);
    return { ...label, guessed: !isSure && label.type === type };
  }

  /** The edits that give the commit its type. */
  leading(units: readonly Unit[]): Edit[] {
    const lead = this.ofEdit(this.leadOf(units));
    const isLikeLead = (label: Classified): boolean => (isOpen(lead) ? isOpen(label) : label.type === lead.type);
    return units.flatMap(({ edits }) => edits).filter((edit) => isLikeLead(this.ofEdit(edit)));
  }

  /** The edit that the others follow. */
  leadOf(units: readonly Unit[]): Edit | undefined {
    const edits = units.flatMap((unit) => unit.edits);
    const inside = new Set(edits);
    const links = this.changes
      .linksFrom(units)
      .filter(({ earlier, kind }) => inside.has(earlier) && kind !== 'removed' && kind !== 'imported');
    const followers = groupBy(links, ({ earlier }) => earlier);
    const following = new Set(links.map(({ later }) => later));
    const rankOf = (edit: Edit): number => {
      const { type, scope } = this.ofEdit(edit);
      // Code that switches packages is told as the change of dependencies that it is.
      if (
        edit.kind === 'manifest' &&
        scope === 'deps' &&
        this.changes.unitOf(edit)?.edits.some(({ kind }) => kind === 'code')
      )
        return PRECEDENCE.indexOf('feat') + 0.5;
      if (isChangeset(edit)) return PRECEDENCE.length;
      // A release is not named after its notes.
      if (isRelease(this.ofEdit(edit))) return PRECEDENCE.indexOf('docs') - 0.5;
      // A move that its importers follow is no fix, whatever their own lines look like.
      if (type === 'fix' && following.has(edit) && !followers.has(edit)) return PRECEDENCE.indexOf('refactor') + 0.5;
      return PRECEDENCE.includes(type) ? PRECEDENCE.indexOf(type) : PRECEDENCE.indexOf('test') + 0.5;
    };
    const ranked = edits.map((edit) => ({
      edit,
      rank: rankOf(edit),
      guessed: Number(this.ofEdit(edit).guessed),
      weight: edit.kind === 'lockfile' ? 1 : (followers.get(edit)?.length ?? 0),
    }));
    return ranked.toSorted((a, b) => a.rank - b.rank || a.guessed - b.guessed || b.weight - a.weight)[0]?.edit;
  }
}

function sizeOf({ before, after, symbols }: Edit): number {
  const offered = symbols.added.filter(({ exported }) => exported).length;
  return before.ownLines.length + after.ownLines.length + 3 * offered;
}
