import { reachable, remember, sortedUnique } from '../../../common/collections.ts';
import { ancestorsOf, childOf, folderOf } from '../../../common/paths.ts';
import { isInstalled, SAMPLE_PATH } from '../../graph/file-kinds.ts';
import type { LanguageView } from '../../graph/language-view.ts';
import type { Problem } from '../../graph/problem.ts';
import type { Load, Member, MemberUse, SassFacts, StyleSummary } from './facts/types.ts';

/** What a module gives to those who load it. */
interface Offer {
  members: Set<Member>;
  /** It passes on a package or a file that cannot be read, and so may offer anything. */
  isOpen: boolean;
}

const SASS_FILE = /\.s[ac]ss$/;
/** How many files are searched for a global member. Past this, it is taken to exist. */
const MAX_SEARCHED_FILES = 500;

/**
 * Finds the variables, mixins and functions that a Sass file uses and no file provides.
 *
 * A member behind a namespace, such as `vars.$text`, must come from that module. One without a namespace may come from
 * any file that was imported earlier in the same build, or that the bundler puts before every file. So it is looked for
 * in the whole package, and only when the change has begun to use it or has removed a definition of it.
 */
export class Members {
  private readonly offers = new Map<string, Offer>();
  private readonly listings = new Map<string, string[]>();
  private readonly lost = new WeakMap<Members, Set<Member>>();

  constructor(
    private readonly view: LanguageView,
    private readonly resolve: (file: string, target: string) => string | undefined,
  ) {}

  watches(file: string): string[] {
    return (this.sassOf(file)?.uses ?? []).map(([, member]) => keyOf(member));
  }

  /** A member that appears can bring no problem, and a cure is looked for in the problem's own file. */
  disturbs(file: string, before: Members): string[] {
    return this.lostIn(file, before).map(keyOf);
  }

  problems(file: string, before: Members): Problem[] {
    const sass = this.sassOf(file);
    if (!sass || SAMPLE_PATH.test(file)) return [];
    const old = new Set(before.sassOf(file)?.uses.map(([namespace, member]) => `${namespace}.${member}`));
    return sass.uses.flatMap((use) => {
      const [namespace, member] = use;
      if (namespace) return this.inModule(file, sass, use) ?? [];
      const isLost = this.lostSince(before).has(member);
      return isLost || !old.has(`.${member}`) ? (this.inPackage(file, use, isLost) ?? []) : [];
    });
  }

  private inModule(file: string, { loads }: SassFacts, use: MemberUse): Problem | undefined {
    const [namespace, member] = use;
    const load = loads.find(({ rule, as }) => rule === 'use' && as === namespace);
    const module = load && this.resolve(file, load.target);
    if (!load || module === undefined) return undefined;
    const { members, isOpen } = this.offerOf(module);
    if (members.has(member)) return undefined;
    return {
      ...problemAt(file, use, `which ${module} does not provide in this commit`),
      within: `sass ${load.target}`,
      certainty: isOpen ? 'doubtful' : 'certain',
      cost: isOpen ? 'link' : 'build',
    };
  }

  private inPackage(file: string, use: MemberUse, isLost: boolean): Problem | undefined {
    const [, member] = use;
    const own = reachable([file], (path) =>
      (this.sassOf(path)?.loads ?? []).flatMap(({ target }) => this.resolve(path, target) ?? []),
    );
    let searched = 0;
    let isOpen = false;
    for (const path of this.nearestFirst(file, own)) {
      if (++searched > MAX_SEARCHED_FILES) return undefined;
      const offer = this.offerOf(path);
      if (offer.members.has(member)) return undefined;
      const usesPackage = (load: Load): boolean => load.as === '*' && this.isUnknown(path, load);
      isOpen ||= offer.isOpen || (this.sassOf(path)?.loads.some(usesPackage) ?? false);
    }
    return {
      ...problemAt(file, use, 'which no stylesheet defines in this commit'),
      // A bundler's config can define members too, so it takes a cure to be sure.
      certainty: isLost ? (isOpen ? 'unknown' : 'likely') : 'doubtful',
      cost: isOpen ? 'link' : isLost ? 'build' : 'slip',
    };
  }

