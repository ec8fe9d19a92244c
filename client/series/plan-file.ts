import { realpathSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { z } from 'zod';
import { unique } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import { parseJson } from '../../common/json.ts';
import { listOf } from '../../common/messages/format.ts';
import type { Plan, Verification } from '../../common/reports/plan.ts';
import type { Context } from '../context.ts';
import { readInput } from '../messages/read-input.ts';
import { filesChangedError, headMovedError } from './stale-plan.ts';

const HINT = 'Write one with `intact plan --json > plan.json`, and edit its commits.';

const line = z
  .string()
  .trim()
  .regex(/^\P{Cc}*$/u, 'expected one line');
const planSchema = z.object({
  schema: z.literal(1).optional(),
  commits: z.array(
    z.object({
      type: line.min(1, 'is empty'),
      scope: line.nullable().default(null),
      subject: line.min(1, 'is empty'),
      body: z
        .string()
        .nullish()
        .transform((body) => body?.trimEnd() ?? ''),
      files: z.array(z.string()),
    }),
  ),
  head: z.string().nullable().optional(),
  fingerprint: z.record(z.string(), z.string().nullable()).optional(),
});

type Written = z.infer<typeof planSchema>;

/** A plan that a person edited, verified against the repository as it is now. */
export async function loadPlan(context: Context, file: string): Promise<Plan & Pick<Verification, 'broken'>> {
  const written = parsePlan(await readInput(file, 'plan', HINT), file);
  const own = ownPath(context, file);
  const commits = written.commits
    .map((commit) => ({ ...commit, files: unique(commit.files).filter((path) => path !== own) }))
    .filter(({ files }) => files.length > 0);
  const seen = new Set<string>();
  const repeated = commits.flatMap(({ files }) => files).filter((path) => seen.has(path) || !seen.add(path));
  if (repeated.length > 0)
    throw new IntactError(
      `${file} has ${listOf(unique(repeated), 5)} in more than one commit`,
      'A file goes into one commit, whole.',
    );

  const now = await context.ask('verify-plan', {
    commits: commits.map(({ files }) => files),
    without: own,
  });
  refuseIfStale(written, now, own);
  if (now.unchanged.length > 0) {
    const message = `${file} names files that have no change to commit: ${listOf(now.unchanged, 5)}`;
    throw new IntactError(message, "Paths are relative to the repository's root.");
  }
  const unplanned = Object.keys(now.fingerprint).filter((path) => !seen.has(path));
  return {
    schema: 1,
    commits: commits.map((commit) => ({ ...commit, reason: '', guessed: false, forced: false })),
    blocked: null,
    leftOut: [...now.leftOut, ...unplanned.map((path) => ({ file: path, reason: 'is in no commit of the plan' }))],
    unchecked: now.unchecked,
    head: now.head,
    fingerprint: now.fingerprint,
    broken: now.broken,
  };
}

export function parsePlan(text: string, file: string): Written {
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

/** A file that is new and untracked alters no commit, and is often a copy of the plan. */
function refuseIfStale({ head, fingerprint }: Written, now: Verification, own: string | undefined): void {
  if (head !== undefined && head !== now.head) throw headMovedError();
  if (!fingerprint) return;
  const untracked = new Set(now.untracked);
  const tracked = Object.keys(now.fingerprint).filter((path) => !untracked.has(path));
  const changed = unique([...Object.keys(fingerprint), ...tracked]).filter(
    (path) => path !== own && fingerprint[path] !== now.fingerprint[path],
  );
  if (changed.length > 0) throw filesChangedError(changed);
}
