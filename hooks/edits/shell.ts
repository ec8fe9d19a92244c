import type { HookName } from '../names.ts';
import { sharingRefs } from '../script.ts';
import { sharedLine } from '../shared-line.ts';
import { insertBlock, removeBlocks } from './lines.ts';

const NEW_SCRIPT = '#!/bin/sh\n# Created by `intact init`.\n';
/** The shebang, and the line with which husky 8 runs the script anew. */
const PREAMBLE = /^(?:#!.*\r?(?:\n|$))?(?:\s*\. .*husky\.sh.*\r?(?:\n|$))?/;

export function isShellScript(text: string): boolean {
  return text.startsWith('#!') ? /^#!.*[\s/](?:ba|da|z|k|a)?sh\b/.test(text) : !text.includes('\0');
}

/**
 * We prefer to run last, to see what formatters and generators have staged. That is not safe in code that may exit
 * before its end, change the folder or shift the arguments.
 */
function mayRunLast(code: string): boolean {
  return !/(?:^|[;&|({)]|\b(?:then|else|do)\s)\s*(?:(?:exec|cd|pushd|shift|return)\b|exit\b(?! +[1-9]))|\\\s*$(?![^])/m.test(
    code,
  );
}

export function addToScript(text: string | undefined, hook: HookName, packageFolder: string): string {
  const call = `(${sharedLine(hook, { packageFolder })})`;
  if (text === undefined) return insertBlock(NEW_SCRIPT, NEW_SCRIPT.length, [`${call} || exit`]);
  if (hook !== 'pre-push' && mayRunLast(text)) {
    // The script's last command used to decide its exit status, so a failure there must still block.
    return insertBlock(text, text.length, ['[ $? = 0 ] || exit 1', `${call} || exit`]);
  }
  const top = PREAMBLE.exec(text)?.[0].length ?? 0;
  return insertBlock(text, top, hook === 'pre-push' ? sharingRefs(call) : [`${call} || exit`]);
}

/** Undefined when nothing is left of a script that we made. */
export function removeFromScript(text: string): string | undefined {
  const rest = removeBlocks(text, 'intact-hook');
  return rest !== text && rest.replaceAll('\r', '') === NEW_SCRIPT ? undefined : rest;
}

function affixesOf(hook: HookName): { alone: string; first: string; last: string } {
  const alone = `(${sharedLine(hook)})`;
  const first = hook === 'pre-push' ? `${sharingRefs(alone).join('\n')}\n` : `${alone} || exit; `;
  return { alone, first, last: ` && ${alone}` };
}

/** The same for a command in a string. */
export function addToCommand(command: string | undefined, hook: HookName): string {
  const { alone, first, last } = affixesOf(hook);
  if (command === undefined) return alone;
  const takesMore = /[^\s;&]$/.test(command) && !/#|<</.test(command);
  return hook !== 'pre-push' && takesMore && mayRunLast(command) ? command + last : first + command;
}

export function removeFromCommand(command: string, hook: HookName): string | undefined {
  const { alone, first, last } = affixesOf(hook);
  return command === alone ? undefined : command.replace(last, '').replace(first, '').replace(`${alone} && `, '');
}
