import { about, type Destination, type Finding } from '../../model/checkup.js';
import { channelOf, destinationOf, type Platform, type Venue } from '../../model/delivery.js';
import type { Subscription } from '../../model/subscription.js';
import type { Config } from '../config.js';
import { readSecrets } from '../secrets.js';

const TOKENS: Record<Platform, string> = { slack: 'SLACK_BOT_TOKEN and SLACK_APP_TOKEN', discord: 'DISCORD_TOKEN' };

function destinationsOn(venue: Venue, { digests }: Config, subscriptions: Subscription[]): Destination[] {
  const senders = [
    ...digests.map(({ platform, channel }) => ({ to: destinationOf(platform, channel), name: 'digest' })),
    ...subscriptions.map(({ to, id, plan }) => ({ to, name: `${plan.kind === 'report' ? 'subscription' : 'alert'} ${id}` })),
  ].filter(({ to }) => channelOf(to).venue === venue);
  return [...new Set(senders.map(({ to }) => to))].map((to) => {
    const names = new Set(senders.filter((sender) => sender.to === to).map(({ name }) => name));
    return { channel: channelOf(to).channel, label: `${to} (${[...names].join(', ')})` };
  });
}

/** Tokens, scopes, and every channel that is posted to unasked. */
export async function checkChats(config: Config, subscriptions: Subscription[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  const { slack, discord } = readSecrets(config.folder, { error: (text) => void findings.push(about('Tokens').problem(text, 'Add it to .env, as docs/slack.md describes.')) });
  const to = (venue: Venue): Destination[] => destinationsOn(venue, config, subscriptions);
  const allowed = (platform: Platform): string[] | undefined => config.allow?.map(channelOf).filter(({ venue }) => venue === platform).map(({ channel: id }) => id);
  const off = (platform: Platform, name: string): Finding[] => [
    about(name).ok(`off, without ${TOKENS[platform]}`),
    ...to(platform).map(({ label }) => about(label).problem(`nothing is sent, since ${name} is off`, `Put ${TOKENS[platform]} in .env (docs/${platform}.md), or stop sending there.`)),
  ];

  findings.push(...(slack ? await (await import('../../chat/slack/checkup.js')).checkSlack(slack, to('slack'), allowed('slack')) : off('slack', 'Slack')));
  findings.push(...(discord ? await (await import('../../chat/discord/checkup.js')).checkDiscord(discord, to('discord'), allowed('discord')) : off('discord', 'Discord')));
  for (const { label } of to('console')) {
    findings.push(config.consolePort === false ? about(label).problem('nothing is sent, since the console is off', 'Take "console: false" out of the config, or unsubscribe.') : about(label).ok('the console is on'));
  }
  return findings;
}
