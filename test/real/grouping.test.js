// Loops and subjects on labelled sets, through the built program's import and export. It prints each figure.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readCsv, readJsonLines } from '../support/helpers.js';
import { install } from '../support/program.js';
import { sharedFile, sharedJson } from './shared.js';

function rowsOf(name) {
  const data = readFileSync(sharedFile(`data/loops/${name}`));
  return readCsv(name.endsWith('.gz') ? gunzipSync(data) : data);
}

/** Each title becomes a topic. A topic with no id in the column is a group of its own. */
async function groupsOf(titles, column, config = {}) {
  const { folder, run } = install(config);
  const lines = titles.map((topic, at) => JSON.stringify({ time: new Date(1.6e12 + at * 60_000), author: 'a', id: at, topic_id: at, topic }));
  writeFileSync(join(folder, 'titles.jsonl'), lines.join('\n'));
  expect((await run('import', 'titles.jsonl', '--source', 'set')).code).toBe(0);
  const groups = new Map(readJsonLines((await run('export', 'topics', '--format', 'jsonl')).stdout).map((topic) => [Number(topic.topic_id), topic[column]]));
  expect(groups.size).toBe(titles.length);
  return titles.map((_, at) => groups.get(at) ?? `alone ${at}`);
}

const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;

/** For each item, how many items have its key. */
function sizesOf(keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return keys.map((key) => counts.get(key));
}

/** NMI is normalised by the mean of the two entropies. */
function agreement(labels, groups) {
  const [byLabel, byGroup, byBoth] = [labels, groups, labels.map((label, at) => `${label} ${groups[at]}`)].map(sizesOf);
  const entropy = (sizes) => mean(sizes.map((size) => Math.log(sizes.length / size)));
  const [precision, recall] = [byGroup, byLabel].map((sizes) => mean(byBoth.map((both, at) => both / sizes[at])));
  return { nmi: 2 - (2 * entropy(byBoth)) / (entropy(byLabel) + entropy(byGroup)), bCubed: (2 * precision * recall) / (precision + recall) };
}

test.each(['fr', 'pt', 'en'])('STS dev in %s: most pairs scored 4 or more share a loop, and few of those scored 2 or less', async (lang) => {
  const pairs = rowsOf(`stsb-${lang}-dev.csv.gz`);
  const loops = await groupsOf(pairs.flatMap(([first, second]) => [first, second]), 'loop_id');
  const together = (isWanted) => mean(pairs.flatMap(([, , score], at) => (isWanted(Number(score)) ? [Number(loops[2 * at] === loops[2 * at + 1])] : [])));
  const [same, apart] = [together((score) => score >= 4), together((score) => score <= 2)];
  console.log(`STS ${lang}: ${(100 * same).toFixed(1)}%, ${(100 * apart).toFixed(1)}%`);
  expect(same).toBeGreaterThanOrEqual(0.55);
  expect(apart).toBeLessThanOrEqual(0.04);
});

// Only tweet89 has a target. The others' floors stand just below their figures, to catch a change that suits one set alone.
test.each([
  ['tweet89.csv', 0.87, 0.74],
  ['trec-tweets.csv.gz', 0.87, 0.73],
  ['banking77.csv.gz', 0.6, 0.3],
])('subjects on %s reach an NMI of %d and a B-cubed F1 of %d', async (name, leastNmi, leastBCubed) => {
  const rows = rowsOf(name).slice(1);
  const { nmi, bCubed } = agreement(rows.map(([label]) => label), await groupsOf(rows.map(([, text]) => text), 'subject_id'));
  console.log(`${name}: NMI ${nmi.toFixed(3)}, B-cubed F1 ${bCubed.toFixed(3)}`);
  expect(nmi).toBeGreaterThanOrEqual(leastNmi);
  expect(bCubed).toBeGreaterThanOrEqual(leastBCubed);
});

test("each of Deboucled's patterns joins two titles that hold it and differ otherwise", async () => {
  const file = 'data/loops/known-boucle-patterns.json';
  const patterns = sharedJson(file);
  const titles = patterns.flatMap((pattern, at) => [`a${at}x b${at}x c${at}x d${at}x e${at}x f${at}x`, `g${at}y h${at}y k${at}y m${at}y n${at}y p${at}y`].map((filler) => `${pattern.replaceAll('*', ` ${filler} `).toUpperCase()} ${filler}`));
  const loops = await groupsOf(titles, 'loop_id', { loops: { file: sharedFile(file) } });
  expect(patterns.filter((_, at) => loops[2 * at] !== loops[2 * at + 1])).toEqual([]);
  expect(new Set(loops).size).toBeGreaterThan(0.9 * patterns.length);
});
