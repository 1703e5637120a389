import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { cleanUps, readCsv, readJsonLines } from '../support/helpers.js';
import { install } from '../support/program.js';
import { sharedFile, sharedJson } from './shared.js';

const cleanUp = cleanUps();
let site, program, scraped, documents;
const titled = (title) => documents.filter(({ topic }) => topic === title);

beforeAll(async () => {
  site = await (await import(sharedFile('tools/mirrors.mjs'))).startSite('bestiary/site.jsonl.gz');
  cleanUp(site.close);
  const { bestiary } = parse(readFileSync('examples/bestiary.yaml', 'utf8').replaceAll('https://legacy.aonprd.com', site.url)).sources;
  program = install({ sources: { bestiary: { ...bestiary, requests_per_second: 10_000 } } }, cleanUp);
  scraped = await program.run('scrape');
  documents = readJsonLines((await program.run('export', 'posts', '--format', 'jsonl')).stdout);
}, 180_000);
afterAll(cleanUp.run);

test('the five indexes and their 941 pages are fetched once each, and give every block', () => {
  const pages = site.requests.filter((path) => path !== '/robots.txt');
  expect([pages.length, new Set(pages).size]).toEqual([946, 946]);
  expect(documents).toHaveLength(1565);
  expect(new Set(documents.map(({ forum }) => forum)).size).toBe(5);
});

test('the "not found" page is a warning, and no document', () => {
  expect(scraped).toMatchObject({ code: 0, stdout: expect.stringContaining('; 1 page could not be read') });
  expect(scraped.stderr).toContain('phantomArmor.html: it is a "not found" page');
  expect(documents.filter(({ url }) => url.includes('phantomArmor'))).toEqual([]);
});

test("every agreeing page has the reference's spells", () => {
  // The reference keeps the markup of some links.
  const spelled = (spells) => [...new Set(spells.map((spell) => spell.replace(/<[^>]*>/g, '').replace(/\s+/g, ' ').trim().toLowerCase()))].filter(Boolean).sort().join('|');
  const reference = sharedJson('data/bestiary/reference-creatures.json');
  const pages = Object.entries(sharedJson('data/bestiary/agreeing-pages.json'));
  const differing = pages.flatMap(([path, names]) => {
    const found = documents.filter(({ url }) => new URL(url).pathname === `/${path}`);
    const agrees = (name) => reference.some((row) => row.name.trim() === name.trim() && found.some(({ topic, tags }) => topic === name.trim() && spelled(tags) === spelled(row.spells)));
    return names.filter((name) => !agrees(name)).map((name) => `${path}: ${name} (${found.map(({ topic }) => topic)})`);
  });
  expect(pages).toHaveLength(832);
  expect(differing).toEqual([]);
});

test('the Pit Fiend has spells, and the Lemure none', () => {
  expect(titled('Pit Fiend')[0].tags).toContain('meteor swarm');
  expect(titled('Lemure').map(({ tags }) => tags)).toEqual([[]]);
});

test('the index is the inverse of the export', async () => {
  const [header, ...rows] = readCsv((await program.run('ask', 'index limit:all', '--csv')).stdout);
  const pairs = rows.flatMap(([tag, , topics]) => topics.split('; ').map((topic) => `${tag}|${topic}`));
  expect(header).toEqual(['tag', 'count', 'topics']);
  expect(rows[0][0]).toBe('detect magic');
  expect(pairs.sort()).toEqual(documents.flatMap(({ topic, tags }) => tags.map((tag) => `${tag}|${topic}`)).sort());
});
