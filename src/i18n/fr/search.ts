import type { englishSearch } from '../en/search.js';
import type { Formats } from '../format.js';
import { GRAINS, grammar } from './grammar.js';

const quoted = (text: string): string => `«\u00a0${text}\u00a0»`;

export function frenchSearch(format: Formats): ReturnType<typeof englishSearch> {
  const { count } = grammar(format);
  const shown = (which: string) => (rows: number) => (rows === 1 ? `Le plus ${which}\u00a0:` : `Les ${format.number(rows)} plus ${which}s\u00a0:`);
  return {
    title: (words) => `Recherche de ${quoted(words)}`,
    found: (words, { posts, authors, topics, extent }) =>
      `${quoted(words)} figure dans ${count(posts, 'message')}${authors ? ` de ${count(authors, 'membre')}` : ''}${topics ? `, dans ${count(topics, 'sujet')}` : ''}${extent ? ` (${format.days(extent)})` : ''}.`,
    none: (words, filtered) => `Aucun message ${filtered ? 'correspondant aux filtres ' : ''}ne contient ${quoted(words)}.`,
    outside: (words, posts) => `Aucun message de cette période ne contient ${quoted(words)}, mais il y en a ${format.number(posts)} en dehors.`,
    noWords: (words) => `${quoted(words)} ne contient aucun mot à chercher\u00a0: la ponctuation n’est pas indexée.`,
    shown: { newest: shown('récent'), oldest: shown('ancien'), best: shown('pertinent') },
    titles: 'Titres qui contiennent ces mots, toutes dates confondues',
    untitled: 'Message',
    row: (snippet, author, time) => [quoted(snippet), author, time === null ? null : format.day(time)].filter(Boolean).join(' · '),
    chartTitle: (words, grain) => `Mentions de ${quoted(words)}, par ${GRAINS[grain]}`,
    series: 'Messages',
    alt: (title, most, when) => `Courbe\u00a0: ${title}. Le pic est de ${count(most, 'message')} (${when}).`,
    behind: (posts) => `L’index de recherche a ${count(posts, 'message')} de retard\u00a0: des résultats peuvent manquer.`,
  };
}
