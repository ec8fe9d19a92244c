import { z } from 'zod';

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

/** The settings for import boundaries and instruction files. */
export const agentSettings = {
  boundaries: z.array(boundary).default([]).describe('Imports that no commit may add.'),
};
