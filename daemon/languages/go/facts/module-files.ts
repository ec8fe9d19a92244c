import type { ListSummary, ModSummary } from './types.ts';

const WORD = /\/\/.*|"(?:[^"\\]|\\.)*"|`[^`]*`|=>|[()]|(?:(?!\/\/|=>)[^\s()])+/g;

const OTHER_VERBS = new Set(['toolchain', 'godebug', 'exclude', 'retract']);

/** Reads go.mod or go.work. The finer points of their syntax are left to the toolchain. */
export function readModFile(text: string): ModSummary {
  const summary: ModSummary = { requires: [], replaces: [], uses: [] };
  let block: { verb: string; line: number } | undefined;
  for (const [index, content] of text.split('\n').entries()) {
    const line = index + 1;
    const words = (content.match(WORD) ?? [])
      .filter((word) => !word.startsWith('//'))
      .map((word) => word.replace(/^["`](.*)["`]$/, '$1'));
    const [first] = words;
    if (first === undefined || words.at(-2) === '(') continue;
    if (/^(<{7}|={7}|>{7})/.test(first)) summary.syntaxError ??= { line, message: 'it has a conflict marker' };
    else if (first === ')') block = undefined;
    else if (words[1] === '(') block = { verb: first, line };
    else addDirective(summary, block ? [block.verb, ...words] : words, line);
  }
  if (block) summary.syntaxError ??= { line: block.line, message: `its ${block.verb} block is never closed` };
  return summary;
}

function addDirective(summary: ModSummary, [verb = '', path = '', ...rest]: string[], line: number): void {
  if (verb === 'module') summary.module = path;
  else if (verb === 'go') [summary.go, summary.goLine] = [path, line];
  else if (verb === 'tool') (summary.tools ??= []).push([path, line]);
  else if (verb === 'ignore') (summary.ignores ??= []).push(path);
  else if (verb === 'use') summary.uses.push([path, line]);
  else if (verb === 'require') {
    if (rest[0]) summary.requires.push({ path, version: rest[0], line });
    else summary.syntaxError ??= { line, message: `${path} is required without a version` };
  } else if (verb === 'replace') {
    const arrow = rest.indexOf('=>');
    const [target, targetVersion] = rest.slice(arrow + 1);
    if (arrow < 0 || !target) summary.syntaxError ??= { line, message: `${path} is replaced by nothing` };
    else summary.replaces.push({ path, version: arrow > 0 ? rest[0] : undefined, target, targetVersion, line });
  } else if (!OTHER_VERBS.has(verb)) summary.unknown ??= [verb, line];
}

export function readSums(text: string): ListSummary {
  return listOf(text, /^[ \t]*(\S+)[ \t]+(\S+)[ \t]+h\d+:/gm);
}

export function readVendorList(text: string): ListSummary {
  const packages = text.match(/^[^#\s]\S*/gm) ?? [];
  return { entries: [...listOf(text, /^# (\S+) (v\S+)/gm).entries, ...packages] };
}

function listOf(text: string, entry: RegExp): ListSummary {
  return { entries: Array.from(text.matchAll(entry), ([, path, version]) => `${path} ${version}`) };
}