  /** `own`, and then the other Sass files of the package, from the folder of `file` outwards. */
  private *nearestFirst(file: string, own: ReadonlySet<string>): Generator<string> {
    yield* own;
    const seen = new Set(own);
    for (const folder of ancestorsOf(folderOf(file))) {
      for (const path of this.sassFilesUnder(folder)) if (seen.size < seen.add(path).size) yield path;
      if (this.view.snapshot.has(childOf(folder, 'package.json'))) return;
    }
  }

  private sassFilesUnder(folder: string): string[] {
    return remember(this.listings, folder, () =>
      sortedUnique(
        [...this.view.snapshot.filesUnder(folder)].filter((path) => SASS_FILE.test(path) && !isInstalled(path)),
      ),
    );
  }

  private offerOf(module: string, around: readonly string[] = []): Offer {
    // Sass refuses a circle of loads, and nothing is known of what one would offer.
    if (around.includes(module)) return { members: new Set(), isOpen: true };
    return remember(this.offers, module, () => {
      const summary = this.view.summary<StyleSummary>(module);
      const offer = { members: new Set(summary?.sass?.defines), isOpen: !summary || summary.fault !== undefined };
      for (const load of summary?.sass?.loads ?? []) {
        if (load.rule === 'use') continue;
        const path = this.resolve(module, load.target);
        const inner = path === undefined ? undefined : this.offerOf(path, [...around, module]);
        offer.isOpen ||= inner?.isOpen ?? !/\.css$|^(https?:)?\/\//.test(load.target);
        for (const member of inner?.members ?? []) {
          const passed = member.replace(/^[$@]?/, (mark) => mark + (load.as ?? ''));
          const listed = passed.replace(/^@|\(\)$/g, '');
          if ((load.show?.includes(listed) ?? true) && !load.hide?.includes(listed)) offer.members.add(passed);
        }
      }
      return offer;
    });
  }

  private isUnknown(file: string, { target }: Load): boolean {
    return this.resolve(file, target) === undefined;
  }

  /** The members that `file` offered in `before`, and offers no more. */
  private lostIn(file: string, before: Members): Member[] {
    if (!SASS_FILE.test(file) || !before.view.snapshot.has(file)) return [];
    const [then, now] = [before.sassOf(file), this.sassOf(file)];
    // While the loads stay the same, no other file has to be read.
    const hasSameLoads = JSON.stringify(then?.loads) === JSON.stringify(now?.loads);
    const kept = hasSameLoads || !now ? new Set(now?.defines) : this.offerOf(file).members;
    return [...(hasSameLoads ? (then?.defines ?? []) : before.offerOf(file).members)].filter(
      (member) => !kept.has(member),
    );
  }

  private lostSince(before: Members): Set<Member> {
    const lost =
      this.lost.get(before) ??
      new Set(before.view.snapshot.diff(this.view.snapshot).flatMap((file) => this.lostIn(file, before)));
    this.lost.set(before, lost);
    return lost;
  }

  private sassOf(file: string): SassFacts | undefined {
    return this.view.summary<StyleSummary>(file)?.sass;
  }
}

function problemAt(
  file: string,
  [namespace, member, line]: MemberUse,
  why: string,
): Omit<Problem, 'certainty' | 'cost'> {
  const symbol = `${namespace && `${namespace}.`}${member.replace(/^@/, '')}`;
  const message = `uses ${member.startsWith('@') ? 'the mixin ' : ''}${symbol}, ${why}`;
  return { rule: 'missing-export', file, line, symbol, message, identities: [`member ${namespace}.${member}`] };
}

/** A `@forward` may put a prefix before a member, so its users are found by the last word of its name. */
function keyOf(member: Member): string {
  return `\0sass ${member.slice(member.lastIndexOf('-') + 1).replace(/^[$@]/, '')}`;
}
