// Most of a file's next version is the same, so only what differs is parsed. The facts equal those of a whole parse.
import { Excerpt } from './excerpt.ts';
import { Outliner, type Run } from './outline.ts';
import { parseScript, readScript, type PlainDialect, type ScriptReading } from './script.ts';
import type { ScriptFacts } from './types.ts';
import { findUnchanged, type Outlined } from './unchanged.ts';

interface Version extends Outlined, ScriptReading {
  /** Its digests can be trusted. After a syntax error, the parser's guesses may reach far. */
  isSound: boolean;
  confirmed: readonly Run[];
}

const REMEMBERED_CHARACTERS = 16 * 1024 * 1024;

/** The last sound version of each file, the least recently read first. */
const versions = new Map<string, Version>();
let rememberedCharacters = 0;

export function extractVersion(text: string, dialect: PlainDialect, path: string): ScriptFacts {
  const earlier = forget(path);
  const version = (earlier && readChanges(text, dialect, earlier)) ?? read(text, dialect, []);
  const kept = version.isSound ? version : earlier;
  if (kept?.passages.length) {
    versions.set(path, kept);
    rememberedCharacters += kept.text.length;
  }
  if (rememberedCharacters > REMEMBERED_CHARACTERS)
    for (const oldest of versions.keys()) if (rememberedCharacters > REMEMBERED_CHARACTERS / 2) forget(oldest);
  return version.facts;
}

function forget(path: string): Version | undefined {
  const version = versions.get(path);
  versions.delete(path);
  rememberedCharacters -= version?.text.length ?? 0;
  return version;
}

/** Undefined if the statements that were left out might read differently now. */
function readChanges(text: string, dialect: PlainDialect, earlier: Version): Version | undefined {
  const runs = findUnchanged(text, earlier);
  let version = read(text, dialect, runs);
  if (version.confirmed.length < runs.length) version = read(text, dialect, version.confirmed);
  if (!version.isSound || version.isModule !== earlier.isModule) return undefined;
  const mentions = mentionsOfChangedNames(earlier, version);
  if (!mentions || !version.confirmed.some(({ start, end }) => mentions.test(text.slice(start, end)))) return version;
  const again = read(
    text,
    dialect,
    findUnchanged(text, earlier, (passage) => mentions.test(passage)),
  );
  return again.isSound && again.isModule === earlier.isModule ? again : undefined;
}

function read(text: string, dialect: PlainDialect, unchanged: readonly Run[]): Version {
  const excerpt = new Excerpt(text, unchanged);
  const source = parseScript(excerpt, dialect);
  const outliner = new Outliner(source, excerpt);
  const reading = readScript(source, excerpt, dialect, outliner);
  const { passages, confirmed } = outliner;
  const isSound = confirmed.length === unchanged.length && source.parseDiagnostics.length === 0;
  return { ...reading, text, passages, confirmed, isSound };
}

/** Matches code whose uses may differ because a top-level name came, went, or became a module object. */
function mentionsOfChangedNames(before: ScriptReading, after: ScriptReading): RegExp | undefined {
  const changed = [...before.names, ...after.names].filter(
    (name) =>
      !name.startsWith('#') &&
      (before.names.has(name) !== after.names.has(name) ||
        before.moduleObjects.has(name) !== after.moduleObjects.has(name)),
  );
  // An escape can spell any name.
  const pattern = `\\\\u|(?<!\\w)(${changed.join('|').replaceAll('$', '\\$')})(?!\\w)`;
  return changed.length > 0 ? new RegExp(pattern) : undefined;
}
