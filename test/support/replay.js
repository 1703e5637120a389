import { HOUR, MINUTE, team } from './team.js';

const POLL = 15 * MINUTE;

/** Stores the posts from before `start` as history, then the others a poll at a time. Gives the swings that each kind of alert queued. */
export async function replay(vi, posts, start, kinds) {
  vi.useFakeTimers({ now: start, toFake: ['Date'] });
  const { collect, ask, store, db } = team();
  collect(posts.filter(({ time }) => time < start));
  for (const kind of kinds) await ask(`alert ${kind}`);
  const alerts = await store.subscriptions();
  const polls = new Map();
  for (const post of posts.filter(({ time }) => time >= start)) {
    const at = (Math.floor(post.time / POLL) + 1) * POLL;
    polls.set(at, [...(polls.get(at) ?? []), post]);
  }
  for (const [at, batch] of [...polls, [posts.at(-1).time + 48 * HOUR, []]]) {
    vi.setSystemTime(at);
    collect(batch);
    for (const alert of alerts) await store.lookAt(alert, at);
  }
  vi.useRealTimers();
  const swingsOf = (key) => db.all('SELECT notice FROM outbox WHERE schedule = ? ORDER BY id', key).flatMap(({ notice }) => JSON.parse(notice).found.swings);
  return Object.fromEntries(alerts.map(({ key, plan }) => [plan.kind, swingsOf(key)]));
}
