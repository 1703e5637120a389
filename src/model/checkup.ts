/** One thing that `boucle doctor` found. Only a `problem` makes it fail. */
export interface Finding {
  level: 'ok' | 'warning' | 'problem';
  subject: string;
  text: string;
  fix?: string;
}

export interface Verdicts {
  ok: (text: string) => Finding;
  warning: (text: string, fix: string) => Finding;
  problem: (text: string, fix: string) => Finding;
}

export function about(subject: string): Verdicts {
  return {
    ok: (text) => ({ level: 'ok', subject, text }),
    warning: (text, fix) => ({ level: 'warning', subject, text, fix }),
    problem: (text, fix) => ({ level: 'problem', subject, text, fix }),
  };
}

/** A channel that Boucle posts to unasked. */
export interface Destination {
  channel: string;
  /** As `slack:C0123456789 (digest, subscription 2)`. */
  label: string;
}
