import { z } from 'zod';
import { INSTRUCTION_KINDS } from '../instructions/kinds.ts';

const glob = z.string().min(1);
const globs = z.union([glob, z.array(glob).min(1)], { error: 'expected a glob or a list of globs' });

const boundary = z
  .strictObject({
    from: globs.describe('The importing files, as globs from the root. A folder stands for all below it; ! excepts.'),
    forbid: globs.optional().describe('The files that they may not import.'),
    forbidPackages: globs.optional().describe('The packages that they may not import, such as react or node:fs.'),
    message: z.string({ error: 'expected a sentence that says how to comply' }).min(1).describe('How to comply.'),
  })
  .refine(({ forbid, forbidPackages }) => forbid ?? forbidPackages, 'expected "forbid" or "forbidPackages"');

const count = (usual: number, meaning: string): z.ZodDefault<z.ZodInt> =>
  z.int().min(1).default(usual).describe(meaning);

const harness = z.strictObject({
  requiredSections: z
    .partialRecord(z.enum(INSTRUCTION_KINDS), z.array(z.string().min(1)))
    .default({})
    .describe('The headings that each kind of instruction file must have.'),
  budgets: z
    .strictObject({
      guideLines: count(100, 'Lines of repository-wide instructions.'),
      scopedLines: count(50, 'Lines of path-scoped instructions.'),
      skillLines: count(500, 'Lines of a skill.'),
    })
    .prefault({}),
  writers: z.record(z.string(), globs).default({}).describe('The paths that each agent writes, by its name.'),
  observers: z.array(z.string().min(1)).default([]).describe('The agents that may neither edit nor execute.'),
  published: z.array(glob).default([]).describe('Files that are installed elsewhere, and not loaded from here.'),
  staleDays: count(90, 'Instructions are stale when they are unchanged for this long, and their code is busy.'),
  staleCommits: count(20, 'How many commits make code busy.'),
});

/** The settings for import boundaries and instruction files. */
export const agentSettings = {
  boundaries: z.array(boundary).default([]).describe('Imports that no commit may add.'),
  harness: harness.prefault({}).describe('What `intact harness audit` holds instruction files to.'),
};
