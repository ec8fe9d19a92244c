import { z } from 'zod';

const label = z.string().regex(/^[a-z]+\([a-z0-9]+(-[a-z0-9]+)*\)$/, 'expected "type(scope)" in lower case');

/** The settings for planning commits and their messages. */
export const commitSettings = {
  planBy: z
    .enum(['type', 'topic'])
    .default('type')
    .describe('Whether `plan` and `commit` split each topic by commit type, or make one commit of it.'),
  hunks: z
    .boolean()
    .default(false)
    .describe('Whether `fix`, `plan` and `commit` may stage a part of a file, as with --hunks.'),
  extendedTypes: z
    .union([z.boolean(), z.record(z.string().min(1), z.union([label, z.literal(false)]))], {
      error: 'expected true, false, or globs with "type(scope)" or false',
    })
    .optional()
    .describe(
      'Commit types that follow from a path: false for none, or globs with "type(scope)" to add one and false to drop one. They are on unless commitlint is set up.',
    ),
  commitTypes: z
    .array(z.string().regex(/^[a-z]+$/, 'expected a word in lower case'))
    .default([])
    .describe('Further commit types that lint-message accepts.'),
  agentTimeoutSeconds: z
    .number()
    .positive()
    .max(3600)
    .default(30)
    .describe('How long an agent may take to write a commit message.'),
};
