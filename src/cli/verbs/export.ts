import { createWriteStream, existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { BYTE_ORDER_MARK, csvLines, toCell } from '../../model/csv.js';
import { UsageError } from '../../model/errors.js';
import { POST_COLUMNS } from '../../model/question.js';
import { openDatabase, type Db } from '../../warehouse/database.js';
import { isPartOfWarehouse } from '../../warehouse/files.js';
import { allChanges, allPosts, allTopics, CHANGE_COLUMNS, TOPIC_COLUMNS } from '../../warehouse/records.js';
import { analyseBeforeReading } from '../analysis.js';
import type { Config } from '../config.js';
import { stderrLog } from '../log.js';

const ROWS_PER_CHUNK = 500;

export interface ExportOptions {
  format: 'csv' | 'jsonl';
  out?: string;
  deleted?: boolean;
}

const EXPORTS = {
  posts: { columns: POST_COLUMNS, read: (db: Db, { deleted = false }: ExportOptions, { sentiment }: Config) => allPosts(db, { deleted, thresholds: sentiment }) },
  topics: { columns: TOPIC_COLUMNS, read: allTopics },
  changes: { columns: CHANGE_COLUMNS, read: allChanges },
};

function* chunks(records: Iterable<object>, columns: readonly string[], { format, out }: ExportOptions): Iterable<string> {
  const write = (rows: object[]): string =>
    format === 'csv'
      ? csvLines(rows.map((row) => columns.map((column) => toCell((row as Record<string, unknown>)[column]))))
      : rows.map((row) => `${JSON.stringify(row)}\n`).join('');
  if (format === 'csv') yield (out ? BYTE_ORDER_MARK : '') + csvLines([columns]);
  const rows: object[] = [];
  for (const record of records) if (rows.push(record) === ROWS_PER_CHUNK) yield write(rows.splice(0));
  yield write(rows);
}

export async function exportRecords(config: Config, what: keyof typeof EXPORTS, options: ExportOptions): Promise<number> {
  const { out, format } = options;
  const isFolder = out !== undefined && (/[\\/]$/.test(out) || (existsSync(out) && statSync(out).isDirectory()));
  const file = isFolder ? join(out, `${what}.${format}`) : out;
  if (file && isPartOfWarehouse(file, config.warehouse)) throw new UsageError(`${file} is the warehouse itself. Give --out another file.`);
  const db = openDatabase(config.warehouse);
  const log = stderrLog({ timed: false });
  if (what !== 'changes') await analyseBeforeReading(config, db, log);
  if (file) mkdirSync(dirname(file), { recursive: true });
  const { columns, read } = EXPORTS[what];
  await pipeline(chunks(read(db, options, config), columns, options), file ? createWriteStream(file) : process.stdout);
  db.close();
  if (file) log.info(`Saved ${file}`);
  return 0;
}
