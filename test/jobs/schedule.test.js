import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { deliveryStore } from '../../src/cli/threads/delivery-store.ts';
import { createSay } from '../../src/i18n/index.ts';
import { Deliveries } from '../../src/jobs/deliveries.ts';
import { SourceLoop } from '../../src/jobs/source-loop.ts';
import { plainMessage } from '../../src/model/reply.ts';
import { emptyResult } from '../../src/model/source.ts';
import { recordingLog } from '../support/helpers.js';
import { newWarehouse } from '../support/warehouse.js';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const pass = (ms) => vi.advanceTimersByTimeAsync(ms);
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe('digests', () => {
  function digesting(cron = '0 9 * * *') {
    const outbox = deliveryStore({ zone: 'Europe/Paris', sources: [], lookups: [] }, newWarehouse().db);
    const world = { sent: [], down: false };
    const outlet = {
      async post(_channel, message) {
        if (world.down) throw new Error('down');
        world.sent.push(message.title);
      },
    };
    const runCommand = async ({ at }) => plainMessage('ok', new Date(at).toISOString().slice(0, 16), '');
    const parts = { outbox, outlets: { slack: outlet }, collection: { freshSince: async () => {} }, runCommand, zone: 'Europe/Paris', say: createSay('Europe/Paris'), log: recordingLog() };
    /** Runs the bot from that time, for as long as `work` takes. */
    world.run = async (time, work) => {
      vi.setSystemTime(Date.parse(time));
      const digests = new Deliveries([{ platform: 'slack', channel: 'C1', cron, period: 'yesterday' }], parts);
      await digests.tick();
      const timer = setInterval(() => void digests.tick(), MINUTE);
      await work();
      clearInterval(timer);
      await digests.stop();
    };
    return world;
  }

  test('come at 9am on the wall clock, on both sides of a clock change', async () => {
    const { run, sent } = digesting();
    await run('2026-03-28T07:30Z', () => pass(24 * HOUR));
    expect(sent).toEqual(['2026-03-28T08:00', '2026-03-29T07:00']);
  });

  test('a time that spring skips comes once, after the jump', async () => {
    const { run, sent } = digesting('30 2 * * *');
    await run('2026-03-28T23:00Z', () => pass(5 * HOUR));
    expect(sent).toEqual(['2026-03-29T01:00']);
  });

  test('a time that autumn repeats comes once, even with a restart in the second hour', async () => {
    const { run, sent } = digesting('30 2 * * *');
    await run('2026-10-24T23:00Z', () => pass(2 * HOUR + 5 * MINUTE));
    await run('2026-10-25T01:10Z', () => pass(2 * HOUR));
    expect(sent).toEqual(['2026-10-25T00:30']);
  });

  test('a first start after 9am sends nothing', async () => {
    const { run, sent } = digesting();
    await run('2026-06-01T10:00Z', () => pass(HOUR));
    expect(sent).toEqual([]);
  });

  test('of those missed over days, the latest is sent, once', async () => {
    const { run, sent } = digesting();
    for (const time of ['2026-06-01T10:00Z', '2026-06-05T10:00Z', '2026-06-05T11:00Z']) await run(time, () => pass(MINUTE));
    expect(sent).toEqual(['2026-06-05T07:00']);
  });

  test('a clock that is set back does not send one again', async () => {
    const { run, sent } = digesting();
    await run('2026-06-01T06:00Z', () => pass(MINUTE));
    await run('2026-06-02T06:50Z', () => pass(HOUR));
    await run('2026-06-02T06:50Z', () => pass(HOUR));
    expect(sent).toEqual(['2026-06-01T07:00', '2026-06-02T07:00']);
  });

  test('one that cannot be delivered is kept through a restart, until it is', async () => {
    const world = digesting();
    world.down = true;
    await world.run('2026-06-01T06:59Z', () => pass(HOUR));
    await world.run('2026-06-01T09:00Z', async () => {
      await pass(HOUR);
      world.down = false;
      await pass(HOUR);
    });
    expect(world.sent).toEqual(['2026-06-01T07:00']);
  });
});

describe("a source's runs", () => {
  /** A loop with `every: 15m`, over runs that each take `runMs` unless interrupted. */
  function looping(runMs, resultOf = () => ({})) {
    const runs = [];
    const world = { runs, overlapped: false };
    let end;
    const collector = {
      run: (name, { trigger, full }) =>
        new Promise((resolve) => {
          world.overlapped ||= end !== undefined;
          runs.push(full ? 'full' : trigger);
          const timer = setTimeout(() => end(resultOf(runs.length)), runMs);
          end = (result) => (clearTimeout(timer), (end = undefined), resolve({ ...emptyResult(name), ...result }));
        }),
      commit: async () => undefined,
      interrupt: async () => end?.({ outcome: 'stopped', more: true }),
    };
    world.loop = new SourceLoop({ name: 'forum', everyMs: 15 * MINUTE }, collector, () => {});
    world.loop.advance();
    return world;
  }

  test('come on its own schedule, and go on after a failure', async () => {
    const { runs } = looping(MINUTE, () => ({ outcome: 'failed' }));
    await pass(59 * MINUTE);
    expect(runs).toEqual(Array(4).fill('schedule'));
  });

  test('never overlap, however long they take', async () => {
    const world = looping(40 * MINUTE);
    void world.loop.rescrape(true);
    await pass(100 * MINUTE);
    expect(world).toMatchObject({ runs: ['schedule', 'full', 'schedule'], overlapped: false });
  });

  test('fill the time between polls with back-fill', async () => {
    const { runs } = looping(6 * MINUTE, () => ({ more: true }));
    await pass(25 * MINUTE);
    expect(runs).toEqual(['schedule', 'backfill', 'backfill', 'schedule', 'backfill']);
  });

  test('a digest interrupts a back-fill for a poll of its own', async () => {
    const { loop, runs } = looping(MINUTE, () => ({ more: true }));
    await pass(1.5 * MINUTE);
    void loop.freshSince(Date.now());
    await pass(1);
    expect(runs).toEqual(['schedule', 'backfill', 'digest']);
  });

  test('a digest waits for a catch-up, but not for history', async () => {
    const { loop, runs } = looping(MINUTE, (count) => ({ more: true, behind: count < 3 }));
    const waited = loop.freshSince(0).then(() => runs.length);
    await pass(10 * MINUTE);
    expect(await waited).toBe(4);
  });

  test('a full rescrape answers with the sum of its slices', async () => {
    const { loop } = looping(MINUTE, (count) => ({ added: 10, more: count === 2 || count === 3 }));
    await pass(2 * MINUTE);
    const result = loop.rescrape(true);
    await pass(5 * MINUTE);
    expect(await result).toMatchObject({ added: 30, more: false });
  });

  test('stopping ends the run and starts no other', async () => {
    const { loop, runs } = looping(HOUR);
    const waiting = loop.rescrape(true);
    await loop.stop();
    await pass(2 * HOUR);
    expect([runs, (await waiting).outcome]).toEqual([['schedule'], 'stopped']);
  });
});
