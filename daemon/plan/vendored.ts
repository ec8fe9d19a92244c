// Go copies the modules that go.mod requires into vendor/, and lists them in vendor/modules.txt. Those copies are no work
// of the project's own: like a lockfile, they follow from the manifest.
import { childOf, folderOf, isInside } from '../../common/paths.ts';

const LISTING = /(^|\/)vendor\/modules\.txt$/;

/** Gives the listing that accounts for a path, if that is among the `changed` paths too. */
export function vendorListings(changed: readonly string[]): (path: string) => string | undefined {
  const listings = changed.filter((path) => LISTING.test(path));
  return (path) => listings.find((listing) => isInside(folderOf(listing), path));
}

/** The manifests from which a listing may be made. */
export function manifestsOf(listing: string): string[] {
  return ['go.mod', 'go.work'].map((name) => childOf(folderOf(folderOf(listing)), name));
}
