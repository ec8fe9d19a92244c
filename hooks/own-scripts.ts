// Writing and removing our scripts under .git. People and tools add their own lines to these scripts, and git
// keeps no copy, so nothing here may lose a line.
import { createHash } from 'node:crypto';
import { constants, copyFileSync, rmSync } from 'node:fs';
import type { Change } from './change.ts';
import { exists, isLink, readEditable, replaceFile } from './files.ts';
import { STORED_PATH } from './script.ts';

const SEAL = /^# The end of intact's part \((\w+)\)\..*\n?/m;

/** Keeps the lines below our part, and a copy of a script that was edited elsewhere. */
export function writeScript(file: string, script: string): Change[] {
  const before = readEditable(file);
  const { isEdited, added } = personalParts(before?.text);
  const copies = isEdited ? [setAside(file)] : [];
  const text = `${script}# The end of intact's part (${hashOf(script)}). Lines below it run next, and are kept.\n`;
  // Writing through a link would overwrite somebody else's file.
  if (isLink(file)) rmSync(file);
  replaceFile(file, Buffer.concat([Buffer.from(text), before?.encode(added) ?? Buffer.alloc(0)]), 0o755);
  if (before?.text === text + added) return [];
  return [{ action: before ? 'updated' : 'created', file, shared: false }, ...copies];
}

/** Lines that were added below our part stay as the hook. If `needsPlace`, they are saved under another name. */
export function removeScript(file: string, { needsPlace = false } = {}): Change[] {
  const before = readEditable(file);
  const { isEdited, added } = personalParts(before?.text);
  const hasLines = added.trim() !== '';
  const copies = isEdited || (hasLines && needsPlace) ? [setAside(file)] : [];
  if (before && hasLines && !needsPlace) {
    replaceFile(file, before.encode(`#!/bin/sh\n${added}`));
    return [{ action: 'edited', file, shared: false, note: 'your own lines stay' }, ...copies];
  }
  rmSync(file);
  return [{ action: 'removed', file, shared: false }, ...copies];
}

function personalParts(text: string | undefined): { isEdited: boolean; added: string } {
  const seal = SEAL.exec(text ?? '');
  if (!text || !seal) return { isEdited: Boolean(text), added: '' };
  return { isEdited: seal[1] !== hashOf(text.slice(0, seal.index)), added: text.slice(seal.index + seal[0].length) };
}

/** Leaves out the stored paths, so that correcting one by hand does not count as an edit. */
function hashOf(script: string): string {
  return createHash('sha1').update(script.replace(STORED_PATH, '')).digest('hex').slice(0, 12);
}

function setAside(file: string): Change {
  let copy = `${file}.edited`;
  for (let number = 2; exists(copy); number++) copy = `${file}.edited-${number}`;
  copyFileSync(file, copy, constants.COPYFILE_EXCL);
  return { action: 'left', file: copy, shared: false, note: 'the script with your edits, which no longer runs' };
}
