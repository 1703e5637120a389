const PARENT_CHECK_MS = 250;

/** Resolves at the first SIGTERM or Ctrl-C. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    // The listeners stay: npm passes on a Ctrl-C that the terminal has already sent, and that must not kill the process.
    process.on('SIGTERM', resolve).on('SIGINT', resolve);
    // npm passes a SIGTERM only to the shell in between, which may die without passing it on.
    const { ppid, env } = process;
    if (env.npm_package_name === 'boucle' && env.npm_lifecycle_event === 'start') setInterval(() => process.ppid !== ppid && resolve(), PARENT_CHECK_MS).unref();
  });
}
