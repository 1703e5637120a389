import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { eld } from 'eld/small';
import { expect, test } from 'vitest';
import { HashTable } from '../../src/analysis/hash-table.ts';
import { ELD_SOURCES, packedEld, packedTable } from '../../src/analysis/language-table.ts';
import { Lists } from '../../src/analysis/lists.ts';
import { seeded } from '../support/seeded.js';

test("the packed table of languages is eld's own, entry for entry", async () => {
  const { ngramsData } = await import(pathToFileURL(join(ELD_SOURCES, 'ngrams/small.js')).href);
  const { languages, ngrams } = packedTable();
  expect(languages).toEqual(ngramsData.languages);
  expect(Object.keys(ngramsData.ngrams).length).toBeGreaterThan(10_000);
  expect(Object.entries(ngramsData.ngrams).filter(([run, points]) => JSON.stringify(ngrams[run]) !== JSON.stringify(points))).toEqual([]);
  const packed = await packedEld();
  for (const text of ['Le pain est encore chaud', 'O pão ainda está quente', 'Хлеб ещё тёплый', 'パンはまだ温かい', '']) expect(packed.detect(text).getScores()).toEqual(eld.detect(text).getScores());
});

test('packed lists and hash tables hold what arrays and maps do', () => {
  const random = seeded(1);
  const below = (size) => Math.floor(random() ** 2 * size);
  const [lists, arrays, table, map] = [new Lists((length) => new Int32Array(length)), Array.from({ length: 200 }, () => []), new HashTable(), new Map()];
  for (let step = 0; step < 20_000; step++) {
    const [list, key] = [below(200), below(3) * 2 ** 40 + below(30_000)];
    const at = below(arrays[list].length);
    if (random() < 0.3 && arrays[list].splice(at, 1).length) lists.remove(list, at, 1);
    else if (arrays[list].push(step)) lists.push(list, step);
    table.add(key, step);
    if (!map.has(key)) map.set(key, step);
  }
  expect(arrays.map((_, list) => [...lists.view().subarray(lists.startOf(list), lists.startOf(list) + lists.lengthOf(list))])).toEqual(arrays);
  expect([...map.keys(), 0.5].map((key) => table.get(key))).toEqual([...map.values(), undefined]);
});
