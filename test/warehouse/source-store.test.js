import { expect, test } from 'vitest';
import { emptyResult } from '../../src/model/source.ts';
import { failedPages } from '../../src/warehouse/archive.ts';
import { openDatabase } from '../../src/warehouse/database.ts';
import { SourceStore } from '../../src/warehouse/source-store.ts';

test("a token in a page's address is not kept in the reason why it failed", () => {
  const db = openDatabase(':memory:');
  const store = new SourceStore(db, { name: 'bread' });
  const error = 'http://127.0.0.1/t?token=s3cr3t-value: the site answered 403';
  store.updateRun(store.startRun('scrape', 0), { ...emptyResult('bread'), error }, 1, true);
  store.keepFailed('t', { url: 'http://127.0.0.1/t', fetchedAt: 0, contentType: null, bytes: Buffer.from('no') }, error);
  const told = 'http://127.0.0.1/t?token=[redacted]: the site answered 403';
  expect([db.one('SELECT error FROM runs').error, ...[...failedPages(db)].map((page) => page.error)]).toEqual([told, told]);
});
