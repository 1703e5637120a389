import { seeded } from '../test/support/seeded.js';

const SYLLABLES = [...'bcdfglmnprstv'].flatMap((consonant) => ['a', 'e', 'i', 'o', 'u', 'ou', 'an'].map((vowel) => consonant + vowel));
const GRAMMAR = ['le', 'la', 'de', 'un', 'et', 'pour', 'avec', 'sur', 'mon', 'est'];
const TEMPLATES = ['Votre avis sur # ?', 'Quel est le meilleur # ?', '[ALERTE] #', 'Je suis # posez vos questions'];
const VOCABULARY = 200_000;
const THEMES = 3000;
const WORDS_PER_THEME = 150;

/** Generated titles: made-up words whose frequencies follow Zipf's law, in themes. A fifth are reposts, mostly altered, and a tenth fill a template. */
export function generateTitles(count, seed = 1) {
  const random = seeded(seed);
  const below = (size) => Math.floor(random() * size);
  const pick = (items) => items[below(items.length)];
  const zipf = (size) => Math.floor((size + 1) ** random()) - 1;
  const words = Array.from({ length: VOCABULARY }, () => Array.from({ length: 2 + below(3) }, () => pick(SYLLABLES)).join(''));

  function phrase(length) {
    const theme = zipf(THEMES);
    const word = () => words[random() < 0.5 ? zipf(VOCABULARY) : (500 + theme * 61 + zipf(WORDS_PER_THEME)) % VOCABULARY];
    return Array.from({ length }, () => (random() < 0.5 ? `${pick(GRAMMAR)} ${word()}` : word())).join(' ');
  }
  const alterations = [
    (title) => title,
    (title) => `${title.toUpperCase()} !!`,
    (title) => `[PHOTO] ${title} 😂`,
    (title, at = below(title.length)) => title.slice(0, at) + title.slice(at + 1),
    (title) => `${title} ${phrase(1)}`,
  ];

  const titles = [];
  while (titles.length < count) {
    const kind = random();
    if (kind < 0.2 && titles.length) titles.push(pick(alterations)(pick(titles)));
    else titles.push(kind < 0.3 ? pick(TEMPLATES).replace('#', phrase(1 + below(2))) : phrase(2 + below(6)));
  }
  return titles;
}
