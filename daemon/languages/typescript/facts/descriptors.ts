// How lockfiles and overrides spell a package with its range, as in `@scope/name@npm:^1.0.0`.
const PACKAGE_NAME = /^\/?((?:@[^/@]+\/)?[^/@]+)/;

/** The name in `name@range`, or in a key of overrides. */
export function packageNameIn(descriptor: string): string {
  return PACKAGE_NAME.exec(descriptor)?.[1] ?? '';
}

/** Yarn 2 and later spell out the default protocol in some places. An alias keeps it. */
export function withoutProtocol(range: string): string {
  return range.startsWith('npm:') && !range.includes('@') ? range.slice('npm:'.length) : range;
}
