import type { z } from 'zod';

/** Checks a site's data, and names the first field that is not as expected. */
export function shaped<Schema extends z.ZodType>(schema: Schema, data: unknown): z.output<Schema> {
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new Error(`unexpected data at "${issue?.path.join('.')}": ${issue?.message}`);
}
