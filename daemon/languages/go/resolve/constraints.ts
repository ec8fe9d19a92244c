// Build constraints: in which builds a file takes part.
import { remember, unique } from '../../../../common/collections.ts';
import { nameOf } from '../../../../common/paths.ts';
import { isAtLeast } from './modules.ts';

/** An expression as in `//go:build`. The empty one always holds. */
export type Constraint = string;

export interface Platform {
  os: string;
  arch: string;
}

export interface Build extends Platform {
  /** The tags that are not as they are by default: custom ones are set, and those like `cgo` are not. */
  flipped: readonly string[];
}

const UNIX = 'linux darwin freebsd openbsd netbsd dragonfly solaris illumos aix android ios hurd'.split(' ');
const SYSTEMS = unique(['linux', 'darwin', 'windows', ...UNIX, 'js', 'wasip1', 'plan9', 'zos', 'nacl']);
const ARCHITECTURES = (
  'amd64 arm64 386 arm wasm ppc64 ppc64le riscv64 s390x loong64 mips mipsle mips64 mips64le ' +
  'amd64p32 armbe arm64be mips64p32 mips64p32le ppc riscv s390 sparc sparc64'
).split(' ');
const IMPLIED_SYSTEM: Record<string, string> = { android: 'linux', illumos: 'solaris', ios: 'darwin' };
const USUAL_ARCHITECTURE: Record<string, string> = { js: 'wasm', wasip1: 'wasm', aix: 'ppc64', ios: 'arm64' };
const MOST_TAGS = 8;

export const MAJOR_SYSTEMS = SYSTEMS.slice(0, 3);
export const HOST: Platform = {
  os: { win32: 'windows', sunos: 'solaris' }[process.platform as string] ?? process.platform,
  arch: { x64: 'amd64', ia32: '386', ppc64: 'ppc64le' }[process.arch as string] ?? process.arch,
};

export const HOST_BUILD: Build = { ...HOST, flipped: [] };

const tokenized = new Map<Constraint, string[]>();
const met = new Map<Constraint, Map<Constraint, boolean>>();
const solved = new Map<string, Build | undefined>();

export function allOf(...constraints: (Constraint | undefined)[]): Constraint {
  const parts = unique(constraints.filter(Boolean));
  return parts.length > 1 ? parts.map((part) => `(${part})`).join(' && ') : (parts[0] ?? '');
}

/** What a suffix such as `_windows` or `_linux_arm64` demands. */
export function constraintOfName(path: string): Constraint {
  const [stem = ''] = nameOf(path).split('.');
  const parts = stem
    .replace(/_test$/, '')
    .split('_')
    .slice(1);
  const [last = '', before = ''] = parts.toReversed();
  if (ARCHITECTURES.includes(last)) return SYSTEMS.includes(before) ? `${before} && ${last}` : last;
  return SYSTEMS.includes(last) ? last : '';
}

export function isOnByDefault(tag: string): boolean {
  return tag === 'cgo' || tag === 'gc' || isRelease(tag);
}

export function holds(constraint: Constraint, build: Build): boolean {
  if (!constraint) return true;
  const tokens = tokensOf(constraint);
  let at = 0;
  const operand = (): boolean => {
    const token = tokens[at++] ?? '';
    if (token === '!') return !operand();
    if (token !== '(') return hasTag(build, token);
    const value = either();
    at++;
    return value;
  };
  const series = (operator: string, next: () => boolean): boolean[] => {
    const values = [next()];
    while (tokens[at] === operator) {
      at++;
      values.push(next());
    }
    return values;
  };
  const either = (): boolean => series('||', () => series('&&', operand).every(Boolean)).some(Boolean);
  return either();
}

/** The plainest build in which the constraint holds: the fewest tags, and the platform nearest to this machine's. */
export function buildFor(constraint: Constraint): Build | undefined {
  return remember(solved, constraint, () => {
    const mentioned = unique(tokensOf(constraint).filter((token) => /^[\p{L}\p{N}_]/u.test(token)));
    const tags = mentioned.filter((tag) => !isPlatformTag(tag)).slice(0, MOST_TAGS);
    const choices = tags.reduce<string[][]>((sets, tag) => sets.flatMap((set) => [set, [...set, tag]]), [[]]);
    // One that the constraint does not mention is as good as any other.
    const worthTrying = (all: string[], usual: string[]): string[] =>
      all.filter((tag) => usual.includes(tag) || mentioned.includes(tag));
    const architectures = worthTrying(ARCHITECTURES, ['amd64', 'arm64', '386']);
    const systems = unique([HOST.os, ...worthTrying(SYSTEMS, [...MAJOR_SYSTEMS, 'freebsd', 'js', 'plan9'])]);
    for (const flipped of choices.toSorted((a, b) => a.length - b.length)) {
      for (const os of systems) {
        for (const arch of [USUAL_ARCHITECTURE[os] ?? HOST.arch, ...architectures]) {
          const build = { os, arch, flipped };
          const exists = (arch === 'wasm') === (USUAL_ARCHITECTURE[os] === 'wasm');
          if (exists && holds(constraint, build)) return build;
        }
      }
    }
    return undefined;
  });
}

/** The tags that only `-tags` can set. */
export function customTagsOf(constraint: Constraint): string[] {
  const words = tokensOf(constraint).filter((token) => /^[\p{L}\p{N}_]+$/u.test(token));
  return unique(words).filter((tag) => !isPlatformTag(tag) && !isOnByDefault(tag) && tag !== 'gccgo');
}

/** Whether some build has both. */
export function canMeet(a: Constraint, b: Constraint): boolean {
  const known = remember(met, a, () => new Map<Constraint, boolean>());
  return remember(known, b, () => buildFor(allOf(a, b)) !== undefined);
}

export function describeBuild({ os, arch, flipped }: Build): string {
  const tags = flipped.map((tag) => (isOnByDefault(tag) ? `!${tag}` : tag));
  return `${os}${arch === HOST.arch ? '' : `/${arch}`}${tags.length > 0 ? ` with ${tags.join(', ')}` : ''}`;
}

function tokensOf(constraint: Constraint): string[] {
  return remember(tokenized, constraint, () => constraint.match(/&&|\|\||[!()]|[\p{L}\p{N}_.]+/gu) ?? []);
}

function isRelease(tag: string): boolean {
  return tag.startsWith('go1.');
}

function isPlatformTag(tag: string): boolean {
  return tag === 'unix' || SYSTEMS.includes(tag) || ARCHITECTURES.includes(tag);
}

function hasTag({ os, arch, flipped }: Build, tag: string): boolean {
  if (tag === os || tag === arch || tag === IMPLIED_SYSTEM[os]) return true;
  if (tag === 'gc') return !flipped.includes('gc') && !flipped.includes('gccgo');
  // A toolchain that lacks one release lacks all later ones.
  if (isRelease(tag)) return !flipped.some((other) => isRelease(other) && isAtLeast(tag, other));
  return tag === 'unix' ? UNIX.includes(os) : isOnByDefault(tag) !== flipped.includes(tag);
}
