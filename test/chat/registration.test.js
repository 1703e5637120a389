import { expect, test } from 'vitest';
import { COMMANDS } from '../../commands/index.ts';
import { discordCommands } from '../../src/chat/discord/registration.ts';
import { slackManifest } from '../../src/chat/slack/manifest.ts';

const SUBCOMMAND = 1;
const registered = discordCommands(COMMANDS, true);
const everyPart = (parts) => parts.flatMap((part) => [part, ...everyPart(part.options ?? [])]);
const descriptionsOf = ({ description = '', description_localizations: translated = {} }) => [description, ...Object.values(translated)];

/** Discord adds up names, descriptions and values, and takes the longest language of each. */
function size(part) {
  const { name, value = '', options = [], choices = [] } = part;
  const own = name.length + value.length + Math.max(...descriptionsOf(part).map(({ length }) => length));
  return [...options, ...choices].reduce((total, child) => total + size(child), own);
}

test.each(registered.map((command) => [command.name, command]))("/%s fits Discord's limits", (_, command) => {
  expect(size(command)).toBeLessThanOrEqual(8000);
  for (const part of everyPart([command])) {
    const { name, options = [], choices = [] } = part;
    expect(name).toMatch(/^[-_a-z0-9]{1,32}$/);
    expect(Object.keys(part.description_localizations), name).toEqual(['fr', 'pt-BR']);
    for (const description of descriptionsOf(part)) expect(description, name).toMatch(/^.{1,100}$/);
    expect(Math.max(options.length, choices.length), name).toBeLessThanOrEqual(25);
    expect(options.map(({ required }) => (required ? 'r' : 'o')).join(''), name).toMatch(/^r*o*$/);
    expect(Boolean(choices.length && part.autocomplete), name).toBe(false);
  }
});

test('descriptions are in English, French and Portuguese', () => {
  expect(descriptionsOf(registered.find(({ name }) => name === 'top-users'))).toEqual(['Who posts the most', 'Qui écrit le plus', 'Quem mais escreve']);
});

test('every command is under one group, and none has left the place where people know it', () => {
  const subcommands = registered.flatMap(({ name, options }) => options.filter(({ type }) => type === SUBCOMMAND).map((sub) => [name, sub.name]));
  const under = (group) => subcommands.filter(([name]) => name === group).map(([, sub]) => sub);
  expect(subcommands.map(([, sub]) => sub).sort()).toEqual(COMMANDS.map(({ name }) => name).sort());
  expect(under('boucle')).toEqual(expect.arrayContaining(['top-topics', 'top-users', 'forum-trend', 'loops', 'loop', 'subjects', 'trending', 'sentiment', 'status', 'help']));
  expect(under('boucle-data')).toEqual(expect.arrayContaining(['windows', 'breakdown', 'index', 'errors', 'export']));
  expect(under('boucle-admin')).toEqual(expect.arrayContaining(['digest', 'rescrape']));
});

test('both platforms have the same slash commands, so an installed Slack app lacks none', () => {
  const known = ['/boucle', '/boucle-data', '/boucle-admin', '/top-topics', '/top-users', '/forum-trend', '/rescrape'];
  expect([registered.map(({ name }) => `/${name}`), slackManifest(COMMANDS).features.slash_commands.map(({ command }) => command)]).toEqual([known, known]);
});

test('Discord hides the admin commands, unless that would hide them from someone under "admins:"', () => {
  const hidden = (hide) => discordCommands(COMMANDS, hide).filter((command) => command.default_member_permissions).map((command) => command.name);
  expect([hidden(true), hidden(false)]).toEqual([['boucle-admin', 'rescrape'], []]);
});
