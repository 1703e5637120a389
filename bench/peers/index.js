// Sets Boucle against its peers on a generated forum: npm run bench -- [PART…] [--posts 500000,5000000] [--keep FOLDER]
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { crawling } from './crawling.js';
import { generateForum, writeForum } from './forum.js';
import { importing, load } from './importing.js';
import { ZONE } from './measure.js';
import { queries } from './queries.js';
import { replies } from './replies.js';
import { reports } from './reports.js';
import { acknowledging, memory } from './running.js';

const ON_A_FORUM = { import: importing, queries, replies, acknowledging, reports, memory };
const PARTS = ['crawl', ...Object.keys(ON_A_FORUM)];
const { values, positionals } = parseArgs({ allowPositionals: true, options: { posts: { type: 'string', default: '500000,5000000' }, keep: { type: 'string' } } });
const unknown = positionals.find((part) => !PARTS.includes(part));
if (unknown) throw new Error(`"${unknown}" is no part of the benchmark. There are ${PARTS.join(', ')}.`);
const wanted = positionals.length ? positionals : PARTS;
const root = values.keep ? resolve(values.keep) : mkdtempSync(join(tmpdir(), 'boucle-bench-'));

/** A folder that was kept has its file already. */
async function forumOf(posts) {
  const folder = join(root, String(posts));
  const [file, stamp] = [join(folder, 'generated.csv'), join(folder, 'end')];
  const end = existsSync(stamp) ? Number(readFileSync(stamp, 'utf8')) : Date.now();
  const rows = () => generateForum(posts, end);
  mkdirSync(folder, { recursive: true });
  if (!existsSync(stamp)) await writeForum(file, rows());
  writeFileSync(stamp, String(end));
  writeFileSync(join(folder, 'boucle.yaml'), JSON.stringify({ timezone: ZONE }));
  return { posts, end, rows, folder, file, warehouseFile: join(folder, 'data/boucle.db') };
}

const heading = (title) => console.log(`\n| ${title} | Boucle | Peer | Outcome |\n|---|---|---|---|`);
console.log(`${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`);
try {
  if (wanted.includes('crawl')) await crawling((heading('Saved pages'), root));
  const parts = Object.entries(ON_A_FORUM).filter(([name]) => wanted.includes(name));
  for (const posts of parts.length ? values.posts.split(',').map(Number) : []) {
    heading(`${posts.toLocaleString('en')} generated posts`);
    const forum = await forumOf(posts);
    for (const [name, part] of parts) {
      if (!['import', 'acknowledging'].includes(name) && !existsSync(forum.warehouseFile)) await load(forum);
      await part(forum);
    }
  }
} finally {
  if (!values.keep) rmSync(root, { recursive: true });
}
