import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { tempFolder, until } from './helpers.js';

const BIN = fileURLToPath(new URL('../../bin/boucle.js', import.meta.url));

/** The built program in a folder of its own. It inherits no token, so it can reach no real service. */
export function install(config, cleanUp = onTestFinished) {
  const folder = tempFolder(cleanUp);
  const configure = (keys) => writeFileSync(join(folder, 'boucle.yaml'), typeof keys === 'string' ? keys : stringify({ timezone: 'UTC', console: false, ...keys }));
  if (config) configure(config);

  /** `through` is a command that runs the program. */
  function launch(args, env = {}, through = []) {
    const [command, ...rest] = [...through, process.execPath, BIN, ...args];
    const child = spawn(command, rest, { cwd: folder, env: { PATH: process.env.PATH, TZ: 'UTC', ...env } });
    const running = { pid: child.pid, stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) child[stream].setEncoding('utf8').on('data', (text) => (running[stream] += text));
    running.ended = once(child, 'close').then(([code]) => ({ code, stdout: running.stdout, stderr: running.stderr }));
    running.kill = (signal = 'SIGTERM') => (child.kill(signal), running.ended);
    running.logged = (pattern) => until(() => pattern.test(running.stderr));
    running.consoleUrl = () => until(() => /^Console: (\S+)\n/m.exec(running.stdout)?.[1]);
    cleanUp(() => running.kill('SIGKILL'));
    return running;
  }
  return { folder, configure, launch, run: (...args) => launch(args).ended };
}

export const slackEnv = (slack) => ({ SLACK_BOT_TOKEN: slack.botToken, SLACK_APP_TOKEN: slack.appToken, SLACK_API_URL: slack.apiUrl });
export const discordEnv = (discord) => ({ DISCORD_TOKEN: discord.token, DISCORD_API_URL: discord.apiUrl });

/** A source's keys in the config, for a forum on loopback. */
export const sourceAt = (site, keys = {}) => ({ url: site.url, since: 'all', requests_per_second: 10_000, ...keys });
