import { readdirSync, readFileSync } from 'node:fs';
import { load } from 'cheerio/slim';
import { readJsonLines } from '../support/helpers.js';
import { sharedFile, sharedJson } from './shared.js';

const words = (text) => text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];

function wordF1(a, b) {
  const [first, second] = [words(a), words(b)];
  const left = new Map();
  for (const word of first) left.set(word, (left.get(word) ?? 0) + 1);
  const shared = second.filter((word) => left.get(word) > 0 && left.set(word, left.get(word) - 1)).length;
  return first.length + second.length ? (2 * shared) / (first.length + second.length) : 1;
}

/** How many of the texts have a post of their own, with an author and a time, whose `text` or `html` reaches a word F1 of 0.8. */
export function matches(texts, posts) {
  const free = posts.filter(({ author, time }) => author && author !== 'Guest' && time).map(({ text, html }) => [text, load(html.replaceAll('<', ' <')).text()]);
  return texts.filter((wanted) => {
    const at = free.findIndex((readings) => readings.some((reading) => wordF1(wanted, reading) >= 0.8));
    return at >= 0 && free.splice(at, 1);
  }).length;
}

export const goldPages = () =>
  readdirSync(sharedFile('data/forum-pages/gold')).filter((name) => name.endsWith('.json')).map((name) => ({ ...sharedJson(`data/forum-pages/gold/${name}`), file: sharedFile(`data/forum-pages/gold/${name.replace('.json', '.html.gz')}`) }));

export const enginePages = () =>
  readFileSync(sharedFile('data/forum-pages/engines/index.csv'), 'utf8').trim().split(/\r?\n/).slice(1).map((line) => line.split(',')).map(([name, engine, url]) => ({ name, engine, url, file: sharedFile(`data/forum-pages/engines/${name}`) }));

export const parseWith = async (boucle, { file, url }, ...options) => readJsonLines((await boucle.run('parse', file, '--url', url, ...options)).stdout);
