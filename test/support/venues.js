// Slack, Discord and the console as their users meet them, behind one interface:
//   ask('/boucle top-users', options, who) and press(button, who) give the replies, and delivered() what came unasked.
// `who` may say: admin, user, place (a workspace or a server), second (the second channel), replies (how many to wait for).
// A reply is { text, files, buttons, private, raw }, where `text` is still in the venue's markup.
import { joinLine } from '../../src/model/command-line.ts';
import { DISCORD, discordText, SLACK, slackText } from './chat.js';
import { until } from './helpers.js';

const EPHEMERAL = 64;

function slackVenue({ slack }) {
  function toReply(raw) {
    const buttons = raw.blocks.flatMap((block) => block.elements ?? []).map((element) => ({ label: element.text.text, element, raw }));
    return { text: slackText(raw), files: raw.files ?? [], buttons, private: raw.response_type === 'ephemeral' || raw.via === 'chat.postEphemeral', raw };
  }
  const inChannel = (channel) => slack.messages.filter((message) => message.channel === channel);
  async function repliesTo(act, { admin, user = admin ? SLACK.admin : SLACK.member, place = SLACK.team, second, replies = 1, ...rest } = {}) {
    const sender = { user_id: user, team_id: place, channel_id: second ? SLACK.otherChannel : SLACK.channel, ...rest };
    const seen = inChannel(sender.channel_id).length;
    await act(sender);
    await until(() => inChannel(sender.channel_id).length >= seen + replies);
    return inChannel(sender.channel_id).slice(seen).map(toReply);
  }
  return {
    secondChannel: `slack:${SLACK.otherChannel}`,
    ask(line, options = {}, who) {
      const [command, ...words] = joinLine(line, options).split(' ');
      return repliesTo((sender) => slack.slash(words.join(' '), { command, ...sender }), who);
    },
    press: ({ raw, element }, who) => repliesTo((sender) => slack.press(raw, element, sender), who),
    delivered: async () => inChannel(SLACK.otherChannel).map(toReply),
  };
}

function discordVenue({ discord }) {
  function toReply(raw) {
    const buttons = (raw.components ?? []).flatMap((row) => row.components).map(({ label, custom_id: id }) => ({ label, id, raw }));
    return { text: discordText(raw), files: raw.files, buttons, private: raw.flags === EPHEMERAL, raw };
  }
  async function repliesTo(act, { admin, place = DISCORD.server, second, replies = 1, ...rest } = {}) {
    const { token } = act({ ...(admin && { permissions: DISCORD.administrator }), guild: place, channel: second ? DISCORD.otherChannel : DISCORD.channel, ...rest });
    const sent = () => discord.messages.filter((message) => message.token === token && discordText(message));
    await until(() => sent().length >= replies);
    return sent().map(toReply);
  }
  /** Discord lets a member send only what is registered. */
  function registered(parent, name) {
    const found = parent.options.find((part) => part.name === name);
    if (!found) throw new Error(`"${name}" is not registered`);
    return found;
  }
  return {
    secondChannel: `discord:${DISCORD.otherChannel}`,
    ask(line, values = {}, who) {
      const [name, subcommand] = line.slice(1).split(' ');
      const command = registered({ options: discord.commands.get('global') }, name);
      const leaf = subcommand ? registered(command, subcommand) : command;
      const options = Object.entries(values).map(([key, value]) => ({ name: key, type: registered(leaf, key).type, value }));
      return repliesTo((sender) => discord.interact(name, subcommand ? [{ name: subcommand, type: 1, options }] : options, sender), who);
    },
    press: ({ raw, id }, who) => repliesTo((sender) => discord.press(raw, id, sender), who),
    delivered: async () => discord.messages.filter((message) => message.channel === DISCORD.otherChannel).map(toReply),
  };
}

function consoleVenue(bot) {
  function toReply(raw) {
    const sections = raw.sections.flatMap(({ title, sentence, rows = [] }) => [title, sentence, ...rows.map(({ label, value, url = '' }) => `${label} ${value} ${url}`)]);
    const files = raw.files.map((file) => ({ ...file, data: Buffer.from(file.data, 'base64') }));
    return { text: [raw.title, raw.sentence, ...raw.notes, ...sections].filter(Boolean).join('\n'), files, buttons: raw.buttons ?? [], private: raw.private, raw };
  }
  async function post(path, body) {
    const response = await fetch((await bot().consoleUrl()) + path, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });
    return response.text();
  }
  const run = async (line) => (await post('/run', { line })).trim().split('\n').map((json) => toReply(JSON.parse(json)));
  const inbox = [];
  return {
    secondChannel: 'console',
    ask: (line, options = {}) => run(joinLine(line, options)),
    press: ({ line }) => run(line),
    async delivered() {
      inbox.push(...JSON.parse(await post('/inbox', { after: inbox.at(-1)?.id ?? 0 })));
      return inbox.map(({ message }) => toReply(message));
    },
  };
}

/** `chat` is what `chatting` gives, and `bot` gives the program that runs just now. */
export const venuesOf = (chat, bot) => ({ Slack: slackVenue(chat), Discord: discordVenue(chat), console: consoleVenue(bot) });
