import { startFakeDiscord } from './fake-discord.js';
import { startFakeSlack } from './fake-slack.js';
import { until } from './helpers.js';
import { discordEnv, install, slackEnv } from './program.js';

export const SLACK = { channel: 'C0000000001', otherChannel: 'C0000000003', uninvited: 'C0000000002', team: 'T0000000001', admin: 'U0000000001', member: 'U0000000002' };
export const DISCORD = { server: '100000000000000002', channel: '100000000000000003', otherChannel: '100000000000000005', user: '100000000000000004', administrator: '8', manageServer: '32' };

export const slackText = ({ blocks }) => blocks.flatMap((block) => block.text?.text ?? []).join('\n');
export const discordText = ({ content, embeds = [] }) => [content, ...embeds.flatMap((embed) => [embed.title, embed.description])].filter(Boolean).join('\n');

/** Stand-ins for both platforms, the program set up to reach only them, and ways to ask as a user would. */
export async function chatting(config, cleanUp, { slackOptions, discordOptions } = {}) {
  const [slack, discord] = await Promise.all([startFakeSlack(slackOptions), startFakeDiscord(discordOptions)]);
  cleanUp(() => Promise.all([slack.close(), discord.close()]));
  const program = install(config, cleanUp);
  const launch = (env) => program.launch(['start'], { ...slackEnv(slack), ...discordEnv(discord), ...env });

  return {
    slack,
    discord,
    program,
    launch,
    async start() {
      const bot = launch();
      await Promise.all([bot.logged(/Slack is connected/), bot.logged(/Discord is connected/)]);
      return bot;
    },
    /** The messages that answer a line such as `/boucle top-users 7d`. */
    async askSlack(line, { replies = 1, ...sender } = {}) {
      const [command, ...words] = line.split(' ');
      const seen = slack.messages.length;
      await slack.slash(words.join(' '), { command, ...sender });
      await until(() => slack.messages.length >= seen + replies);
      return slack.messages.slice(seen);
    },
    /** The same for `/boucle top-users` and its native options. */
    async askDiscord(line, values = {}, { replies = 1, ...sender } = {}) {
      const [name, subcommand] = line.slice(1).split(' ');
      const options = Object.entries(values).map(([key, value]) => ({ name: key, type: typeof value === 'boolean' ? 5 : 3, value }));
      const seen = discord.messages.length;
      discord.interact(name, subcommand ? [{ name: subcommand, type: 1, options }] : options, sender);
      await until(() => discord.messages.slice(seen).filter(discordText).length >= replies);
      return discord.messages.slice(seen);
    },
  };
}
