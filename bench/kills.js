// Kills the built program with SIGKILL inside its work, and compares what it ends with to an unbroken run.
// Usage: node bench/kills.js [KILLS] [SEED]
import { killRepeatedly } from '../test/support/kills/harness.js';
import { SCENARIOS } from '../test/support/kills/scenarios.js';

const [kills = 100, seed = 1] = process.argv.slice(2).map(Number);
if (!Number.isInteger(kills) || kills < 1 || !Number.isInteger(seed)) {
  console.error('Usage: node bench/kills.js [KILLS] [SEED]');
  process.exit(2);
}

const names = Object.keys(SCENARIOS);
console.log('| Work | Kills | While migrating | Storing | Analysing | In a transaction | Chains | Chains that differ |\n|---|---|---|---|---|---|---|---|');
for (const [index, name] of names.entries()) {
  const share = Math.ceil((kills - index) / names.length);
  if (share < 1) break;
  const { hits, chains, differences } = await killRepeatedly(name, share, seed * names.length + index);
  const byPhase = ['migrating', 'storing', 'analysing'].map((phase) => hits.filter((hit) => hit.phase === phase).length);
  const cells = [name, hits.length, ...byPhase, hits.filter((hit) => hit.inTransaction).length, chains, new Set(differences.map(({ chain }) => chain)).size];
  console.log(`| ${cells.join(' | ')} |`);
  for (const { chain, part, expected, found } of differences) console.error(`${name}, chain ${chain}: ${part} differs.\n  Unbroken: ${expected}\n  Killed:   ${found}`);
  if (differences.length) process.exitCode = 1;
}
