// Test runners replace a module with a mock, whose names are its own, and which may stand for no file at all.
import { ts, type Syntax } from './parser.ts';
import type { Import } from './types.ts';

export const MOCKING_CALL = /^((vi|jest)\.(mock|doMock|setMock|unstable_mockModule)|mock\.module)$/;

export interface Mock {
  specifier: string;
  kind: NonNullable<Import['mock']> | 'virtual';
}

/** The mock that a call such as `jest.mock('./x', factory)` or `vi.mock(import('./x'))` sets up. */
export function mockOf({ arguments: [module, factory, options] }: Syntax.CallExpression): Mock | undefined {
  const specifier = module && ts.isCallExpression(module) ? module.arguments[0] : module;
  if (!specifier || !ts.isStringLiteralLike(specifier)) return undefined;
  // `virtual` is the only option that Jest has.
  return { specifier: specifier.text, kind: options ? 'virtual' : factory ? 'factory' : 'automatic' };
}

/** Marks the imports of mocked modules. It runs last, since runners hoist a mock above the imports. */
export function markMocked(all: readonly Import[], mocks: readonly Mock[]): void {
  if (mocks.length === 0) return;
  const kinds = new Map(mocks.map(({ specifier, kind }) => [withoutExtension(specifier), kind]));
  for (const entry of all) {
    const kind = kinds.get(withoutExtension(entry.specifier));
    if (kind === 'virtual') entry.optional = true;
    else if (kind) entry.mock = kind;
  }
}

function withoutExtension(specifier: string): string {
  return specifier.replace(/(\/index)?(\.[cm]?[jt]sx?)?$/, '');
}
