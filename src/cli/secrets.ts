import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import type { DiscordSettings } from '../chat/discord/index.js';
import type { SlackSettings } from '../chat/slack/index.js';
import { decodeText } from '../collect/decode.js';
import type { Log } from '../model/log.js';

/** Gives a variable of the environment, or else of the `.env` in `folder`. */
export function secretsIn(folder: string): (name: string) => string | undefined {
  const file = join(folder, '.env');
  const saved = existsSync(file) ? parseEnv(decodeText(readFileSync(file))) : {};
  return (name) => process.env[name]?.trim() || saved[name]?.trim() || undefined;
}

/** Each platform that has its tokens. */
export function readSecrets(folder: string, log: Log): { slack?: SlackSettings; discord?: DiscordSettings } {
  const read = secretsIn(folder);
  const [botToken, appToken, token] = ['SLACK_BOT_TOKEN', 'SLACK_APP_TOKEN', 'DISCORD_TOKEN'].map(read);
  if (Boolean(botToken) !== Boolean(appToken)) log.error(`Slack is off: it needs ${botToken ? 'SLACK_APP_TOKEN (xapp-…)' : 'SLACK_BOT_TOKEN (xoxb-…)'} too.`);
  return {
    slack: botToken && appToken ? { botToken, appToken, apiUrl: read('SLACK_API_URL') } : undefined,
    discord: token ? { token: token.replace(/^Bot /, ''), apiUrl: read('DISCORD_API_URL')?.replace(/\/+$/, '') } : undefined,
  };
}
