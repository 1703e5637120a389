import { chatting } from './chat.js';
import { startFakeDiscourse } from './fake-discourse.js';
import { sourceAt } from './program.js';
import { venuesOf } from './venues.js';

export const NASTY = '=SUM(A1) <!channel> <@U0000000001> @everyone <script>alert(1)</script> [x](https://example.org)\u0007 *b*';
/** Too long for the id of a button on Discord, and with what Slack writes as entities. */
export const LONG_FORUM = `Q&A <100%> ${'sourdough '.repeat(12)}corner`;
/** Holds five posts: three of ann, and one each of bob and zoé. */
export const PERIOD = '2024-05-01..2024-05-03';

const POSTS = [
  ['2024-04-20', 'ann', 1],
  ['2024-05-01', 'ann', 1],
  ['2024-05-01', 'bob', 1],
  ['2024-05-03', 'ann', 1],
  ['2024-05-03', 'ann', 2],
  ['2024-05-03', 'zoé', 2],
  ['2024-06-01', 'bob', 3],
].map(([day, by, topic], index) => ({ id: index + 1, at: `${day}T12:00:00Z`, by, topic }));
const TOPICS = { 1: { title: 'Rye bread' }, 2: { title: 'Crème brûlée 🎉', category_id: 2 }, 3: { title: NASTY, category_id: 3 } };
const CATEGORIES = [{ id: 1, name: 'General' }, { id: 2, name: 'Café' }, { id: 3, name: LONG_FORUM }];

/** The built program, following a small made-up forum and connected to all three venues. */
export async function startBakers(config, cleanUp, options) {
  const forum = await startFakeDiscourse([...POSTS], { topics: TOPICS, categories: CATEGORIES, cleanUp });
  const chat = await chatting({ sources: { bakers: sourceAt(forum) }, console: { port: 0 }, commands_per_minute: 1000, ...config }, cleanUp, options);
  let bot = await chat.start();
  await bot.logged(/7 new posts/);
  return {
    ...chat,
    forum,
    venues: venuesOf(chat, () => bot),
    bot: () => bot,
    /** Gives how the first run ended. */
    async restart() {
      const ending = await bot.kill();
      bot = await chat.start();
      return ending;
    },
  };
}
