/** Every string of a reply is plain text: each chat adapter escapes it for its platform. */
export interface Row {
  label: string;
  value: string;
  url?: string;
}

export interface Section {
  title?: string;
  sentence?: string;
  rows?: Row[];
  /** The rows are a ranking, and are numbered. */
  ranked?: boolean;
}

export interface Chart {
  name: string;
  alt: string;
  /** A Vega-Lite specification. */
  spec: object;
}

export type Cell = string | number | null;

export interface Table {
  name: string;
  columns: readonly string[];
  rows: Cell[][];
  /** How many rows there are in all, where `rows` holds only the first. */
  total?: number;
  /** The same rows with their lists kept as lists. They are attached as JSON lines, beside the CSV file. */
  records?: object[];
}

/** What a command answers. */
export interface Reply {
  title: string;
  /** The finding. */
  sentence: string;
  sections?: Section[];
  /** Caveats: stale data, partial history, a cut file. */
  notes?: string[];
  charts?: Chart[];
  tables?: Table[];
  /** Command lines worth trying next, without `/boucle`. */
  followUps?: string[];
  /** What was asked for did not work, such as a collection. */
  failed?: boolean;
}

export interface Attachment {
  name: string;
  type: 'image/png' | 'text/csv' | 'application/x-ndjson' | 'application/zip';
  data: Uint8Array;
  alt?: string;
}

export interface Button {
  /** Short enough for every platform. */
  label: string;
  /** The whole command, so that a press needs nothing remembered. */
  line: string;
}

/** A reply with its charts and tables rendered to files: what a chat adapter sends. */
export interface Message extends Required<Omit<Reply, 'charts' | 'tables' | 'failed'>> {
  outcome: 'ok' | 'usage' | 'refused' | 'failed';
  /** Meant for the person who asked, not for the channel. */
  private: boolean;
  files: Attachment[];
  /** The slash command that each follow-up is typed after. Left out: `boucle`. */
  groups?: Record<string, string>;
  buttons?: Button[];
}

/** What one message of a platform can carry. */
export interface FileLimits {
  count: number;
  bytesEach: number;
  bytesTotal: number;
}

/** A message of a title and a sentence, for the person who asked unless it is good news. */
export function plainMessage(outcome: Message['outcome'], title: string, sentence: string): Message {
  return { outcome, private: outcome !== 'ok', title, sentence, sections: [], notes: [], followUps: [], files: [] };
}

/** The message without its files, and with a note that says why. */
export function textOnly(message: Message, why: string): Message {
  return { ...message, files: [], notes: [why, ...message.notes] };
}
