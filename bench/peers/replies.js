import { deepStrictEqual } from 'node:assert';
import { join } from 'node:path';
import { loadConfig } from '../../dist/src/cli/config.js';
import { keepHeapsSmall } from '../../dist/src/cli/threads/memory.js';
import { startThread } from '../../dist/src/cli/threads/thread.js';
import { parsePeriod } from '../../dist/src/model/period.js';
import { FaultFlag } from '../../dist/src/warehouse/guard.js';
import { beside, figure, launch, PYTHON, race, report, ZONE } from './measure.js';
import { grainOf, periodsUpTo } from './queries.js';

/** The counts of a CSV file above zero, in no order. */
function countsIn(csv) {
  const rows = Buffer.from(csv).toString().trim().split(/\r?\n/).slice(1);
  return rows.flatMap((row) => row.split(',').slice(1).map(Number).filter(Boolean)).sort();
}

/** Through the bot's own thread, with its small heap and cache. */
export async function replies({ folder, file, end, posts }) {
  keepHeapsSmall();
  const answering = startThread({ name: 'answering', config: loadConfig(join(folder, 'boucle.yaml')), faults: new FaultFlag().memory }, console);
  function run(call) {
    const { port1, port2 } = new MessageChannel();
    return answering.api.run(call, port2).finally(() => port1.close());
  }
  const pandas = launch(PYTHON, [beside('pandas_peer.py'), file, ZONE]);
  await pandas.line();

  for (const name of ['top-users', 'top-topics', 'forum-trend']) {
    for (const period of periodsUpTo(end)) {
      const ours = async () => (await run({ line: `${name} period:${period}`, at: end })).files.map(({ data }) => Buffer.from(data));
      const [png] = await ours();
      const span = parsePeriod(period, end, ZONE);
      const asked = JSON.stringify({ name, ...span, grain: grainOf(span), width: png.readUInt32BE(16), height: png.readUInt32BE(20) });
      const [boucle, peer] = await race([ours, () => (pandas.child.stdin.write(`${asked}\n`), pandas.line())], 9);
      deepStrictEqual(countsIn(boucle.result[1]), countsIn(JSON.parse(peer.result).csv));
      const ratio = peer.ms / boucle.ms;
      report(`\`${name} ${period}\` to PNG and CSV, against pandas`, `${figure(boucle.ms)} ms`, `${figure(peer.ms)} ms`, `${figure(ratio)} times faster`, ratio >= (posts > 500_000 ? 5 : 3));
    }
  }
  await pandas.stop();
  await answering.stop();
}
