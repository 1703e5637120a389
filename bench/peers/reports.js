import { startAnswering } from './answering.js';
import { analyse } from './importing.js';
import { figure, race, report } from './measure.js';

const LINES = ['overview', 'overview all', 'activity all', 'retention 12mo', 'response-time', 'sentiment', 'loops', 'subjects', 'trending', 'digest', 'user member_900', 'search avis', 'top-users all lang:fr'];

/** Those that have no peer and no target. */
export async function reports(forum) {
  await analyse(forum);
  const { ask, stop } = startAnswering(forum);
  for (const line of LINES) {
    const [{ ms }] = await race([() => ask(line)], 3, 1);
    report(`\`${line}\` to PNG and CSV`, `${figure(ms)} ms`, '', '');
  }
  await stop();
}
