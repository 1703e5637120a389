import { deepStrictEqual } from 'node:assert';
import { parsePeriod } from '../../dist/src/model/period.js';
import { startAnswering } from './answering.js';
import { beside, figure, launch, PYTHON, race, report, ZONE } from './measure.js';
import { grainOf, periodsUpTo } from './queries.js';

/** The counts of a CSV file above zero, in no order. */
function countsIn(csv) {
  const rows = Buffer.from(csv).toString().trim().split(/\r?\n/).slice(1);
  return rows.flatMap((row) => row.split(',').slice(1).map(Number).filter(Boolean)).sort();
}

export async function replies({ folder, file, end, posts }) {
  const answering = startAnswering({ folder, end });
  const pandas = launch(PYTHON, [beside('pandas_peer.py'), file, ZONE]);
  await pandas.line();

  for (const name of ['top-users', 'top-topics', 'forum-trend']) {
    for (const period of periodsUpTo(end)) {
      const ours = async () => (await answering.ask(`${name} period:${period}`)).files.map(({ data }) => Buffer.from(data));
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
