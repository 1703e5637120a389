import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { catchUp } from '../../src/collect/analyse.ts';
import { GroupingStage } from '../../src/collect/grouping.ts';
import { analysisJob } from '../../src/jobs/analysis.ts';
import { tryLock } from '../../src/warehouse/lock.ts';
import { grouping, shape } from '../support/grouped.js';
import { recordingLog } from '../support/helpers.js';
import { newWarehouse } from '../support/warehouse.js';

function counting(left, onStep = () => {}) {
  const stage = { left, isBehind: () => stage.left > 0, step: () => (onStep(), stage.left--), describe: () => '' };
  return stage;
}

test('a stage that fails is named, and the others still finish', async () => {
  const { file } = newWarehouse();
  const stages = [counting(1, () => { throw new Error('the model is damaged'); }), counting(3)];
  await expect(catchUp(stages, file, recordingLog())).rejects.toThrow('Analysis failed: the model is damaged');
  expect(stages.map(({ left }) => left)).toEqual([1, 0]);
  expect(await catchUp([counting(1)], file, recordingLog(), { patienceMs: 0 })).toBe(true);
});

test('nothing is done while another process holds the lock', async () => {
  const { file } = newWarehouse();
  const stage = counting(2);
  const unlock = tryLock(file, 'analysis');
  expect(await catchUp([stage], file, recordingLog(), { patienceMs: 0 })).toBe(false);
  const waiting = catchUp([stage], file, recordingLog());
  await sleep(20);
  expect(stage.left).toBe(2);
  unlock();
  expect([await waiting, stage.left]).toEqual([true, 0]);
});

test('a stop takes effect after the current step', async () => {
  const stopping = new AbortController();
  const stage = counting(5, () => stopping.abort());
  expect([await catchUp([stage], newWarehouse().file, recordingLog(), stopping), stage.left]).toEqual([false, 4]);
});

test('a process notices what another one has grouped since its last turn', () => {
  const forum = grouping();
  forum.group(['La neige arrive demain']);
  forum.store(['Les pigeons sont des drones']);
  for (const other = new GroupingStage(forum.db, []); other.isBehind(); ) other.step();
  expect(shape(forum.loops(['Les pigeons sont des DRONES !', 'Mon voisin élève des alpagas']))).toBe('-aa-');
});

test("the bot's callers share one run after the current one, and a lasting failure is logged once", async () => {
  const log = recordingLog();
  let runs = 0;
  const analyse = analysisJob(async () => (runs++, await sleep(5), Promise.reject(new Error('disk full'))), log);
  const first = analyse();
  await sleep(1);
  await Promise.all([first, analyse(), analyse(), analyse()]);
  expect([runs, log.lines]).toEqual([2, ['disk full. It is tried again.']]);
});
