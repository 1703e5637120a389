// Loaded into the program with `--import`. It counts the statements that write to the warehouse, so that a kill can be
// aimed inside the work however slow the machine is, and tells on descriptor 3 where the program is. It changes no statement.
import { writeSync } from 'node:fs';
import Database from 'better-sqlite3';

const aim = JSON.parse(process.env.KILL_AIM ?? '{}');
const ANALYSIS = /collect\/(counting|grouping|scoring|expiry|indexing)\.js/;
const steps = { migrating: 0, storing: 0, analysing: 0 };
let phase = 'storing';

const isWarehouse = ({ name }) => name.endsWith('boucle.db');
const tell = (news) => writeSync(3, `${JSON.stringify({ phase, steps, ...news })}\n`);

function step({ inTransaction }) {
  if (++steps[phase] !== aim.step || phase !== aim.phase) return;
  tell({ inTransaction, isDue: true });
  if (aim.afterMs === undefined) process.kill(process.pid, 'SIGKILL');
}

function phaseOfCaller() {
  const usual = Error.stackTraceLimit;
  Error.stackTraceLimit = 30;
  const { stack } = new Error();
  Error.stackTraceLimit = usual;
  return ANALYSIS.test(stack) ? 'analysing' : 'storing';
}

function wrap(prototype, name, around) {
  const original = prototype[name];
  prototype[name] = function (...values) {
    return isWarehouse(this.database ?? this) ? around(this, () => original.apply(this, values)) : original.apply(this, values);
  };
}

wrap(Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1')), 'run', ({ source, database }, run) => {
  const begins = source === 'BEGIN IMMEDIATE';
  if (begins) phase = phaseOfCaller();
  step(database);
  const result = run();
  if (source === 'COMMIT' && phase === 'migrating') phase = 'storing';
  if (begins || source === 'COMMIT') tell({ inTransaction: begins });
  return result;
});

// Only migrations run several statements at once.
wrap(Database.prototype, 'exec', (database, exec) => {
  phase = 'migrating';
  tell({ inTransaction: database.inTransaction });
  step(database);
  return exec();
});

wrap(Database.prototype, 'close', (_, close) => {
  const result = close();
  tell({ isClosed: true });
  return result;
});
