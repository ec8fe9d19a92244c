// Reads what only an install needs: some fields of a manifest, the package managers' settings, and patches.
import { createHash } from 'node:crypto';
import { isRecord } from '../../../../common/collections.ts';
import { nameOf } from '../../../../common/paths.ts';
import type { InstallFields, ManagerSettings, PatchSummary } from './install-types.ts';
import type { Ranges } from './types.ts';
import { asRanges, asRecord, asText, catalogsOf, kindsOf, optionalIn } from './values.ts';
import { parseYaml } from './yaml.ts';

const BASE_32 = 'abcdefghijklmnopqrstuvwxyz234567';

export function installFieldsOf(manifest: Record<string, unknown>): InstallFields {
  const { name, bin, pnpm } = manifest;
  const kinds = kindsOf(manifest);
  return {
    kinds,
    alsoDev: Object.fromEntries(
      Object.entries(asRanges(manifest.devDependencies)).filter(([each]) => kinds[each] !== 'dev'),
    ),
    optionalPeers: optionalIn(manifest.peerDependenciesMeta),
    bins: (typeof bin === 'string' ? [asText(name) ?? ''] : Object.keys(asRecord(bin))).map(nameOf),
    packageManager: asText(manifest.packageManager),
    overrides: {
      npm: flatOverrides(manifest.overrides, ''),
      yarn: asRanges(manifest.resolutions),
      pnpm: asRanges(asRecord(pnpm).overrides),
    },
    patches: asRanges(asRecord(pnpm).patchedDependencies),
  };
}

export function summarizeNpmrc(text: string): ManagerSettings {
  const lines = new Set(
    text.split(/[\r\n]/).map((line) =>
      line
        .split(/[#;]/, 1)
        .join('')
        .replace(/[\s"']/g, ''),
    ),
  );
  const hasAny = (...settings: string[]): boolean => settings.some((setting) => lines.has(setting));
  return {
    skipsPeers: hasAny('legacy-peer-deps=true', 'legacy-peer-deps', 'force=true'),
    sharesNoLockfile: hasAny('package-lock=false', 'lockfile=false', 'shared-workspace-lockfile=false'),
  };
}

export function summarizeYarnrc(text: string): ManagerSettings {
  try {
    return { catalogs: catalogsOf(parseYaml(text.replace(/\r(?!\n)/g, '\n'))) };
  } catch {
    // Without catalogs, nothing that rests on one is judged.
    return {};
  }
}

export function summarizePatch(text: string): PatchSummary {
  // pnpm hashes a byte-order mark too, and decoding has dropped it.
  const readings = ['', '\ufeff'].map((mark) => mark + text.replaceAll('\r\n', '\n'));
  return { hashes: readings.flatMap(hashesOf), isAscii: Buffer.byteLength(text) === text.length };
}

function hashesOf(text: string): string[] {
  const bits = Array.from(createHash('md5').update(text).digest(), (byte) => byte.toString(2).padStart(8, '0')).join(
    '',
  );
  const base32 = bits.replace(/.{1,5}/g, (group) => BASE_32.charAt(Number.parseInt(group.padEnd(5, '0'), 2)));
  return [createHash('sha256').update(text).digest('hex'), base32];
}

function flatOverrides(overrides: unknown, parent: string): Ranges {
  const entries = Object.entries(asRecord(overrides)).flatMap(([key, value]): [string, string][] => {
    const path = key === '.' ? parent : parent ? `${parent}/${key}` : key;
    if (isRecord(value)) return Object.entries(flatOverrides(value, path));
    return typeof value === 'string' ? [[path, value]] : [];
  });
  return Object.fromEntries(entries);
}
