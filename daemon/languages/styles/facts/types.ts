import type { Pointer, PointerSummary } from '../../../graph/pointers/pointer.ts';

export type Syntax = 'css' | 'scss' | 'sass' | 'less';

/**
 * - `css`, `sass` and `less` load a stylesheet by that language's rules.
 * - `module` is what CSS modules compose from, and what Tailwind loads.
 * - `url` is an image or a font.
 */
export type StylePointer = Pointer<'css' | 'sass' | 'less' | 'module' | 'url'>;

/** A Sass member, written `$variable`, `function()` or `@mixin`. */
export type Member = string;

export interface Load {
  rule: 'use' | 'forward' | 'import';
  target: string;
  /** The namespace of a `@use`, which is `*` for none, or the prefix of a `@forward`. */
  as?: string;
  /** The names that a `@forward` lists, without the marks of mixins and functions. */
  show?: string[];
  hide?: string[];
}

/** The namespace is empty for a member that is named without one. */
export type MemberUse = [namespace: string, member: Member, line: number];

/** The parameters of a mixin or a function. */
export interface Signature {
  names: string[];
  /** Those without a default. */
  required: string[];
  /** It ends in `$rest...`. */
  takesMore: boolean;
}

export interface Call {
  use: MemberUse;
  positional: number;
  named: string[];
}

export interface SassFacts {
  loads: Load[];
  defines: Member[];
  /** Those that the file does not define itself. */
  uses: MemberUse[];
  /** Of the members that are defined once. */
  signatures: Record<Member, Signature>;
  /** One for each way in which a member of `uses` is called. */
  calls: Call[];
}

export interface StyleSummary extends PointerSummary<StylePointer> {
  sass?: SassFacts;
  /** Why it does not parse. Nothing is known of what it loads or defines then. */
  fault?: { line: number; message: string; syntax: Syntax; isCrash?: true };
}
