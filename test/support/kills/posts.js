const HOUR = 3_600_000;
const END = Date.parse('2024-03-01T00:00:00Z');
const THINGS = ['sourdough starter', 'rye flour', 'oven stone', 'proofing basket', 'dutch oven', 'brioche dough', 'baguette crust', 'stand mixer', 'pizza peel', 'spelt loaf'];
const TROUBLES = ['smells sour', 'cracked overnight', 'sticks badly', 'grows mould', 'costs too much', 'arrived broken'];
const FRAMES = [(words) => `My ${words}`, (words) => `Help, ${words}!`, (words) => `[SOLVED] ${words}`, (words) => `${words} in winter`];
const VERDICTS = ['I love it, the result is wonderful', 'This is awful and I hate it', 'It went in for an hour', 'Thank you, that works very well', 'Le résultat est vraiment très décevant'];

/** A generated forum's posts, oldest first, over several months. Titles repeat in other words, which makes loops and subjects. */
export function generatePosts(count, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const topics = [];
  let time = END - count * Math.ceil(3000 / count) * HOUR;
  return Array.from({ length: count }, (_, index) => {
    if (topics.length === 0 || random() < 0.2) topics.push({ id: topics.length + 1, title: pick(FRAMES)(`${pick(THINGS)} ${pick(TROUBLES)}`), forum: pick(['Loaves', 'Ovens']) });
    const topic = pick(topics.slice(-12));
    // One post in ten shares its time with the one before.
    if (random() > 0.1) time += Math.ceil(3000 / count) * HOUR;
    return { id: index + 1, time, author: `baker${Math.floor(random() ** 2 * 40)}`, topic, text: `${pick(VERDICTS)} with the ${pick(THINGS)}.` };
  });
}

export function shuffled(items, random) {
  return items.map((item) => [random(), item]).sort(([a], [b]) => a - b).map(([, item]) => item);
}
