import { deepStrictEqual } from 'node:assert';
import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { beside, boucle, figure, launch, PYTHON, race, report } from './measure.js';

const MIRRORS = beside('../../../shared/tools/mirrors.mjs');

/** Each spell with each page that links to it. */
function linksIn(file) {
  const documents = readFileSync(file, 'utf8').trim().split('\n').map((line) => JSON.parse(line));
  const links = documents.flatMap(({ url, tags }) => tags.map((tag) => `${new URL(url).pathname} ${tag.replace(/\s+/g, ' ').trim().toLowerCase()}`.trim()));
  return [...new Set(links.filter((link) => link.includes(' ')))].sort();
}

/** Both are timed from their start until all is stored, which for Boucle includes the raw pages and comes before analysis. */
export async function crawling(root) {
  if (!existsSync(MIRRORS)) return console.error('The crawl is left out: it needs the saved bestiary in ../shared.');
  const site = launch(process.execPath, [realpathSync(MIRRORS), 'bestiary', '0']);
  const folder = join(root, 'bestiary');
  const { bestiary } = parse(readFileSync(beside('../../examples/bestiary.yaml'), 'utf8').replaceAll('https://legacy.aonprd.com', await site.line())).sources;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'boucle.yaml'), JSON.stringify({ sources: { bestiary: { ...bestiary, requests_per_second: 1_000_000 } } }));
  const [ourFile, theirFile] = ['boucle.jsonl', 'scrapy.jsonl'].map((name) => join(folder, name));
  async function scrape() {
    rmSync(join(folder, 'data'), { recursive: true, force: true });
    const run = boucle(folder, ['scrape']);
    await run.line();
    await run.stop('SIGKILL');
  }
  const [ours, theirs] = await race([scrape, () => launch(PYTHON, [beside('scrapy_peer.py'), theirFile, ...bestiary.urls]).finished()], 5, 1).finally(site.stop);
  await boucle(folder, ['export', 'posts', '--format', 'jsonl', '--out', ourFile]).finished();
  deepStrictEqual(linksIn(ourFile), linksIn(theirFile));
  report('Crawl of the bestiary, against Scrapy', `${figure(ours.ms / 1000)} s`, `${figure(theirs.ms / 1000)} s`, `${figure(theirs.ms / ours.ms)} times faster`, theirs.ms / ours.ms >= 1.5);
}
