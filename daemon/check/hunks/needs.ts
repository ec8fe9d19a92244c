// Which hunks need which, as far as names tell. A compiler would find most of this, but plain JavaScript has none, and
// there a function without its import passes every check and fails when it runs.
import { reachable, remember, unique } from '../../../common/collections.ts';
import { nameOf } from '../../../common/paths.ts';
import { lastPart } from '../../graph/language.ts';
import type { View } from '../../graph/view.ts';
import type { Hunk, HunkLine } from './file-hunks.ts';
import type { Hunks } from './hunks.ts';

const WORDS_OF_IMPORTS = new Set(['import', 'export', 'from', 'type', 'as', 'const', 'let', 'var', 'require', '_']);
const COMMENT = /^\s*(\/\/|\/\*|\*)/;

/** One direction of the change: what hunks bring into the newer version, or what they take out of the older. */
class Side {
  private readonly names = new Map<Hunk, string[]>();
  private readonly words = new Map<Hunk, Set<string>>();

  constructor(
    readonly view: View,
    private readonly other: View,
    private readonly lines: 'added' | 'removed',
  ) {}

  pathOf(hunk: Hunk): string {
    return this.lines === 'added' ? hunk.path : hunk.from;
  }

  /** The names that only this side has, and has through this hunk. */
  namesOf(hunk: Hunk): string[] {
    return remember(this.names, hunk, () => {
      const path = this.pathOf(hunk);
      const declarations = this.view.declarations(path);
      const others = new Map(this.other.declarations(path).map(({ name, exported }) => [name, exported]));
      const own = declarations.filter(
        ({ name, exported }) =>
          (hunk.whole ?? hunk.symbols.includes(name)) && (!others.has(name) || (exported && !others.get(name))),
      );
      const [first] = hunk[this.lines];
      const isImport =
        first && this.view.languages.kinds.isReadSource(path) && declarations.every(({ line }) => line > first.number);
      const kept = new Set(boundNames(hunk[this.lines === 'added' ? 'removed' : 'added']));
      const imported = isImport && hunk.symbols.length === 0 ? boundNames(hunk[this.lines]) : [];
      return [...own.map(({ name }) => lastPart(name)), ...imported.filter((name) => !kept.has(name))];
    });
  }

  /** Whether `user` names something that this side has only through `provider`. */
  mentions(user: Hunk, provider: Hunk): boolean {
    const words = this.wordsOf(user);
    if (this.namesOf(provider).some((name) => words.has(name))) return true;
    const path = this.pathOf(provider);
    if (this.other.snapshot.has(path)) return false;
    return user.whole !== undefined || wordsIn(nameOf(path).replace(/\..*/, '')).every((word) => words.has(word));
  }

  private wordsOf(hunk: Hunk): Set<string> {
    return remember(this.words, hunk, () => {
      const file = this.pathOf(hunk);
      const declarations = hunk.whole ? this.view.declarations(file) : [];
      const used = declarations.flatMap(({ name }) => this.view.uses({ file, symbol: name }));
      const code = hunk[this.lines].filter(({ text }) => !COMMENT.test(text));
      return new Set([...used.map(({ symbol }) => lastPart(symbol)), ...code.flatMap(({ text }) => wordsIn(text))]);
    });
  }
}

/** It reads the views, so it is valid until the graph moves. */
export class HunkNeeds {
  private readonly adding: Side;
  private readonly removing: Side;
  private readonly known = new Map<Hunk, Hunk[]>();

  constructor(
    private readonly hunks: Hunks,
    before: View,
    after: View,
  ) {
    this.adding = new Side(after, before, 'added');
    this.removing = new Side(before, after, 'removed');
  }

  /** The hunks that add what this one uses, and those that drop the uses of what this one removes. */
  of(hunk: Hunk): Hunk[] {
    return remember(this.known, hunk, () => {
      const { hunks, adding, removing } = this;
      const providers = [hunk.path, ...adding.view.dependencies(hunk.path)].flatMap((path) => hunks.of(path));
      const removes = removing.namesOf(hunk).length > 0 || !hunks.after.has(hunk.from);
      const users = (removes ? hunks.all : []).filter(
        ({ from }) => from === hunk.from || removing.view.dependencies(from).includes(hunk.from),
      );
      // Another file's import binds a name for that file alone.
      const reaches = (provider: Hunk, user: Hunk): boolean =>
        provider.path === user.path || provider.whole !== undefined || provider.symbols.length > 0;
      return unique([
        ...providers.filter((provider) => reaches(provider, hunk) && adding.mentions(hunk, provider)),
        ...users.filter((user) => reaches(hunk, user) && removing.mentions(user, hunk)),
      ]).filter((other) => other !== hunk);
    });
  }

  /** These hunks and all that they need, directly or not. */
  closure(hunks: Iterable<Hunk>): Hunk[] {
    return [...reachable(hunks, (hunk) => this.of(hunk))];
  }

  /** These hunks and what they need of their own files. What they need of other files, the graph checks exactly. */
  closureInFiles(hunks: Iterable<Hunk>): Hunk[] {
    return [...reachable(hunks, (hunk) => this.of(hunk).filter(({ path }) => path === hunk.path))];
  }
}

export function wordsIn(text: string): string[] {
  return text.match(/[\p{L}_$][\p{L}\p{N}_$]*/gu) ?? [];
}

/** The names that lines of imports bind. In Go, that is the end of the quoted path. */
function boundNames(lines: readonly HunkLine[]): string[] {
  return lines
    .filter(({ text }) => !COMMENT.test(text))
    .flatMap(({ text }) => {
      const goPackage = /^\s*(?:import )?"([^"]+)"\s*$/.exec(text)?.[1];
      return wordsIn(goPackage ? nameOf(goPackage.replace(/[/.]v\d+$/, '')) : text.replace(/"[^"]*"|'[^']*'/g, ''));
    })
    .filter((word) => !WORDS_OF_IMPORTS.has(word));
}
