// What the built program sends, against the schemas that Discord and Slack publish.
import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import { expect, onTestFinished, test } from 'vitest';
import { chatting, DISCORD } from '../support/chat.js';
import { hourlyPosts, startFakeDiscourse } from '../support/fake-discourse.js';
import { until } from '../support/helpers.js';
import { install, sourceAt } from '../support/program.js';
import { sharedJson } from './shared.js';

const OPTIONS = { strict: false, validateFormats: false, allErrors: true };
const ROUTES = [
  '/applications/{application_id}/commands',
  '/interactions/{interaction_id}/{interaction_token}/callback',
  '/webhooks/{webhook_id}/{webhook_token}/messages/@original',
  '/webhooks/{webhook_id}/{webhook_token}',
  '/channels/{channel_id}/messages',
];

test("every body sent to Discord fits Discord's OpenAPI description", async () => {
  const forum = await startFakeDiscourse(hourlyPosts(100));
  const digests = [{ to: `discord:${DISCORD.channel}`, cron: '*/2 * * * * *', period: '2024-02-29' }];
  const { start, discord, askDiscord } = await chatting({ sources: { main: sourceAt(forum) }, digests }, onTestFinished);
  const bot = await start();
  await bot.logged(/The digest has reached/);
  for (const line of ['/boucle top-topics', '/top-users', '/forum-trend']) await askDiscord(line, { period: 'all' });
  for (const line of ['/boucle help', '/boucle status', '/rescrape']) await askDiscord(line);
  await askDiscord('/top-users', { period: 'all' }, { app_permissions: '0' });
  const withButtons = discord.messages.find((message) => message.via === 'channel');
  const pressed = discord.press(withButtons, withButtons.components[0].components.at(-1).custom_id);
  const refused = discord.press(withButtons, 'unknown');
  const paged = discord.interact('boucle', [{ name: 'help', type: 1, options: [] }], { app_permissions: '0' });
  discord.interact('rescrape', [], { permissions: DISCORD.administrator });
  const completion = discord.interact('top-users', [{ name: 'forum', type: 3, value: '', focused: true }], { type: 4 });
  await until(() => completion.callback && pressed.original?.embeds && refused.callback && paged.original?.content && discord.messages.filter((message) => message.via === 'followup').length >= 2);
  await bot.kill();

  const { paths, components } = sharedJson('data/chat/discord/openapi.json');
  const ajv = new Ajv2020(OPTIONS);
  const validators = new Map();
  for (const { method, path, body } of discord.log.filter((entry) => entry.body)) {
    const route = ROUTES.find((candidate) => new RegExp(`^${candidate.replace(/{\w+}/g, '[^/]+')}$`).test(path));
    if (!validators.has(route)) validators.set(route, ajv.compile({ ...paths[route][method.toLowerCase()].requestBody.content['application/json'].schema, components }));
    const validate = validators.get(route);
    // The description calls this field an integer, though Discord's documentation and discord.js have it a string.
    validate(JSON.parse(JSON.stringify(body), (key, value) => (key === 'default_member_permissions' ? Number(value) : value)));
    expect(validate.errors, `${method} ${route}`).toBeNull();
  }
  expect([...validators.keys()].sort()).toEqual(ROUTES.toSorted());
  expect(validators.get(ROUTES[2])({ embeds: [{ title: 'x'.repeat(257) }] })).toBe(false);
  const withId = (length) => ({ components: [{ type: 1, components: [{ type: 2, style: 2, label: 'x', custom_id: 'x'.repeat(length) }] }] });
  expect([100, 101].map((length) => validators.get(ROUTES[2])(withId(length)))).toEqual([true, false]);
});

test("the manifest fits Slack's schema", async () => {
  const manifest = JSON.parse((await install().run('manifest')).stdout);
  const validate = new Ajv({ ...OPTIONS, validateSchema: false }).compile(sharedJson('data/chat/slack/manifest.schema.1.0.0.json'));
  validate(manifest);
  expect(validate.errors).toBeNull();
  expect(manifest.features.slash_commands.map(({ command }) => command)).toEqual(['/boucle', '/boucle-data', '/boucle-admin', '/top-topics', '/top-users', '/forum-trend', '/rescrape']);
  expect(validate({ ...manifest, display_information: { name: 'x'.repeat(36) } })).toBe(false);
});
