import picomatch from 'picomatch';
import satisfies from 'semver/functions/satisfies.js';
import { remember } from '../../../../common/collections.ts';
import { ancestorsOf, childOf, folderOf, isInside, joinPath, relativeTo } from '../../../../common/paths.ts';
import type { LanguageView } from '../../../graph/language-view.ts';
import { isInstalled } from '../dialects.ts';
import type { ManifestSummary, Ranges, WorkspaceSummary } from '../facts/types.ts';
import { typesPackageOf } from './specifiers.ts';

export interface Package {
  folder: string;
  manifest: ManifestSummary;
}

export interface Workspace {
  folder: string;
  isPnpm: boolean;
  catalogs: Record<string, Ranges>;
  overrides: Ranges;
  members: Map<string, Package>;
  contains(folder: string): boolean;
}

export interface PackageLookUp {
  /** Set when the name means a package of this repository. */
  target?: Package;
  /** Whether an install would put it within reach. */
  isDeclared: boolean;
  /** The manifest says that it is in this repository. */
  isOwn?: boolean;
  /** Only its `@types` package is declared, as for a module that the host provides. */
  hasOnlyTypes?: boolean;
}

export function rangeOf(ranges: Ranges | undefined, name: string): string | undefined {
  return ranges && Object.hasOwn(ranges, name) ? ranges[name] : undefined;
}

const KEPT_MATCHERS = 64;
const matchers = new Map<string, (folder: string) => boolean>();

/** Each edit to a manifest reads the workspace anew, but its patterns seldom change. */
function memberMatcher(patterns: string[]): (folder: string) => boolean {
  if (matchers.size > KEPT_MATCHERS) matchers.clear();
  const globs = (negated: boolean): string[] =>
    patterns
      .filter((pattern) => pattern.startsWith('!') === negated)
      .map((pattern) => joinPath(pattern.replace(/^!/, '')))
      .filter(Boolean);
  return remember(matchers, patterns.join('\0'), () => picomatch(globs(false), { ignore: globs(true), dot: true }));
}

/** The packages of a snapshot, and what a package's name means in each. */
export class Workspaces {
  private readonly chains = new Map<string, Package[]>();
  private readonly workspaces = new Map<string, Workspace | undefined>();
  private readonly lookUps = new Map<string, PackageLookUp>();

  constructor(private readonly view: LanguageView) {}

  packageAt(folder: string): Package | undefined {
    const manifest = this.view.summary<ManifestSummary>(childOf(folder, 'package.json'));
    return manifest && { folder, manifest };
  }

  /** The packages around `folder`, nearest first. */
  around(folder: string): Package[] {
    return remember(this.chains, folder, () => {
      const own = this.packageAt(folder);
      const outer = folder ? this.around(folderOf(folder)) : [];
      return own ? [own, ...outer] : outer;
    });
  }

  /** The nearest workspace whose root is at or above `folder`. */
  workspaceOf(folder: string): Workspace | undefined {
    for (const root of ancestorsOf(folder)) {
      const workspace = remember(this.workspaces, root, () => this.load(root));
      if (workspace) return workspace;
    }
    return undefined;
  }

  lookUp(folder: string, name: string): PackageLookUp {
    const [nearest] = this.around(folder);
    return remember(this.lookUps, `${nearest?.folder ?? folder}\0${name}`, () =>
      this.find(nearest?.folder ?? folder, name),
    );
  }

  private find(folder: string, name: string): PackageLookUp {
    const around = this.around(folder);
    const workspace = this.workspaceOf(folder);
    const member = workspace?.members.get(name);
    for (const { folder: owner, manifest } of around) {
      const range = rangeOf(manifest.dependencies, name) ?? rangeOf(manifest.peers, name);
      if (range === undefined) {
        if (manifest.name === name && manifest.exports)
          return { target: { folder: owner, manifest }, isDeclared: true };
        continue;
      }
      const override = rangeOf(workspace?.overrides, name);
      if (workspace && override !== undefined) return this.follow(override, name, workspace.folder, workspace);
      return this.follow(range, name, owner, workspace);
    }
    const typesName = typesPackageOf(name);
    const hasTypes = around.some(({ manifest }) => rangeOf(manifest.dependencies, typesName) !== undefined);
    // npm, yarn and bun link every member at the root; pnpm links only what is declared.
    const isLinked = member !== undefined && (!workspace?.isPnpm || member.folder === folder);
    return {
      target: hasTypes ? undefined : member,
      isDeclared: hasTypes || isLinked,
      hasOnlyTypes: hasTypes && !isLinked,
    };
  }

  private follow(range: string, name: string, owner: string, workspace: Workspace | undefined): PackageLookUp {
    const [, protocol, rest = ''] = /^(workspace|file|link|portal):(.*)$/.exec(range) ?? [];
    if (protocol && (protocol !== 'workspace' || rest.startsWith('.'))) {
      return { target: this.packageAt(joinPath(owner, rest)), isDeclared: true };
    }
    if (protocol) {
      const aliased = /^(@?[^@]+)@/.exec(rest)?.[1];
      return { target: this.memberOf(workspace, aliased ?? name), isDeclared: true, isOwn: workspace !== undefined };
    }
    // A member with another version is not what gets installed, and no member is for a package outside the workspace.
    const member = workspace?.contains(owner) ? workspace.members.get(name) : undefined;
    const isLinked =
      member && (range === '*' || satisfies(member.manifest.version ?? '', range, { includePrerelease: true }));
    return { target: isLinked ? member : undefined, isDeclared: true };
  }

  /** A workspace inside another, such as a test's sample project, may name the packages of the outer one. */
  private memberOf(workspace: Workspace | undefined, name: string): Package | undefined {
    const member = workspace?.members.get(name);
    return (
      member ?? (workspace?.folder ? this.memberOf(this.workspaceOf(folderOf(workspace.folder)), name) : undefined)
    );
  }

  private load(folder: string): Workspace | undefined {
    const pnpm = this.view.summary<WorkspaceSummary>(childOf(folder, 'pnpm-workspace.yaml'));
    const root = this.packageAt(folder);
    const patterns = pnpm?.packages ?? root?.manifest.workspaces;
    if (!patterns || pnpm?.syntaxError) return undefined;
    const isListed = memberMatcher(patterns);
    const contains = (other: string): boolean =>
      other === folder || (isInside(folder, other) && isListed(relativeTo(folder, other)));
    const members = new Map<string, Package>();
    for (const path of this.view.snapshot.named('package.json')) {
      const member = !isInstalled(path) && contains(folderOf(path)) ? this.packageAt(folderOf(path)) : undefined;
      const name = member?.manifest.name;
      // The root often shares its name with the package that it publishes.
      if (member && name && (member.folder !== folder || pnpm) && (members.get(name)?.folder ?? folder) === folder)
        members.set(name, member);
    }
    const catalogs = pnpm?.catalogs ?? root?.manifest.catalogs ?? {};
    return {
      folder,
      isPnpm: Boolean(pnpm),
      catalogs,
      overrides: { ...root?.manifest.overrides, ...pnpm?.overrides },
      members,
      contains,
    };
  }
}
