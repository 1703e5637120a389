import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const ZONE = 'Europe/Paris';
/** Debian's packages are for its own interpreter. */
export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
export const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 3 });
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
export const median = (values) => quantile(values, 0.5);

export async function timed(work) {
  const startedAt = performance.now();
  const result = await work();
  return { result, ms: performance.now() - startedAt };
}

/** The median time of each, in turns so that a busy spell of the machine falls on all alike, after rounds that warm them up. */
export async function race(works, rounds, warmUps = 2) {
  const runs = works.map(() => []);
  for (let round = 0; round < warmUps + rounds; round++) for (const [index, work] of works.entries()) runs[index].push(await timed(work));
  return runs.map((some) => ({ result: some.at(-1).result, ms: median(some.slice(warmUps).map(({ ms }) => ms)) }));
}

/** A child process, and its standard output line by line. */
export function launch(command, args, options) {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'pipe'], ...options });
  let errors = '';
  child.stderr.on('data', (data) => (errors = (errors + data).slice(-2000)));
  const closed = once(child, 'close');
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const failure = () => new Error(`${args.join(' ')} failed:\n${errors}`);
  return {
    child,
    async line() {
      const { value, done } = await lines.next();
      if (done) throw (await closed, failure());
      return value;
    },
    async finished() {
      if ((await closed)[0] !== 0) throw failure();
    },
    stop: (signal) => (child.kill(signal), closed),
  };
}

export const boucle = (folder, args, env = {}) => launch(process.execPath, [beside('../../bin/boucle.js'), ...args], { cwd: folder, env });

/** Prints one row of the results. A target that is missed fails the run. */
export function report(work, ours, peer, outcome, isMet) {
  console.log(`| ${work} | ${ours} | ${peer} | ${outcome}${isMet === false ? ' (missed)' : ''} |`);
  if (isMet === false) process.exitCode = 1;
}
