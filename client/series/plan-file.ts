import { realpathSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { z } from 'zod';
import { IntactError } from '../../common/errors.ts';
import { parseJson } from '../../common/json.ts';
import type { Context } from '../context.ts';
import { readInput } from '../messages/read-input.ts';
import { verifyPlan, type VerifiedPlan, type WrittenPlan } from './verify-plan.ts';

const HINT = 'Write one with `intact plan --json > plan.json`, and edit its commits.';

const line = z
  .string()
  .trim()
  .regex(/^\P{Cc}*$/u, 'expected one line');
const planSchema = z.object({
  schema: z.literal(1).optional(),
  commits: z.array(
    z
      .object({
        type: line.min(1, 'is empty'),
        scope: line.nullable().default(null),
        subject: line.min(1, 'is empty'),
        body: z
          .string()
          .nullish()
          .transform((body) => body?.trimEnd() ?? ''),
        files: z.array(z.string()).optional(),
        hunks: z.array(z.string()).optional(),
      })
      .refine(({ files, hunks }) => files ?? hunks, { path: ['files'], error: 'is missing' }),
  ),
  head: z.string().nullable().optional(),
  fingerprint: z.record(z.string(), z.string().nullable()).optional(),
});

/** A plan that a person edited, verified against the repository as it is now. */
export async function loadPlan(context: Context, file: string): Promise<VerifiedPlan> {
  return verifyPlan(context, parsePlan(await readInput(file, 'plan', HINT), file), {
    name: file,
    own: ownPath(context, file),
  });
}

export function parsePlan(text: string, file: string): WrittenPlan {
  const { value, error } = parseJson(text);
  if (error) throw new IntactError(`${file}:${error.line}: ${error.message}`, HINT);
  const result = planSchema.safeParse(value);
  if (result.success) return result.data;
  const issues = result.error.issues.map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': '));
  throw new IntactError(`${file} is not a plan: ${issues.slice(0, 3).join('; ')}`, HINT);
}

function ownPath({ location }: Context, file: string): string | undefined {
  try {
    return relative(location.root, realpathSync(file)).replaceAll(sep, '/');
  } catch {
    // Standard input or a pipe.
    return undefined;
  }
}
