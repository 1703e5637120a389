/** Resolves at the first SIGTERM or Ctrl-C. */
export function stopRequested(): Promise<void> {
  // The listeners stay: npm passes on a Ctrl-C that the terminal has already sent, and that must not kill the process.
  return new Promise((resolve) => void process.on('SIGTERM', resolve).on('SIGINT', resolve));
}
