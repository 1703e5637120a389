/** The user asked for something that cannot be understood. The message names the bad value and the way out. */
export class UsageError extends Error {}

export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // fetch hides the useful part, such as ECONNREFUSED, in its cause.
  if (error.cause instanceof Error && /^(fetch failed|terminated)$/.test(error.message)) return messageOf(error.cause);
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error.message;
}
