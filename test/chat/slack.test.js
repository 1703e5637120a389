// What only Slack has. The rest is in contract.test.js.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { PERIOD, startBakers } from '../support/bakers.js';
import { SLACK } from '../support/chat.js';
import { cleanUps, until } from '../support/helpers.js';

const ORGANISATION = 'E0000000001';
const COLLEAGUE = { user: 'U0000000003', place: 'T0000000002' };
const OUTSIDER = { user: 'U0000000004', place: 'T0000000099' };

const cleanUp = cleanUps();
let slack, bot, venue, program;
const ask = async (line, who) => (await venue.ask(line, {}, who))[0];
const press = async (button, who) => (await venue.press(button, who))[0];
beforeAll(async () => {
  const users = { [SLACK.admin]: { is_admin: true }, [SLACK.member]: {}, [COLLEAGUE.user]: { enterprise_user: { enterprise_id: ORGANISATION } } };
  const team = await startBakers({}, cleanUp, { slackOptions: { users, enterprise: ORGANISATION } });
  [slack, bot, venue, program] = [team.slack, team.bot(), team.venues.Slack, team.program];
});
afterAll(() => cleanUp.run());

test('Slack is told to find no mention or link by itself, and a chart has its alt text', async () => {
  const { raw, files } = await ask('/top-topics 2024-06');
  expect(raw.blocks.filter((block) => block.type === 'section').map(({ text }) => text.verbatim)).toEqual([true]);
  expect(JSON.stringify(raw.blocks)).not.toContain('\\u0007');
  expect(files[0].alt).toContain('Bar chart');
});

test('outside its channels, the bot answers commands and buttons in text, and says how to fix that', async () => {
  const uninvited = { channel_id: SLACK.uninvited };
  const reply = await ask(`/top-users ${PERIOD}`, uninvited);
  expect(reply.text).toMatch(/\/invite @Boucle[^]*1\. ann — 3 posts/);
  expect((await press(reply.buttons.at(-1), uninvited)).text).toMatch(/\/invite @Boucle[^]*Rye bread/);
});

test('an alert in a channel that the bot is not in warns that nothing will arrive', async () => {
  expect((await ask('/boucle alert keyword rye', { admin: true, channel_id: SLACK.uninvited })).text).toMatch(/nothing will arrive yet.*\/invite @Boucle/);
});

test('where only pictures may be uploaded, the chart still is', async () => {
  slack.replyOnce('files.completeUploadExternal', { body: { ok: false, error: 'file_uploads_except_images_disabled' } });
  expect((await ask(`/top-users ${PERIOD}`)).files.map((file) => file.name)).toEqual(['top-users.png']);
});

test('a press that comes with no response_url is answered through the Web API', async () => {
  const [help] = (await ask('/top-users nonsense')).buttons;
  expect(await press(help, { response_url: undefined })).toMatchObject({ private: true, raw: { via: 'chat.postEphemeral', user: SLACK.member } });
});

test('in a shared channel, buttons work for the organisation, and not for its guests from another', async () => {
  const button = (await ask(`/top-topics ${PERIOD}`)).buttons.at(-1);
  expect((await press(button, COLLEAGUE)).text).toContain('1. ann — 3 posts');
  expect(await press(button, OUTSIDER)).toMatchObject({ text: expect.stringContaining('answers only its own team'), private: true, files: [] });
});

test('a command runs under any of the three groups', async () => {
  for (const group of ['/boucle', '/boucle-data', '/boucle-admin']) expect((await ask(`${group} status`)).text).toContain('No collection is failing');
});

test('curly quotes and entities are read as typed', async () => {
  expect((await ask('/top-users all forum:“a &amp; b”')).text).toContain('Unknown forum "a &amp; b"');
});

test('the manifest turns buttons on, and asks for no scope that an installed app lacks', async () => {
  const { settings, oauth_config: oauth } = JSON.parse((await program.run('manifest')).stdout);
  expect(settings).toMatchObject({ socket_mode_enabled: true, interactivity: { is_enabled: true } });
  expect(oauth.scopes.bot).toEqual(['commands', 'chat:write', 'files:write', 'files:read', 'users:read', 'channels:read', 'groups:read']);
});

test('a cut socket is made again, even if the first try is refused', async () => {
  const connections = () => bot.stderr.match(/Slack is connected/g).length;
  const before = connections();
  slack.replyOnce('apps.connections.open', { status: 503 });
  slack.dropSockets();
  await until(() => connections() > before);
  expect((await ask('/boucle status')).text).toContain('No collection is failing');
});

test("Slack's routine request for a new socket is followed", async () => {
  const before = bot.stderr.length;
  const opened = () => slack.log.filter((entry) => entry.frame?.type === 'hello').length;
  const sockets = opened();
  slack.send({ type: 'disconnect', reason: 'refresh_requested' });
  await until(() => opened() > sockets);
  expect((await ask('/boucle help')).raw.via).toBe('response_url');
  expect(bot.stderr.slice(before)).not.toMatch(/warning|error/);
});
