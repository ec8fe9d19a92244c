import { z } from 'zod';
import { IntactError } from '../../common/errors.ts';
import type { PlanOptions } from '../../common/reports/plan.ts';
import type { Settings } from '../../common/settings/schema.ts';

const optionsSchema = z.object({ by: z.enum(['type', 'topic']).optional(), hunks: z.boolean().optional() });

/** What a request asks for, and the settings where it is silent. */
export function planOptionsOf(params: unknown, settings: Settings): Required<PlanOptions> {
  const asked = optionsSchema.safeParse(params ?? {}).data;
  if (!asked) throw new IntactError('"by" must be "type" or "topic", and "hunks" true or false');
  const by = asked.by ?? settings.planBy;
  return { by, hunks: asked.hunks ?? (by === 'topic' || settings.hunks) };
}
