// Installs and builds whatever is missing or out of date. It runs before any package exists, so it uses none.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const COMPILER = 'node_modules/typescript/bin/tsc';
const STAMP = 'dist/.sources';
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

function run(command, args, options) {
  // Standard output belongs to the program that runs next.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status === 0) return;
  console.error(`"${[command, ...args].join(' ')}" failed: the cause is above.`);
  process.exit(1);
}

function isInstalled() {
  const { packages } = readJson('package-lock.json');
  // npm writes this file last, so an interrupted install lacks it.
  if (!existsSync('node_modules/.package-lock.json')) return false;
  return Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies }).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`].version;
  });
}

function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(join(folder, entry.name)) : [join(folder, entry.name)],
  );
}

function build() {
  const files = readJson('tsconfig.json').include.flatMap(filesIn).sort();
  const hash = createHash('sha256');
  for (const file of ['tsconfig.json', ...files]) hash.update(file).update(readFileSync(file));
  const stamp = hash.digest('hex');
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp) return;

  console.error('Building Boucle…');
  rmSync('dist', { recursive: true, force: true });
  run(process.execPath, [COMPILER, '--noCheck']);
  for (const asset of files.filter((file) => !file.endsWith('.ts'))) cpSync(asset, join('dist', relative('.', asset)));
  writeFileSync(STAMP, stamp);
}

if (!process.argv.includes('--no-install') && !isInstalled()) {
  console.error('Installing packages. Where SQLite has to be compiled, this takes about three minutes…');
  run('npm', ['ci', '--include=dev', '--no-audit', '--no-fund'], { shell: process.platform === 'win32' });
}
if (existsSync(COMPILER)) build();
