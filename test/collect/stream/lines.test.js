import { expect, test } from 'vitest';
import { Batcher } from '../../../src/collect/stream/batcher.ts';
import { LineCutter } from '../../../src/collect/stream/lines.ts';
import { Meter } from '../../../src/collect/stream/meter.ts';
import { framesOf } from '../../../src/collect/stream/sse.ts';
import { recordingLog } from '../../support/helpers.js';
import { seeded } from '../../support/seeded.js';

test('lines and their places are the same wherever the chunks end', () => {
  const random = seeded(5);
  const pick = (items) => items[Math.floor(random() * items.length)];
  for (let round = 0; round < 300; round++) {
    const lines = Array.from({ length: 8 }, () => Array.from({ length: 1 + round % 5 }, () => pick(['a', 'é', '語', '🥖', '"'])).join(''));
    const bytes = Buffer.from(lines.map((line) => line + pick(['\n', '\r\n', '\r'])).join(''));
    const cutter = new LineCutter();
    const found = [];
    for (let at = 0; at < bytes.length; ) found.push(...cutter.push(bytes.subarray(at, (at += pick([1, 1, 2, 3, 40])))));
    expect(found.map(({ text }) => text)).toEqual(lines);
    expect(found.map(({ start, end }) => bytes.subarray(start, end - 1).toString())).toEqual(lines);
  }
});

test('an endless line costs only its opening, and the next one is read', () => {
  const cutter = new LineCutter();
  for (let chunk = 0; chunk < 50; chunk++) cutter.push(Buffer.alloc(100_000, 'x'));
  expect(cutter.push(Buffer.from('\nnext\n'))).toEqual([{ text: 'x'.repeat(1000), start: 0, end: 5_000_001, tooLong: true }, { text: 'next', start: 5_000_001, end: 5_000_006, tooLong: false }]);
});

test('a frame that is too long keeps its id, and a frame that is cut gives nothing', async () => {
  const frames = [];
  for await (const some of framesOf([Buffer.from(`:ok\n\ndata: ${'x'.repeat(1_100_000)}\nid: 1\n\nid: 2\ndata: a\ndata: b\n\nid: 3\ndata: {"cut`)])) frames.push(...some.frames);
  expect(frames.map(({ id, data, tooLong }) => [id, data.length, tooLong])).toEqual([['1', 994, true], ['2', 3, undefined]]);
});

test('a full batch that cannot be written holds the reader back, and is written whole with its mark later', async () => {
  const written = [];
  const log = recordingLog();
  let isFull = true;
  const batcher = new Batcher(new Map(), (events, marks) => {
    if (isFull) throw new Error('database or disk is full');
    written.push([events.length, marks]);
  }, log);
  const events = Array.from({ length: 2500 }, () => ({ post: { time: 1 } }));
  const { signal } = new AbortController();
  await batcher.put(events, 1, { at: '1' }, signal);
  const held = batcher.put(events, 1, { at: '2' }, signal);
  expect(await Promise.race([held, new Promise((resolve) => setImmediate(resolve, 'held'))])).toBe('held');
  isFull = false;
  await held;
  expect(written).toEqual([[5000, { at: '2' }]]);
  expect(log.lines).toEqual(['events cannot be stored (database or disk is full), so the stream waits', 'events are being stored again']);
});

test('the rate covers the last minute, and the lag is that of the newest event', () => {
  const meter = new Meter(0, { lagMs: null, eventAt: null });
  const commit = (count, now) => {
    const { keep, ...reading } = meter.read(Array.from({ length: count }, (_, at) => ({ post: { time: now - 2000 - at } })), now);
    return keep(), reading;
  };
  expect(commit(500, 5000)).toEqual({ rate: 100, lagMs: 2000, eventAt: 5000 });
  expect(commit(30, 35_000).rate).toBeCloseTo(530 / 35);
  expect(commit(0, 65_000)).toEqual({ rate: 0.5, lagMs: 2000, eventAt: 35_000 });
});
