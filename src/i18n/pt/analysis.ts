import type { Mood } from '../../model/findings.js';
import type { englishAnalysis } from '../en/analysis.js';
import type { Formats } from '../format.js';
import { languageName, LANGUAGES_LISTED } from '../lists.js';
import { wholeShares } from '../shares.js';
import { agree, capital, grammar, GRAINS, OF_THAT } from './grammar.js';

const SIDES = { positive: 'positiva', negative: 'negativa' };

export function portugueseAnalysis(format: Formats): ReturnType<typeof englishAnalysis> {
  const { count, posts, topics, days, within, during } = grammar(format);
  const members = (value: number): string => count(value, 'membro');
  const apart = (length: number): string => (length < 1 ? 'menos de um dia' : count(Math.round(length), 'dia'));
  const expected = (value: number): string => (value === 0 ? 'nenhuma' : value < 0.1 ? 'quase nenhuma' : format.fixed(value, value < 10 ? 1 : 0));
  const average = (mood: Mood): string => format.fixed(mood.total / mood.posts, 2);

  return {
    topics,

    behind: {
      scores: (value) => `${posts(value)} ainda ${agree(value, 'aguarda nota e fica', 'aguardam nota e ficam')} fora da análise de sentimento.`,
      languages: (value) => `O idioma de ${posts(value)} ainda não é conhecido, por isso os números podem estar abaixo do real.`,
      groups: (value) => `${topics(value)} ainda ${agree(value, 'aguarda', 'aguardam')} agrupamento, por isso os loops e os temas podem estar incompletos.`,
    },

    groups: {
      noTopics: (span, filtered) => `Nenhum tópico${filtered ? ' correspondente' : ''} foi aberto${during(span)}.`,
      ungrouped: 'Não há loops nem temas para mostrar aqui.',
      timelineKey: 'Cada ponto é um tópico. Pontos sobrepostos ficam mais escuros.',
      timelineAlt: (title, rows) => `Linha do tempo: ${title}. ${rows.join('; ')}.`,
      between: (value, span) => `${topics(value)}, ${days(span)}`,
    },

    loops: {
      title: 'Loops',
      chartTitle: 'Os loops e cada vez que voltaram',
      lead: (name, value, tied, all) =>
        `“${name}” ${all === 1 ? 'é o único loop que sempre volta' : `${tied ? 'divide a liderança entre' : 'lidera'} os ${count(all, 'loop')} que sempre voltam`}, com ${topics(value)}.`,
      share: (looping, all) =>
        `Os loops são ${format.percent(looping / all)} dos tópicos novos: ${format.number(looping)} de ${format.number(all)} ${agree(looping, 'diz', 'dizem')} o mesmo que outro tópico.`,
      none: 'Nenhum loop tem três tópicos em dois dias ou mais.',
      longer: (span, value) => `${capital(within(span))}, ${count(value, 'loop tem', 'loops têm')} três tópicos ou mais.`,
      row: (value, authors, length, last) => `${topics(value)} de ${members(authors)}, em geral com ${apart(length)} de intervalo, o último em ${format.day(last)}`,
      backAgain: 'De volta',
      returned: (value, since) => `${count(value, 'tópico novo')}, primeira aparição em ${format.day(since)}`,
    },

    loop: {
      title: (text) => `Já perguntaram? “${text}”`,
      chartTitle: 'Cada vez que apareceu',
      found(name, value, span, same) {
        const times = value === 1 ? 'uma vez' : `${value === 2 ? 'duas' : format.number(value)} vezes`;
        const [first, last] = span ? [format.day(span.start), format.day(span.end - 1)] : [];
        const when = !span ? '' : first === last ? `, em ${first}` : `, a primeira em ${first} e a última em ${last}`;
        return same ? `Sim, ${times}${when}: “${name}”.` : `O loop mais próximo é “${name}”. Ele apareceu ${times}${when}.`;
      },
      outside: (name, value, span) => `Não${during(span)}, mas “${name}” tem ${topics(value)} em outras datas.`,
      inAll: (value) => `Desde o início, ele tem ${topics(value)}.`,
      no: (searched, related) => `Não: em ${topics(searched)}, nenhum diz o mesmo${related ? ', mas estes são parecidos' : ''}.`,
      vague: 'Isso é vago demais para comparar. Diga do que se trata.',
      nothingToSearch: (filtered) => `Não há nenhum tópico${filtered ? ' correspondente' : ''} com que comparar.`,
      newest: (shown, all) => `${shown === 1 ? 'O mais recente' : `Os ${shown} mais recentes`} de ${format.number(all)}. O CSV traz todos.`,
      related: 'Relacionados',
      label: (title, author) => (author ? `${title}, por ${author}` : title),
      row: (time, value, deleted) => `${time === null ? 'data desconhecida' : format.day(time)}, ${posts(value)}${deleted ? ', tópico excluído' : ''}`,
      inPosts: 'citado nas mensagens',
      relatedRow: (value, last) => `${topics(value)}${last === null ? '' : `, ${value > 1 ? 'o último ' : ''}em ${format.day(last)}`}`,
    },

    subjects: {
      title: 'Temas',
      barsTitle: 'Temas, por tópicos novos',
      chartTitle: (grain) => `Tópicos novos por tema e por ${GRAINS[grain]}`,
      lead: (name, value, tied, all, subjects) =>
        `“${name}” é ${subjects === 1 ? 'o único tema' : `${tied ? 'um dos maiores' : 'o maior'} entre ${count(subjects, 'tema')}`}, com ${format.number(value)} de ${count(all, 'tópico novo')} (${format.percent(value / all)}).`,
      none: (all) => count(all, 'tópico foi aberto, e nenhum outro trata do mesmo tema.', 'tópicos foram abertos, e nenhum trata do mesmo tema que outro.'),
      longer: (span, value) => `${capital(within(span))}, há ${count(value, 'tema')}.`,
      largest: (shown, all) => `${shown === 1 ? 'O maior' : `Os ${shown} maiores`} de ${format.number(all)}.`,
      row: (value, written, authors) => `${topics(value)} de ${members(authors)}, ${posts(written)}`,
    },

    trending: {
      title: 'Tendências',
      chartTitle: 'Termos em alta, por mensagens',
      key: 'A alta mais clara vem primeiro. Em cinza: as mensagens esperadas no ritmo habitual.',
      lead: (term, value, usual, all) =>
        `“${term}” ${all === 1 ? 'é o único termo em alta' : `teve a alta mais clara entre ${count(all, 'termo')}`}: aparece em ${posts(value)}, contra ${expected(usual)} no ritmo habitual.`,
      none: (value) => `Nada está em alta: em ${posts(value)}, nenhum termo subiu mais do que o acaso explica.`,
      against: (value, span) => `O ritmo habitual vem de ${count(value, 'mensagem anterior, publicada', 'mensagens anteriores, publicadas')} ${days(span)}.`,
      tooFew: 'Não há histórico anterior para comparar, e o período tem poucas mensagens para comparar o fim com o começo.',
      skipped: (source) => `A fonte ${source} ficou de fora: não tem histórico anterior para comparar e tem poucas mensagens.`,
      noHistory: (source, span) => `Como não há histórico anterior${source ? ` de ${source}` : ''}, o último quinto das mensagens (${days(span)}) é comparado com o restante.`,
      sampled: (source, read, all) => `Os números de ${source} vêm de uma amostra uniforme: ${format.number(read)} de ${posts(all)}.`,
      row: (value, authors, usual) => `${posts(value)} de ${members(authors)}, contra ${expected(usual)} normalmente`,
      inSample: (row, read) => `${row}, em uma amostra de ${format.number(read)}`,
      rising: 'Em alta',
    },

    sentiment: {
      title: 'Sentimento',
      chartTitle: (grain) => `Sentimento, por ${GRAINS[grain]}`,
      labels: { positive: 'Positivas', neutral: 'Neutras', negative: 'Negativas', counts: 'Mensagens avaliadas', average: 'Nota média, de 0 (negativa) a 1 (positiva)' },
      partial: (grain) => `Barra clara e ponto vazado: só parte ${OF_THAT[grain]} foi contada.`,
      lead(mood, before) {
        const [good, bad, plain] = wholeShares([mood.positive, mood.negative, mood.posts - mood.positive - mood.negative]).map((share) => format.percent(share));
        const [now, then] = [average(mood), before && average(before)];
        const change = !before ? '' : now === then ? ', como no período anterior' : `, ${mood.total / mood.posts > before.total / before.posts ? 'acima' : 'abaixo'} da do período anterior (${then})`;
        return `Em ${count(mood.posts, 'mensagem avaliada', 'mensagens avaliadas')}, há ${good} de positivas, ${bad} de negativas e ${plain} de neutras. A nota média é ${now}${change}.`;
      },
      none: 'Nenhuma mensagem deste período tem nota.',
      unscored(value, byLanguage) {
        const listed = byLanguage.slice(0, LANGUAGES_LISTED).map((one) => `${format.number(one.posts)} em ${languageName(one.lang, 'pt-BR') ?? 'idioma desconhecido'}`);
        return `${posts(value)} ${agree(value, 'ficou', 'ficaram')} de fora, pois não há modelo para o idioma: ${listed.join(', ')}${byLanguage.length > listed.length ? ', entre outros' : ''}.`;
      },
      most: { negative: 'Tópicos mais negativos', positive: 'Tópicos mais positivos' },
      row: (mood, side) => `${count(mood[side], SIDES[side])} em ${posts(mood.posts)}, média ${average(mood)}`,
      alt: (title, finding) => `Gráfico de barras empilhadas, com uma linha para a nota média: ${title}. ${finding}`,
    },
  };
}
