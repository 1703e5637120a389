// What every adapter owes its users: the built program, with the real SDKs, against loopback stand-ins.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { COMMANDS } from '../../commands/index.ts';
import { groupOf } from '../../src/model/command.ts';
import { LONG_FORUM, NASTY, PERIOD, startBakers } from '../support/bakers.js';
import { DISCORD, discordText, SLACK, slackText } from '../support/chat.js';
import { cleanUps, isPng, readCsv, until } from '../support/helpers.js';

const VENUES = ['Slack', 'Discord', 'console'];
/** The console has one user, who is at the machine. */
const PLATFORMS = ['Slack', 'Discord'];
const ADMIN = { admin: true };
const LISTED_ADMIN = { Slack: 'U0000000077', Discord: '100000000000000077' };
const OTHER_PLACE = { Slack: 'T0000000099', Discord: '100000000000000099' };
const THIRD_PLACE = { Slack: 'T0000000098', Discord: '100000000000000098' };
const WORDS = { user: { name: 'ann' }, topic: { text: 'rye bread' }, search: { text: 'post' }, loop: { text: 'rye bread' }, breakdown: { by: 'forum' }, windows: { size: '1d' } };

const csvOf = ({ files }) => readCsv(files.find(({ name }) => name.endsWith('.csv')).data);
const labelled = ({ buttons }, wanted) => buttons.find(({ label }) => label === wanted);

