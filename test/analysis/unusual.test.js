// False alarms and power on generated communities in which nothing happens. It prints each figure.
import { expect, test } from 'vitest';
import { isSpike, moodFall } from '../../src/analysis/unusual.ts';
import { seeded } from '../support/seeded.js';

const YEARS = 10;
const MOOD_YEARS = 4;
const WEEK = 168;

function dice(seed) {
  const random = seeded(seed);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  function poisson(mean) {
    if (mean > 50) return Math.round(mean + Math.sqrt(mean) * normal());
    let count = 0;
    for (let left = random(); left > Math.exp(-mean); left *= random()) count++;
    return count;
  }
  return { random, normal, poisson };
}

/** Posts come in conversations of 1.5 on average, by a daily and a weekly rhythm, and each day's level varies by 15%. */
function hourlyCounts(perDay, { random, normal, poisson }) {
  let level;
  return Array.from({ length: YEARS * 8760 + 8 * WEEK }, (_, hour) => {
    if (hour % 24 === 0) level = Math.exp(0.15 * normal()) * (hour % WEEK < 120 ? 1.1 : 0.75);
    let posts = poisson(((perDay / 24) * level * (1 + 0.7 * Math.sin((hour * Math.PI) / 12))) / 1.5);
    for (let open = posts; open > 0; open--) while (random() < 1 / 3) posts++;
    return posts;
  });
}

test.each([[20, 20], [200, 50], [2000, 400]])('at %i posts a day, spikes are rarely false, and %i more in an hour are mostly found', (perDay, added) => {
  const counts = hourlyCounts(perDay, dice(perDay));
  const hours = [...counts.keys()].slice(8 * WEEK);
  const fires = (hour, more) => counts[hour] + more >= 10 && isSpike(counts[hour] + more, [1, 2, 3, 4, 5, 6, 7, 8].map((weeks) => counts[hour - weeks * WEEK]));
  const figures = { perDay, falseAYear: hours.filter((hour) => fires(hour, 0)).length / YEARS, found: hours.slice(0, 5000).filter((hour) => fires(hour, added)).length / 5000 };
  console.info(figures);
  expect(figures.falseAYear).toBeLessThan(2);
  expect(figures.found).toBeGreaterThan(0.75);
});

test.each([[8, 0.4], [30, 0.25], [80, 0.2]])('with %i members a day, falls are rarely false, and one of %f is mostly found', (members, fall) => {
  const { normal, poisson } = dice(members);
  const clamp = (mood) => Math.min(Math.max(mood, 0), 1);
  // Members vary by 0.18 round their day's mood, and days by 0.02. Each day is looked at as it slides, every three hours.
  let day;
  const slices = Array.from({ length: (MOOD_YEARS * 365 + 29) * 8 }, (_, slice) => {
    if (slice % 8 === 0) day = 0.58 + 0.02 * normal();
    return Array.from({ length: poisson(members / 8) }, () => clamp(day + 0.18 * normal()));
  });
  const dayTo = slices.map((_, end) => [].concat(...slices.slice(Math.max(end - 7, 0), end + 1)));
  const ends = [...slices.keys()].slice(29 * 8);
  const fires = (end, by) => moodFall(dayTo[end].map((mood) => clamp(mood - by)), Array.from({ length: 28 }, (_, days) => dayTo[end - 8 * (days + 1)]));
  const alarms = ends.filter((end) => fires(end, 0)).filter((end, index, all) => !(end - all[index - 1] < 8));
  const figures = { members, falseAYear: alarms.length / MOOD_YEARS, found: ends.slice(0, 2000).filter((end) => fires(end, fall)).length / 2000 };
  console.info(figures);
  expect(figures.falseAYear).toBeLessThan(1);
  expect(figures.found).toBeGreaterThan(0.75);
});

test('a spike of last week does not hide this one, unlike an hour that is often busy', () => {
  expect(isSpike(15, [15, 0, 0, 1, 0, 0, 0, 0])).toBe(true);
  expect(isSpike(15, [15, 0, 12, 1, 0, 14, 0, 0])).toBe(false);
});
