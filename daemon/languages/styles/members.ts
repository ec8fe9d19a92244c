import { isDeepStrictEqual } from 'node:util';
import { reachable, remember, sortedUnique } from '../../../common/collections.ts';
import { ancestorsOf, childOf, folderOf } from '../../../common/paths.ts';
import { isInstalled, SAMPLE_PATH } from '../../graph/file-kinds.ts';
import type { LanguageView } from '../../graph/language-view.ts';
import type { Problem } from '../../graph/problem.ts';
import { mismatchOf } from './facts/arguments.ts';
import type { Call, Load, Member, MemberUse, SassFacts, Signature, StyleSummary } from './facts/types.ts';

/** What a module gives to those who load it. */
interface Offer {
  /** With its signature, where a mixin or a function has one that is known. */
  members: Map<Member, Signature | undefined>;
  /** It passes on a package or a file that cannot be read, and so may offer anything. */
  isOpen: boolean;
}

const SASS_FILE = /\.s[ac]ss$/;
/** How many files are searched for a global member. Past this, it is taken to exist. */
const MAX_SEARCHED_FILES = 500;

/**
 * Finds the variables, mixins and functions that a Sass file uses and no file provides, and the calls that do not fit.
 *
 * A member behind a namespace, such as `vars.$text`, must come from that module. One without a namespace may come from
 * any file that was imported earlier in the same build, or that the bundler puts before every file. So it is looked for
 * in the whole package, and only when the change has begun to use it or has removed a definition of it.
 */
export class Members {
  private readonly offers = new Map<string, Offer>();
  private readonly loaded = new Map<string, string[]>();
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
    const missing = sass.uses.flatMap((use) => {
      const [namespace, member] = use;
      if (namespace) return this.inModule(file, sass, use) ?? [];
      const isLost = this.lostSince(before).has(member);
      return isLost || !old.has(`.${member}`) ? (this.inPackage(file, use, isLost) ?? []) : [];
    });
    return [...missing, ...sass.calls.flatMap((call) => this.inCall(file, sass, call, before) ?? [])];
  }

  /** A call without a namespace passes if any definition in the package accepts it. */
  private inCall(file: string, sass: SassFacts, call: Call, before: Members): Problem | undefined {
    const [namespace, member] = call.use;
    const isOld = (): boolean => before.sassOf(file)?.calls.some((old) => shapeOf(old) === shapeOf(call)) ?? false;
    if (!namespace && isOld() && !this.lostSince(before).has(member)) return undefined;
    const load = loadNamed(sass, namespace);
    const module = load && this.resolve(file, load.target);
    let mismatch: string | undefined;
    let searched = 0;
    for (const path of namespace ? (module === undefined ? [] : [module]) : this.nearestFirst(file)) {
      if (++searched > MAX_SEARCHED_FILES) return undefined;
      const { members } = this.offerOf(path);
      if (!members.has(member)) continue;
      const signature = members.get(member);
      mismatch = signature && mismatchOf(call, signature);
      if (mismatch === undefined) return undefined;
    }
    if (mismatch === undefined) return undefined;
    return {
      ...problemAt(file, call.use, `which ${mismatch} in this commit`),
      identities: [`call ${shapeOf(call)}`],
      // Without a namespace, an installed package may define the mixin anew.
      certainty: namespace ? 'likely' : 'unknown',
      cost: namespace ? 'build' : 'slip',
    };
  }

  private inModule(file: string, sass: SassFacts, use: MemberUse): Problem | undefined {
    const [namespace, member] = use;
    const load = loadNamed(sass, namespace);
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
    const searched: string[] = [];
    // Nearly every member is found in the file that defines it, and then no file's loads have to be followed.
    for (const path of this.nearestFirst(file))
      if (searched.push(path) > MAX_SEARCHED_FILES || this.sassOf(path)?.defines.includes(member)) return undefined;
    let isOpen = false;
    for (const path of searched) {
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

  /** The files that `file` loads, and then the other Sass files of the package, from the folder of `file` outwards. */
  private *nearestFirst(file: string): Generator<string> {
    const own = reachable([file], (path) => this.loadedBy(path));
    yield* own;
    const seen = new Set(own);
    for (const folder of ancestorsOf(folderOf(file))) {
      for (const path of this.sassFilesUnder(folder)) if (seen.size < seen.add(path).size) yield path;
      if (this.view.snapshot.has(childOf(folder, 'package.json'))) return;
    }
  }

  private loadedBy(file: string): string[] {
    return remember(this.loaded, file, () =>
      (this.sassOf(file)?.loads ?? []).flatMap(({ target }) => this.resolve(file, target) ?? []),
    );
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
    if (around.includes(module)) return { members: new Map(), isOpen: true };
    return remember(this.offers, module, () => {
      const summary = this.view.summary<StyleSummary>(module);
      const offer = { members: membersOf(summary?.sass), isOpen: !summary || summary.fault !== undefined };
      for (const load of summary?.sass?.loads ?? []) {
        if (load.rule === 'use') continue;
        const path = this.resolve(module, load.target);
        const inner = path === undefined ? undefined : this.offerOf(path, [...around, module]);
        offer.isOpen ||= inner?.isOpen ?? !/\.css$|^(https?:)?\/\//.test(load.target);
        for (const [member, signature] of inner?.members ?? []) {
          const passed = member.replace(/^[$@]?/, (mark) => mark + (load.as ?? ''));
          const listed = passed.replace(/^@|\(\)$/g, '');
          if (!(load.show?.includes(listed) ?? true) || load.hide?.includes(listed)) continue;
          // Which of two definitions wins depends on their order, which is not followed.
          const isRival = offer.members.has(passed) && offer.members.get(passed) !== signature;
          offer.members.set(passed, isRival ? undefined : signature);
        }
      }
      return offer;
    });
  }

  private isUnknown(file: string, { target }: Load): boolean {
    return this.resolve(file, target) === undefined;
  }

  /** The members that `file` offered in `before`, and offers no more or with other parameters. */
  private lostIn(file: string, before: Members): Member[] {
    if (!SASS_FILE.test(file) || !before.view.snapshot.has(file)) return [];
    const [then, now] = [before.sassOf(file), this.sassOf(file)];
    // While the loads stay the same, no other file has to be read.
    const hasSameLoads = JSON.stringify(then?.loads) === JSON.stringify(now?.loads);
    const kept = hasSameLoads || !now ? membersOf(now) : this.offerOf(file).members;
    return [...(hasSameLoads ? membersOf(then) : before.offerOf(file).members)]
      .filter(([member, signature]) => !kept.has(member) || !isDeepStrictEqual(kept.get(member), signature))
      .map(([member]) => member);
  }

  private lostSince(before: Members): Set<Member> {
    return remember(this.lost, before, () => {
      const changed = before.view.snapshot.diff(this.view.snapshot);
      return new Set(changed.flatMap((file) => this.lostIn(file, before)));
    });
  }

  private sassOf(file: string): SassFacts | undefined {
    return this.view.summary<StyleSummary>(file)?.sass;
  }
}

function membersOf(sass: SassFacts | undefined): Offer['members'] {
  return new Map(sass?.defines.map((member) => [member, sass.signatures[member]]));
}

function loadNamed({ loads }: SassFacts, namespace: string): Load | undefined {
  return loads.find(({ rule, as }) => rule === 'use' && as === namespace);
}

function shapeOf({ use: [namespace, member], positional, named }: Call): string {
  return `${namespace}.${member} ${positional} ${named.join()}`;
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
