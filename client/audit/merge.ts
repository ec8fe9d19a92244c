import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { IntactError, messageOf } from '../../common/errors.ts';
import { parseJson } from '../../common/json.ts';
import { reportOf, type AuditReport } from '../../common/reports/audit.ts';
import { RULES } from '../../common/reports/check.ts';
import { decodeText } from '../../common/text.ts';

const HINT = 'Pass one file for each shard, written by `intact audit RANGE --shard I/N --json`.';
const SHOWN_MISSING = 10;

const id = z.string().regex(/^[0-9a-f]{40,64}$/);
const partSchema = z.object({
  schema: z.literal(1),
  range: z.string(),
  shard: z.object({ index: z.int().min(1), count: z.int().min(1), run: z.string() }),
  commits: z.array(
    z.object({
      commit: id,
      parents: z.array(id),
      subject: z.string(),
      author: z.string(),
      date: z.string().refine((text) => !Number.isNaN(Date.parse(text)), 'not a date'),
      verdict: z.enum(['atomic', 'broken', 'empty', 'skipped']),
      findings: z.array(
        z.object({
          severity: z.enum(['error', 'warning']),
          rule: z.enum(RULES),
          file: z.string(),
          line: z.int(),
          symbol: z.string().optional(),
          message: z.string(),
          needs: z.array(z.string()),
          run: z.string().optional(),
          withheld: z.array(z.string()).optional(),
          specifier: z.string().optional(),
          package: z.string(),
        }),
      ),
      unchecked: z.array(
        z.object({
          file: z.string(),
          reason: z.string(),
          kind: z.enum(['absent', 'gave-up', 'out-of-time']).optional(),
        }),
      ),
      healedBy: id.optional(),
      stretch: z.int().optional(),
    }),
  ),
});

type Part = z.output<typeof partSchema> & { file: string };

/** The report that one run over the whole range would give. It needs no repository. */
export function mergeShards(files: readonly string[]): AuditReport {
  const parts = files.map(readPart).toSorted((a, b) => a.shard.index - b.shard.index);
  const [first] = parts;
  if (!first) throw new IntactError('there is nothing to merge', HINT);
  const { count, run } = first.shard;
  for (const [at, { file, shard }] of parts.entries()) {
    if (shard.run !== run || shard.count !== count || shard.index > count) {
      throw new IntactError(
        `${first.file} and ${file} are not parts of one audit`,
        'Every shard needs the same commits, settings, options and version of intact.',
      );
    }
    if (parts[at - 1]?.shard.index === shard.index)
      throw new IntactError(`shard ${shard.index}/${count} was given twice`, HINT);
  }
  if (parts.length < count) {
    const missing = Array.from({ length: Math.min(count, parts.length + SHOWN_MISSING) }, (_, at) => at + 1).filter(
      (index) => !parts.some(({ shard }) => shard.index === index),
    );
    throw new IntactError(`shards are missing: ${missing.map((index) => `${index}/${count}`).join(', ')}`, HINT);
  }
  return reportOf(
    first.range,
    parts.flatMap(({ commits }) => commits),
  );
}

function readPart(file: string): Part {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new IntactError(`cannot read ${file}: ${messageOf(error)}`, HINT);
  }
  const { value, error } = parseJson(decodeText(bytes));
  if (error) throw new IntactError(`${file}:${error.line}: ${error.message}`, HINT);
  const result = partSchema.safeParse(value);
  if (result.success) return { ...result.data, file };
  const [cause] = result.error.issues.map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': '));
  throw new IntactError(`${file} is not the report of a shard (${cause})`, HINT);
}
