// Preloaded into the program. Where the working folder has a file `crash-THREAD`, that thread dies just after the next statement that the file's pattern matches.
/* global process */
const { existsSync, readFileSync, rmSync } = require('node:fs');
const { isMainThread, workerData } = require('node:worker_threads');

if (!isMainThread) {
  const Database = require('better-sqlite3');
  const order = `crash-${workerData.name}`;
  const scratch = new Database(':memory:');
  const statements = Object.getPrototypeOf(scratch.prepare('SELECT 1'));
  scratch.close();
  for (const name of ['run', 'get', 'all']) {
    const method = statements[name];
    statements[name] = function (...values) {
      const result = method.apply(this, values);
      if (!existsSync(order) || !new RegExp(readFileSync(order, 'utf8')).test(this.source)) return result;
      rmSync(order);
      process.exit(70);
    };
  }
}
