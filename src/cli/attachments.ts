import { zipSync } from 'fflate';
import type { Say } from '../i18n/index.js';
import { BYTE_ORDER_MARK, csvLines } from '../model/csv.js';
import { sum } from '../model/numbers.js';
import type { Attachment, FileLimits, Table } from '../model/reply.js';
import { fold } from '../model/text.js';

const BUNDLE = 'more-files.zip';
/** Room for a zip's own headers, where files end up in one. */
const SPARE_BYTES = 4096;

export interface Attached {
  files: Attachment[];
  notes: string[];
}

/** A name that is safe on disk and in Discord's `attachment://` links, and is not among `taken`. */
export function fileName(name: string, extension: string, taken: Set<string>): string {
  const stem = fold(name).replace(/[^a-z0-9]+/g, '-').replace(/^-|-$/g, '').slice(-80);
  let free = `${stem}.${extension}`;
  for (let copy = 2; taken.has(free); copy++) free = `${stem}-${copy}.${extension}`;
  taken.add(free);
  return free;
}

/** Writes a table's first `count` rows in one format. */
type Write = (count: number) => Attachment;

function formatsOf({ name, columns, rows, records }: Table, taken: Set<string>): Write[] {
  const format = (extension: string, type: Attachment['type'], text: (count: number) => string): Write => {
    const file = fileName(name, extension, taken);
    return (count) => ({ name: file, type, data: new TextEncoder().encode(text(count)) });
  };
  const csv = format('csv', 'text/csv', (count) => BYTE_ORDER_MARK + csvLines([columns, ...rows.slice(0, count)]));
  if (!records) return [csv];
  return [csv, format('jsonl', 'application/x-ndjson', (count) => records.slice(0, count).map((record) => `${JSON.stringify(record)}\n`).join(''))];
}

function zipped(name: string, files: Attachment[]): Attachment {
  return { name, type: 'application/zip', data: zipSync(Object.fromEntries(files.map((file) => [file.name, file.data]))) };
}

/** A table in at most `room` bytes: as it is, else zipped, else zipped with only its first rows. */
function fitTable({ whole, table, write }: { whole: Attachment; table: Table; write: Write }, room: number, { caveat }: Say): Attached {
  const { name } = whole;
  const all = table.total ?? table.rows.length;
  let [file, count] = [whole, table.rows.length];
  if (file.data.length > room) file = zipped(`${name}.zip`, [file]);
  while (file.data.length > room) {
    count = Math.floor((0.95 * count * room) / file.data.length);
    if (count < 1) return { files: [], notes: [caveat.leftOut(name)] };
    file = zipped(`${name}.zip`, [write(count)]);
  }
  return { files: [file], notes: [...(file === whole ? [] : [caveat.zipped(name)]), ...(count < all ? [caveat.cut(name, count, all)] : [])] };
}

/** Beyond the number of files that a message takes, the first table stays in view, then as many charts as can. */
function bundled(charts: Attachment[], tables: Attachment[], limits: FileLimits, { caveat }: Say): Attached {
  if (charts.length + tables.length <= limits.count) return { files: [...charts, ...tables], notes: [] };
  const shown = new Set([...tables.slice(0, 1), ...charts, ...tables.slice(1)].slice(0, limits.count - 1));
  const kept = [...charts, ...tables].filter((file) => shown.has(file));
  const others = [...charts, ...tables].filter((file) => !shown.has(file));
  const bundle = zipped(BUNDLE, others);
  if (bundle.data.length > limits.bytesEach) return { files: kept, notes: [caveat.leftOut(BUNDLE)] };
  return { files: [...kept, bundle], notes: [caveat.bundled(others.length, BUNDLE)] };
}

/** The charts and the tables as files, within a platform's limits, and notes on what that took. */
export function attach(charts: Attachment[], tables: Table[], say: Say, limits: FileLimits = { count: Infinity, bytesEach: Infinity, bytesTotal: Infinity }): Attached {
  const taken = new Set<string>();
  const drawn = charts.filter((chart) => chart.data.length <= limits.bytesEach);
  const notes = charts.filter((chart) => !drawn.includes(chart)).map((chart) => say.caveat.leftOut(chart.name));
  const entries = tables.flatMap((table) =>
    formatsOf(table, taken).map((write) => {
      const whole = write(table.rows.length);
      return { table, write, whole, files: [whole] };
    }),
  );
  let room = limits.bytesTotal - SPARE_BYTES - sum(drawn.map((chart) => chart.data.length));
  // Smallest first, so that one huge table does not crowd out the others.
  for (const entry of entries.toSorted((a, b) => a.whole.data.length - b.whole.data.length)) {
    const fitted = fitTable(entry, Math.min(room, limits.bytesEach), say);
    entry.files = fitted.files;
    notes.push(...fitted.notes);
    room -= sum(fitted.files.map((file) => file.data.length));
  }
  const final = bundled(drawn, entries.flatMap((entry) => entry.files), limits, say);
  return { files: final.files, notes: [...notes, ...final.notes] };
}