/** What a venue would read as a mention, a link or formatting, in text that holds NASTY. */
const LIVE_MARKUP = {
  Slack: /<[!@]|<script|(?<!\u200b)\*b/,
  Discord: /@everyone|(?<!\\)<[@!]|\[x\]\(|(?<!\\)\*b|https:\/\/example/,
};

/** A bot for the tests of one `describe`. */
function running(config) {
  const cleanUp = cleanUps();
  const team = {};
  beforeAll(async () => void Object.assign(team, await startBakers(config, cleanUp)));
  afterAll(() => cleanUp.run());
  return team;
}

/** Asks and presses in one venue, for the first reply. */
function using(team, name) {
  return {
    ask: async (...args) => (await team.venues[name].ask(...args))[0],
    press: async (...args) => (await team.venues[name].press(...args))[0],
    askAll: (...args) => team.venues[name].ask(...args),
    arrival: (pattern) => until(async () => (await team.venues[name].delivered()).find(({ text }) => pattern.test(text))),
  };
}

describe('without "allow:"', () => {
  const team = running({ admins: [`slack:${LISTED_ADMIN.Slack}`, `discord:${LISTED_ADMIN.Discord}`] });
  const addPost = (fields) => team.forum.posts.push({ id: team.forum.posts.length + 1, at: '2024-07-01T12:00:00Z', by: 'cyd', topic: 1, ...fields });

  describe.each(VENUES)('%s', (name) => {
    const { ask, askAll, press, arrival } = using(team, name);

    test('a report is one public message: the finding, linked rows, a PNG and a CSV', async () => {
      const { url } = team.forum;
      const [reply, ...others] = await askAll('/boucle top-topics', { period: PERIOD });
      expect([reply.private, others]).toEqual([false, []]);
      expect(reply.text).toContain('“Rye bread” leads with 3 posts (60% of all). 3 members in 2 topics wrote 5 posts, against none in the period before.');
      expect(reply.text).toContain(`${url}/t/topic-1/1`);
      expect(reply.files.map((file) => file.name)).toEqual(['top-topics.png', 'top-topics.csv']);
      expect(isPng(reply.files[0].data)).toBe(true);
      expect(csvOf(reply)).toEqual([['topic', 'posts', 'url'], ['Rye bread', '3', `${url}/t/topic-1/1`], ['Crème brûlée 🎉', '2', `${url}/t/topic-2/2`]]);
    });

    test('/top-users and /forum-trend stand alone', async () => {
      expect(csvOf(await ask('/top-users', { period: PERIOD }))).toEqual([['user', 'posts'], ['ann', '3'], ['bob', '1'], ['zoé', '1']]);
      expect(csvOf(await ask('/forum-trend', { period: PERIOD }))).toEqual([['period', 'General', 'Café'], ['2024-05-01', '2', '0'], ['2024-05-02', '0', '0'], ['2024-05-03', '1', '2']]);
    });

    test.each(COMMANDS.filter(({ options }) => options.period?.type === 'period').map((command) => [command.name, command]))('%s answers, with a button for another period', async (_, command) => {
      const reply = await ask(`/${groupOf(command)} ${command.name}`, { period: PERIOD, ...WORDS[command.name] }, ADMIN);
      expect(reply.text).not.toMatch(/That did not work|Something went wrong|could not be uploaded|refused the files/);
      expect(reply.buttons.map(({ label }) => label).filter((label) => /^(30 days|12 months|All time)$/.test(label))).not.toEqual([]);
    });

    test('a typo gets a suggestion, and a button for help', async () => {
      const reply = await ask('/top-users', { forum: 'Genral' });
      expect(reply.text).toContain('Unknown forum "Genral". Did you mean "General"?');
      expect((await press(labelled(reply, 'help'))).text).toContain('Who posts the most');
    });

    test('help names every command, only to who asked', async () => {
      const reply = await ask('/boucle help');
      expect(reply.private).toBe(true);
      expect(COMMANDS.map((command) => command.name).filter((command) => !new RegExp(`^(• )?${command}[: ]`, 'm').test(reply.text))).toEqual([]);
    });

    test('a button gives the next report over the same period and filter, in a message of its own', async () => {
      const first = await ask('/top-topics', { period: PERIOD, forum: 'cafe' });
      const before = JSON.stringify(first.raw);
      const next = await press(labelled(first, 'top-users'));
      expect([next.private, csvOf(next)]).toEqual([false, [['user', 'posts'], ['ann', '1'], ['zoé', '1']]]);
      expect(JSON.stringify(first.raw)).toBe(before);
    });

    test("scraped and typed text stays text, and is no spreadsheet's formula", async () => {
      const scraped = await ask('/top-topics', { period: '2024-06' });
      expect(csvOf(scraped)[1][0]).toMatch(/^'=SUM\(A1\) <!channel>/);
      for (const { text } of [scraped, await ask('/boucle search', { text: NASTY }), await ask('/top-users', { user: NASTY })]) {
        expect(text).toMatch(/SUM\(A1\).*channel/);
        // The console's page puts text in text nodes, which its test in a browser holds it to.
        if (name === 'console') expect(text).toContain('<!channel> <@U0000000001> @everyone');
        else expect(text.replace(/`.*`/g, (code) => (name === 'Discord' ? '' : code))).not.toMatch(LIVE_MARKUP[name]);
      }
    });

    test("an admin's rescrape reports its start, then its result", async () => {
      addPost();
      const replies = await askAll('/rescrape', {}, { admin: true, replies: 2 });
      expect(replies.map(({ text }) => text)).toEqual([expect.stringContaining('Started collecting bakers.'), expect.stringContaining('Finished with 1 new post.')]);
    });

    test('an alert fires in the channel where it was typed', async () => {
      const word = `burnt${name.toLowerCase()}`;
      const confirmation = await ask('/boucle-admin alert', { watch: `keyword ${word}` }, { admin: true, second: true });
      expect(confirmation.text).toMatch(name === 'console' ? /console/ : /this channel/);
      expect(confirmation.text).not.toContain('nothing will arrive');
      addPost({ at: new Date().toISOString(), cooked: `<p>All ${word} [x](y) @everyone</p>` });
      await askAll('/rescrape', {}, { admin: true, replies: 2 });
      expect((await arrival(/1 new post mentions/)).text).toContain(`All ${word}`);
    });

    test('a digest arrives in the channel where it was subscribed to, and its buttons work', async () => {
      const confirmation = await ask('/boucle-admin subscribe', { when: 'cron:"*/3 * * * * *"', period: PERIOD }, { admin: true, second: true });
      const digest = await arrival(/^\W*Digest/m);
      const listed = csvOf(await press(labelled(confirmation, 'subscriptions'), ADMIN));
      const [id, , , channel] = listed.findLast((row) => row[1] === 'report');
      await ask('/boucle-admin unsubscribe', { id }, ADMIN);
      expect(channel).toBe(team.venues[name].secondChannel);
      expect(csvOf(await press(labelled(digest, 'overview')))[1].slice(0, 2)).toEqual(['posts', '5']);
      expect((await press(labelled(digest, 'All time'), ADMIN)).files.map((file) => file.name)).toContain('posts.csv');
    });
  });

  // Discord cannot send a command that has subcommands without one.
  test.each(['Slack', 'console'])('a bare /boucle gives the overview on %s', async (name) => {
    expect((await using(team, name).ask('/boucle')).text).toMatch(/^\W*Overview/);
  });

  describe.each(PLATFORMS)('%s', (name) => {
    const { ask, askAll, press } = using(team, name);

    test("a member's rescrape is refused in private, and fetches nothing", async () => {
      team.forum.requests.length = 0;
      expect(await ask('/rescrape')).toMatchObject({ text: expect.stringContaining('Only admins can run rescrape'), private: true });
      expect(team.forum.requests).toEqual([]);
    });

    test("a button of an admin's report is for admins, whoever asked for the message", async () => {
      const button = labelled(await ask('/boucle-admin digest', { period: PERIOD }, ADMIN), 'All time');
      expect(await press(button)).toMatchObject({ text: expect.stringContaining('Only admins can run digest'), private: true, files: [] });
      expect((await press(button, { user: LISTED_ADMIN[name] })).files.map((file) => file.name)).toContain('posts.csv');
    });

    test('all that forget says is for who asked', async () => {
      addPost({ by: `leaver${name}` });
      await askAll('/rescrape', {}, { admin: true, replies: 2 });
      const replies = await askAll('/boucle-admin forget', { user: `leaver${name}` }, { admin: true, replies: 2 });
      expect(replies.map((reply) => reply.private)).toEqual([true, true]);
      expect(replies[1].text).toContain(`leaver${name}`);
    });

    test('a second rescrape joins the run under way', async () => {
      const gate = {};
      const opened = new Promise((resolve) => (gate.open = resolve));
      team.forum.intercept = () => opened;
      team.forum.requests.length = 0;
      const finished = () => [...team.slack.messages.map(slackText), ...team.discord.messages.map(discordText)].filter((said) => said.includes('Finished with 0 new posts')).length;
      const before = finished();
      await ask('/rescrape', {}, ADMIN);
      const second = await ask('/rescrape', {}, ADMIN);
      gate.open();
      expect(second.text).toContain('Joined the run already under way for bakers.');
      await until(() => finished() === before + 2);
      expect(team.forum.requests).toEqual(['/posts.json']);
    });

    test('a place that added the bot later reads its reports, but its admins cannot change or erase anything', async () => {
      const stranger = { admin: true, place: OTHER_PLACE[name] };
      if (name === 'Discord') team.discord.join(stranger.place);
      expect(await ask('/boucle-admin forget', { user: 'ann' }, stranger)).toMatchObject({ text: expect.stringContaining('only where Boucle was installed first'), private: true });
      expect(csvOf(await ask('/top-users', { period: PERIOD }, stranger))[1]).toEqual(['ann', '3']);
      expect((await ask('/boucle-admin subscriptions', {}, { place: stranger.place, user: LISTED_ADMIN[name] })).text).toMatch(/^\W*Subscriptions/);
    });
  });

  describe('after a restart', () => {
    const before = {};
    let ending;
    beforeAll(async () => {
      for (const name of VENUES) {
        const { ask } = using(team, name);
        before[name] = { short: await ask('/top-topics', { period: PERIOD }), long: await ask('/top-users', { period: '2024-06', forum: LONG_FORUM }) };
      }
      ending = await team.restart();
    });

    test('SIGTERM has stopped the bot cleanly, and no token was logged', () => {
      expect(ending.code).toBe(0);
      expect(ending.stdout + ending.stderr).not.toMatch(/error:|did not reach|xoxb-|xapp-|fake-token/);
    });

    test.each(VENUES)('buttons still work on %s, however long their filters', async (name) => {
      const { press } = using(team, name);
      expect(csvOf(await press(labelled(before[name].short, 'top-users')))[1]).toEqual(['ann', '3']);
      expect(csvOf(await press(labelled(before[name].long, 'All time')))).toEqual([['user', 'posts'], ['bob', '1']]);
    });
  });
});

describe('with "allow:" and three commands a minute', () => {
  const team = running({
    allow: [`slack:${SLACK.team}`, `discord:${DISCORD.server}`, `slack:${THIRD_PLACE.Slack}`, `discord:${THIRD_PLACE.Discord}`],
    admins: [`slack:${LISTED_ADMIN.Slack}`, `discord:${LISTED_ADMIN.Discord}`],
    commands_per_minute: 3,
  });

  describe.each(PLATFORMS)('%s', (name) => {
    const { ask, press } = using(team, name);
    const member = (number) => ({ user: name === 'Slack' ? `U000000010${number}` : `10000000000000010${number}` });

    test('another place gets nothing by a command or a button, even for a listed admin, and is told whom to ask', async () => {
      const stranger = { place: OTHER_PLACE[name], user: LISTED_ADMIN[name], admin: true };
      const place = `${name.toLowerCase()}:${stranger.place}`;
      const [button] = (await ask('/top-users', { period: PERIOD }, member(1))).buttons;
      const refused = { text: expect.stringContaining(`can add ${place} under "allow:"`), private: true, files: [], buttons: [] };
      expect([await ask('/top-users', { period: PERIOD }, stranger), await ask('/rescrape', {}, stranger), await press(button, stranger)]).toMatchObject([refused, refused, refused]);
      await team.bot().logged(new RegExp(`Someone in ${place} was refused`));
    });

    test('the admins of every listed place are admins', async () => {
      expect((await ask('/boucle-admin alert', { watch: 'keyword rye' }, { admin: true, place: THIRD_PLACE[name] })).text).toContain('keyword “rye”');
    });

    test('commands and presses count together, the fourth is politely put off, and other members are not', async () => {
      const button = labelled(await ask('/boucle help', {}, member(2)), 'help forum-trend');
      expect([await press(button, member(2)), await press(button, member(2))].map(({ text }) => text.includes('Posts per forum'))).toEqual([true, true]);
      const putOff = { text: expect.stringMatching(/3 commands a minute from each person\. Please try again in \d+ seconds?\./), private: true };
      expect([await ask('/boucle status', {}, member(2)), await press(button, member(2))]).toMatchObject([putOff, putOff]);
      expect((await ask('/boucle status', {}, member(3))).text).toContain('No collection is failing');
    });
  });

  test('a direct message is in its workspace on Slack, and in no server on Discord', async () => {
    expect((await using(team, 'Slack').ask('/boucle status', {}, { channel_id: 'D0000000001' })).text).toContain('No collection is failing');
    expect((await using(team, 'Discord').ask('/boucle status', {}, { place: null })).text).toContain('does not answer this in a direct message');
  });

  test('Discord suggests no stored name to another server', async () => {
    const suggested = async (guild) => {
      const state = team.discord.interact('top-users', [{ name: 'source', type: 3, value: '', focused: true }], { type: 4, guild });
      return (await until(() => state.callback)).data.choices.map(({ value }) => value);
    };
    expect([await suggested(DISCORD.server), await suggested(OTHER_PLACE.Discord)]).toEqual([['bakers'], []]);
  });

  test('neither holds back the console', async () => {
    for (let count = 0; count < 5; count++) expect((await using(team, 'console').ask('/boucle status')).text).toContain('No collection is failing');
  });
});
