import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { permissionsIn } from '../../src/chat/discord/permissions.ts';
import { checkRoom } from '../../src/cli/doctor/warehouse.ts';
import { openDatabase } from '../../src/warehouse/database.ts';
import { addFollowed } from '../../src/warehouse/followed.ts';
import { sqliteSubscriptions } from '../../src/warehouse/subscriptions.ts';
import { chatting, DISCORD, SLACK } from '../support/chat.js';
import { hourlyPosts, startFakeDiscourse } from '../support/fake-discourse.js';
import { fakeMastodon } from '../support/fake-mastodon.js';
import { serve } from '../support/helpers.js';
import { spoilTable, warehouseOf } from '../support/operating.js';
import { discordEnv, install, slackEnv, sourceAt } from '../support/program.js';

const examine = ({ program, slack, discord }, env) => program.launch(['doctor'], { ...slackEnv(slack), ...discordEnv(discord), ...env }).ended;
const problemsIn = (stdout) => stdout.match(/^problem .*\n +Fix: .*/gm).map((lines) => lines.replace(/^problem +/, '').replace(/\n +/, ' '));

test('a healthy set-up passes, and nothing is posted or stored', async () => {
  const sources = { bakers: sourceAt(await startFakeDiscourse(hourlyPosts(10))), toots: { type: 'mastodon', url: (await fakeMastodon()).url, requests_per_second: 1000 } };
  const chat = await chatting({ sources, digests: [{ to: `slack:${SLACK.channel}` }, { to: `discord:${DISCORD.channel}` }] }, onTestFinished);
  const { code, stdout } = await examine(chat);
  for (const subject of ['Config', 'Warehouse', 'Fonts', 'Slack', 'Discord', `slack:${SLACK.channel} (digest)`, 'Source bakers', 'Source toots']) expect(stdout).toContain(`ok       ${subject}: `);
  expect(stdout).toContain('the bot lacks Read Message History');
  expect(code).toBe(0);
  expect(chat.slack.log.map(({ path }) => path)).toEqual(['/api/apps.connections.open', '/api/auth.test', '/api/conversations.info']);
  expect(new Set(chat.discord.log.map(({ method }) => method))).toEqual(new Set(['GET']));
  expect(existsSync(dirname(warehouseOf(chat.program)))).toBe(false);
});

test('each fault is named with its fix, and a source followed from chat stays off private addresses', async () => {
  const [gone, inside] = [await serve(() => undefined), await serve(() => undefined)];
  const digests = [{ to: `slack:${SLACK.uninvited}` }, { to: `discord:${DISCORD.channel}` }];
  const chat = await chatting({ sources: { gone: sourceAt(gone, { type: 'discourse' }) }, digests }, onTestFinished, { slackOptions: { scopes: ['commands', 'chat:write', 'files:read', 'users:read', 'channels:read'] } });
  chat.discord.channel.permission_overwrites.push({ id: DISCORD.server, type: 0, allow: '0', deny: String(1 << 15) });
  const file = warehouseOf(chat.program);
  const db = openDatabase(file);
  addFollowed(db, { name: 'inside', keys: { url: inside.url }, origin: 'chat' });
  for (const to of ['discord:42', 'console']) await sqliteSubscriptions(db).subscribe(to, { kind: 'report', line: 'status', cron: '0 9 * * *' }, 0);
  db.close();
  const before = readFileSync(file);

  const { code, stdout } = await examine(chat);
  const expected = [
    /^Slack: the token lacks files:write Fix: Add files:write/,
    /^slack:C0000000002 \(digest\): the bot is not in the channel Fix: Type \/invite/,
    /^discord:\d+ \(digest\): the bot lacks Attach Files Fix/,
    /^discord:42 \(subscription 1\): there is no such channel/,
    /^console \(subscription 2\): .*the console is off/,
    /^Source gone: .*404.*Fix: "boucle check gone"/,
    /^Source inside: .*private.*Fix: Unfollow inside/,
  ];
  expect(problemsIn(stdout)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  expect([code, inside.requests]).toEqual([1, []]);
  expect([readFileSync(file).equals(before), readdirSync(dirname(file))]).toEqual([true, ['boucle.db']]);
});

test('refused tokens and a damaged warehouse are found', async () => {
  const chat = await chatting({}, onTestFinished);
  openDatabase(warehouseOf(chat.program)).close();
  spoilTable(warehouseOf(chat.program), 'posts');
  const { code, stdout } = await examine(chat, { SLACK_BOT_TOKEN: 'xoxb-old', SLACK_APP_TOKEN: 'xapp-old', DISCORD_TOKEN: 'old' });
  expect(problemsIn(stdout)).toEqual(['restore a backup', 'refused SLACK_APP_TOKEN', 'refused SLACK_BOT_TOKEN', 'refused DISCORD_TOKEN'].map((text) => expect.stringContaining(text)));
  expect(code).toBe(1);
});

test('a bad config is a finding', async () => {
  expect(await install('langauge: fr\n').run('doctor')).toMatchObject({ code: 1, stdout: expect.stringMatching(/^problem +Config: boucle\.yaml, line 1.*"language"/) });
});

test('little room is a warning, and next to none a problem', () => {
  expect([[10e6, 0], [500e6, 0], [2e9, 3e9], [2e9, 1e9]].map((sizes) => checkRoom(...sizes).level)).toEqual(['problem', 'warning', 'warning', 'ok']);
});

test("Discord's overwrites apply for everyone, then for roles, then for the member", () => {
  const [view, send] = [1024n, 2048n];
  const guild = { id: 'g', owner_id: 'o', roles: [{ id: 'g', permissions: String(view) }, { id: 'a', permissions: String(send) }, { id: 'b', permissions: '0' }, { id: 'admin', permissions: '8' }] };
  const deny = (id) => ({ id, allow: '0', deny: String(send) });
  const allow = (id) => ({ id, allow: String(send), deny: '0' });
  const maySend = (roles, ...overwrites) => Boolean(permissionsIn(guild, { id: 'me', roles }, overwrites) & send);
  expect([maySend([]), maySend(['a'], deny('g')), maySend(['a'], deny('me'), allow('a'))]).toEqual([false, false, false]);
  expect([maySend(['a'], deny('b')), maySend(['a', 'b'], allow('b'), deny('a'), deny('g')), maySend(['admin'], deny('me'))]).toEqual([true, true, true]);
});
