// Why a component's template does not parse, in the words of its framework's own parser.
import { createRequire } from 'node:module';
import type * as Vue from '@vue/compiler-dom';
import type * as Svelte from 'svelte/compiler';
import { IntactError } from '../../../../common/errors.ts';
import type { Framework } from '../dialects.ts';
import { without, type Blocks } from './component-blocks.ts';
import { conflictIn } from './data-syntax.ts';
import type { SyntaxFault } from './types.ts';

/** Each parser is loaded by the first file that needs it. */
const require = createRequire(import.meta.url);

/** Vue 2 closes these by itself. */
const OPTIONAL_END_TAG = /^<(colgroup|dd|dt|li|option|p|td|tfoot|th|thead|tr|source)[\s>]/;
/** The faults that every version of Svelte rejects. Any other may be the syntax of an older or a newer one. */
const SVELTE_STRUCTURE =
  /^(element_unclosed|element_invalid_closing_tag|block_unclosed|block_unexpected_close|unexpected_eof|js_parse_error|expected_token)$/;

/** For each one that is not closed, Svelte's parser reads the rest of the file again. */
const MAX_SCRIPT_TAGS = 200;

/** Whether the template is written in another language, such as Pug, that only a plugin of the project can read. */
export function hasForeignTemplate(markup: string): boolean {
  return /^[ \t]*<template\s[^<>]*\blang=["']?(?!html|["'])/m.test(markup);
}

export function templateFault(text: string, framework: Framework, blocks: Blocks): SyntaxFault | undefined {
  const conflict = conflictIn(text);
  if (conflict || framework === 'astro' || hasForeignTemplate(text)) return conflict;
  if (framework === 'vue') return vueFault(text);
  // Svelte parses scripts and styles too, which may need a preprocessor. What we take for one may be text in a string.
  const fault = svelteFault(without(text, blocks.contents));
  return fault && svelteFault(text) && fault;
}

function vueFault(text: string): SyntaxFault | undefined {
  const { parse, ErrorCodes } = require('@vue/compiler-dom') as typeof Vue;
  const errors: Vue.CompilerError[] = [];
  try {
    parse(text, {
      parseMode: 'sfc',
      prefixIdentifiers: true,
      expressionPlugins: ['typescript'],
      onError: (error) => errors.push(error),
    });
  } catch {
    // The parser trips over some input without saying where, which proves nothing.
  }
  const faults = errors.map(({ code, loc, message }): SyntaxFault => {
    const at = loc?.start.offset ?? 0;
    const isAlwaysRejected =
      code === ErrorCodes.EOF_IN_TAG ||
      (code === ErrorCodes.X_MISSING_END_TAG && !OPTIONAL_END_TAG.test(text.slice(at, at + 12))) ||
      // A filter of Vue 2 need not be an expression.
      (code === ErrorCodes.X_INVALID_EXPRESSION && !loc?.source.includes('|'));
    return { line: loc?.start.line ?? 1, message, ...(!isAlwaysRejected && { passesVue2: true }) };
  });
  return faults.find(({ passesVue2 }) => !passesVue2) ?? faults[0];
}

function svelteFault(markup: string): SyntaxFault | undefined {
  if (markup.split('<script', MAX_SCRIPT_TAGS + 2).length > MAX_SCRIPT_TAGS + 1)
    throw new IntactError(`it has more than ${MAX_SCRIPT_TAGS} script tags`);
  const { parse } = require('svelte/compiler') as typeof Svelte;
  try {
    parse(markup, { modern: true });
    return undefined;
  } catch (error) {
    const { code = '', start, message = '' } = error as Partial<Svelte.CompileError>;
    if (!start) return undefined;
    // The message goes on with the address of a web page.
    const [cause = ''] = message.split('\n', 1);
    return { line: start.line, message: cause, ...(!SVELTE_STRUCTURE.test(code) && { isTolerated: true }) };
  }
}
