// What the tools return. Reports may gain fields, so every object is open.
import { z } from 'zod';
import { RULES } from '../../common/reports/check.ts';

const schema = z.literal(1);
const paths = z.array(z.string());
const fileNotes = z.array(z.looseObject({ file: z.string(), reason: z.string() }));

export const findings = z.array(
  z.looseObject({
    severity: z.enum(['error', 'warning']),
    rule: z.enum(RULES),
    file: z.string(),
    line: z.number(),
    symbol: z.string().optional(),
    message: z.string(),
    needs: paths.describe('The paths whose staging cures it. If empty, the code must be edited.'),
  }),
);

const blocked = z
  .looseObject({ files: paths, findings })
  .nullable()
  .describe('Changes that no commit can hold without an error.');

export const checkResult = z.looseObject({
  schema,
  verdict: z.enum(['atomic', 'broken', 'empty']),
  fix: paths.describe('A smallest set of paths whose staging cures the errors.'),
  findings,
  unchecked: fileNotes,
});

const place = z.looseObject({ file: z.string(), symbol: z.string().optional() });
const relations = z.array(
  place.extend({
    state: z.enum(['committed', 'staged', 'modified', 'untracked', 'deleted']),
    chain: paths.describe('From the target to this place.'),
  }),
);

export const whyResult = z.looseObject({
  schema,
  target: place,
  needs: relations,
  neededBy: relations,
  omitted: z.number().describe('How many relations `limit` left out.'),
});

export const nextResult = z.looseObject({ schema, files: paths, reason: z.string(), blocked });

const message = { type: z.string(), scope: z.string().nullable(), subject: z.string(), body: z.string() };
const head = z.string().nullable();
const fingerprint = z.record(z.string(), z.string().nullable());

const hunkIds = z.array(z.string());
const hunk = z.looseObject({
  id: z.string(),
  file: z.string(),
  line: z.number(),
  symbols: z.array(z.string()).describe('The declarations that it adds, edits or removes.'),
  whole: z.string().optional().describe('Why the file is not cut, so that this is all of its change.'),
});

export const hunksResult = z.looseObject({
  schema,
  hunks: z.array(
    hunk.extend({ needs: hunkIds.describe('These go into the same commit or an earlier one.'), diff: z.string() }),
  ),
  head,
  fingerprint,
});

export const verifyResult = z.looseObject({
  schema,
  builds: z.boolean().describe('Whether every commit builds on the ones before.'),
  summary: z.string(),
  broken: z.looseObject({ at: z.number(), findings }).nullable().describe('The first commit that does not, from 0.'),
  moves: z
    .array(
      z.looseObject({ hunk: z.string(), file: z.string(), from: z.number().nullable(), to: z.number().nullable() }),
    )
    .describe('After these, every commit builds. Commits are counted from 0, and null stands for none.'),
  plan: z.looseObject({}).nullable().describe('The plan with those moves made, ready to commit.'),
  leftOut: fileNotes,
  unchecked: fileNotes,
});

export const planResult = z.looseObject({
  schema,
  commits: z.array(
    z.looseObject({
      ...message,
      files: paths,
      hunks: hunkIds.optional(),
      reason: z.string(),
      vague: z.boolean().describe('The subject only names the code that changed. Reword it before you commit.'),
    }),
  ),
  hunks: z.array(hunk).optional(),
  blocked,
  leftOut: fileNotes,
  unchecked: fileNotes,
  head,
  fingerprint,
});

export const editedPlan = z.object({
  commits: z.array(
    z
      .object({
        ...message,
        files: paths.describe('Files of which it takes all that no commit lists under `hunks`.'),
        hunks: hunkIds,
      })
      .partial({ scope: true, body: true, files: true, hunks: true }),
  ),
  head: head.optional(),
  fingerprint: fingerprint.optional().describe('With it, the plan is refused if a file has changed since.'),
});

export const auditResult = z.looseObject({
  schema,
  examined: z.number(),
  commits: z.array(
    z.looseObject({
      commit: z.string(),
      subject: z.string(),
      verdict: z.enum(['atomic', 'broken', 'empty', 'skipped']),
      findings,
      healedBy: z.string().optional().describe('The later commit in which its errors are gone.'),
    }),
  ),
  notes: z.array(z.string()),
});

export const commitResult = z.looseObject({
  schema,
  status: z.enum(['done', 'aborted', 'rejected', 'interrupted', 'failed']),
  commits: z.array(z.looseObject({ commit: z.string(), title: z.string(), files: paths })),
  remaining: paths.describe('The planned files that were not committed.'),
  blocked,
  log: z.string().describe('What git and its hooks said.'),
});
