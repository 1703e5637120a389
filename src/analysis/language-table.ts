// Imported as usual, eld's table is a hundred thousand objects that take 150 MB to load. Here its own detector is given the same
// table packed. That reaches into the package, so its version is pinned, and a test holds the two ways equal.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { eld as usualEld } from 'eld/small';
import { HashTable } from './hash-table.js';
import { hash53 } from './hash.js';
import { IntList } from './int-list.js';

type Points = Record<number, number>;
interface Table {
  type: string;
  languages: Record<number, string>;
  ngrams: Record<string, Points | undefined>;
}

/** A run of letters, quoted or not, with the points that it gives to each language. */
const ENTRY = /(?:'((?:[^'\\]|\\.)+)'|"((?:[^"\\]|\\.)+)"|([^\s,{}:'"]+)):\{([\d:,]+)\}/g;

const packages = createRequire(import.meta.url).resolve.paths('eld') ?? [];
export const ELD_SOURCES = join(packages.find((folder) => existsSync(join(folder, 'eld'))) ?? '', 'eld/src');

export function packedTable(): Table {
  const [head = '', body = ''] = readFileSync(join(ELD_SOURCES, 'ngrams/small.js'), 'utf8').split('ngrams:{');
  const starts = new HashTable();
  /** For each run: a language and its points in turn, then -1. */
  const numbers = new IntList();
  for (const [, single, double, bare, points = ''] of body.matchAll(ENTRY)) {
    starts.add(hash53((single ?? double ?? bare ?? '').replace(/\\(.)/g, '$1')), numbers.length);
    for (const number of points.split(/[:,]/)) numbers.push(Number(number));
    numbers.push(-1);
  }
  function pointsOf(run: string): Points | undefined {
    const start = starts.get(hash53(run));
    if (start === undefined) return undefined;
    const points: Points = {};
    for (let at = start; numbers.at(at) >= 0; at += 2) points[numbers.at(at)] = numbers.at(at + 1);
    return points;
  }
  const languages = Object.fromEntries([...head.matchAll(/(\d+):'(\w+)'/g)].map(([, id = '', code = '']) => [id, code]));
  return { type: 'packed', languages, ngrams: new Proxy({}, { get: (_, run: string) => pointsOf(run) }) };
}

export async function packedEld(): Promise<typeof usualEld> {
  const { createEld } = (await import(pathToFileURL(join(ELD_SOURCES, 'languageDetector.js')).href)) as { createEld: () => { instance: typeof usualEld; loadData: (table: Table) => void } };
  const { instance, loadData } = createEld();
  loadData(packedTable());
  return instance;
}
