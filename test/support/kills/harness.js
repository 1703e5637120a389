import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { cleanUps } from '../helpers.js';
import { install } from '../program.js';
import { seeded } from '../seeded.js';
import { SCENARIOS } from './scenarios.js';
import { checkSubstance, differences, snapshot } from './snapshot.js';

const BIN = fileURLToPath(new URL('../../../bin/boucle.js', import.meta.url));
const PROBE = new URL('probe.js', import.meta.url).href;
/** Of the kills between a fresh start and the run that is left to finish, so many come before analysis, and so many in it. */
const CHAIN = { early: 3, analysing: 2 };
const LONGEST_DELAY_MS = 8;

/**
 * Runs the program once. At the aimed statement it is killed on the spot or, with `afterMs`, from outside a little later,
 * which also reaches the inside of a commit, a download or a migration. Gives the probe's last news.
 */
async function runOnce({ args, refusal }, home, aim = {}) {
  const env = { PATH: process.env.PATH, TZ: 'UTC', KILL_AIM: JSON.stringify(aim) };
  const child = spawn(process.execPath, ['--import', PROBE, BIN, ...args], { cwd: home, env, stdio: ['ignore', 'ignore', 'pipe', 'pipe'] });
  let [said, last] = ['', {}];
  child.stderr.on('data', (text) => (said += text));
  createInterface({ input: child.stdio[3] }).on('line', (line) => {
    last = JSON.parse(line);
    if (last.isDue && aim.afterMs !== undefined) setTimeout(() => child.kill('SIGKILL'), aim.afterMs);
  });
  const [code, signal] = await once(child, 'close');
  if (signal !== 'SIGKILL' && code !== 0 && !(code === 1 && refusal?.test(said))) throw new Error(`"${args.join(' ')}" ended with ${code ?? signal}: ${said}`);
  return { ...last, wasHit: signal === 'SIGKILL' && !last.isClosed };
}

function freshHome({ source, prepare }, cleanUp) {
  const { folder } = install({ warehouse: 'data/boucle.db', ...(source && { sources: { bakers: source } }) }, cleanUp);
  prepare?.(folder);
  return folder;
}

/** A restart has less left to do, so a phase's kills share its statements. A migration starts over each time. */
function aimsFor({ phase: early = 'storing' }, steps, count, random) {
  const late = Math.floor((count * CHAIN.analysing) / (CHAIN.early + CHAIN.analysing));
  return Array.from({ length: count }, (_, index) => {
    const [phase, sharing] = index < count - late ? [early, count - late] : ['analysing', late];
    const reach = phase === 'migrating' ? steps[phase] : Math.min(steps[phase], (1.3 * steps[phase]) / sharing);
    return { phase, step: 1 + Math.floor(random() * reach), afterMs: random() < 0.5 ? undefined : random() * LONGEST_DELAY_MS };
  });
}

/**
 * Kills one scenario `kills` times, in chains of restarts, and compares each chain's end with an unbroken run.
 * A kill counts only if the process died of it with its warehouse open.
 */
export async function killRepeatedly(name, kills, seed) {
  const random = seeded(seed);
  const cleanUp = cleanUps();
  const look = (home) => snapshot(join(home, 'data/boucle.db'));
  try {
    const scenario = await SCENARIOS[name](random, cleanUp);
    const unbroken = freshHome(scenario, cleanUp);
    const { steps } = await runOnce(scenario, unbroken);
    const expected = await look(unbroken);
    checkSubstance(expected, scenario.posts);

    const outcome = { hits: [], chains: 0, differences: [] };
    while (outcome.hits.length < kills) {
      if (++outcome.chains > 10 * kills) throw new Error(`The kills keep missing: ${name}`);
      const home = freshHome(scenario, cleanUp);
      let isFinished = false;
      for (const aim of aimsFor(scenario, steps, Math.min(kills - outcome.hits.length, CHAIN.early + CHAIN.analysing), random)) {
        const { wasHit, phase, inTransaction } = await runOnce(scenario, home, aim);
        isFinished = !wasHit;
        if (isFinished) break;
        outcome.hits.push({ phase, inTransaction });
      }
      if (!isFinished) await runOnce(scenario, home);
      outcome.differences.push(...differences(expected, await look(home)).map((difference) => ({ chain: outcome.chains, ...difference })));
    }
    return outcome;
  } finally {
    await cleanUp.run();
  }
}
