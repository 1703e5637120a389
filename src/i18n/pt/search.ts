import type { englishSearch } from '../en/search.js';
import type { Formats } from '../format.js';
import { GRAINS, grammar } from './grammar.js';

export function portugueseSearch(format: Formats): ReturnType<typeof englishSearch> {
  const { count, posts: messages } = grammar(format);
  const shown = (which: string) => (rows: number) => (rows === 1 ? `A mais ${which}:` : `As ${format.number(rows)} mais ${which}s:`);
  return {
    title: (words) => `Busca por “${words}”`,
    found: (words, { posts, authors, topics, extent }) =>
      `“${words}” aparece em ${messages(posts)}${authors ? ` de ${count(authors, 'membro')}` : ''}${topics ? `, em ${count(topics, 'tópico')}` : ''}${extent ? ` (${format.days(extent)})` : ''}.`,
    none: (words, filtered) => `Nenhuma mensagem ${filtered ? 'com esses filtros ' : ''}contém “${words}”.`,
    outside: (words, posts) => `Nenhuma mensagem deste período contém “${words}”, mas há ${format.number(posts)} fora dele.`,
    noWords: (words) => `“${words}” não tem nenhuma palavra para buscar: a pontuação não é indexada.`,
    shown: { newest: shown('recente'), oldest: shown('antiga'), best: shown('relevante') },
    titles: 'Títulos com essas palavras, de qualquer data',
    untitled: 'Mensagem',
    row: (snippet, author, time) => [`“${snippet}”`, author, time === null ? null : format.day(time)].filter(Boolean).join(' · '),
    chartTitle: (words, grain) => `Menções a “${words}”, por ${GRAINS[grain]}`,
    series: 'Mensagens',
    alt: (title, most, when) => `Gráfico de linhas: ${title}. O pico é de ${messages(most)} (${when}).`,
    behind: (posts) => `O índice de busca tem ${messages(posts)} em atraso, então podem faltar resultados.`,
  };
}
