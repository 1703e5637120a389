import type { Before, englishReports } from '../en/reports.js';
import type { Formats } from '../format.js';
import { agree, grammar, GRAINS, KINDS, OF_THAT } from './grammar.js';

export function portugueseReports(format: Formats): ReturnType<typeof englishReports> {
  const { count, posts, topics, days, period, during } = grammar(format);
  const postsOfAll = (value: number, share: number): string => `${posts(value)}${share < 1 ? ` (${format.percent(share)} do total)` : ''}`;
  const leads = (value: number, share: number, tied: boolean): string => `${tied ? 'divide a liderança' : 'lidera'} com ${postsOfAll(value, share)}.`;
  const tooLow = 'os números podem estar abaixo do real';

  function change(now: number, before: Before): string {
    if (before === undefined) return '.';
    if (before === 'unknown') return '. O período anterior não foi todo coletado, por isso não há comparação.';
    const then = before.sofar ? 'no mesmo ponto do período anterior' : 'no período anterior';
    if (before.posts === now) return `, o mesmo que ${then}.`;
    if (before.posts === 0) return `, contra nenhuma ${then}.`;
    return `, contra ${format.number(before.posts)} ${then}, uma ${now > before.posts ? 'alta' : 'queda'} de ${format.percent(Math.abs(now - before.posts) / before.posts)}.`;
  }

  return {
    posts,
    period,
    titled: (title, span) => `${title}, ${period(span)}`,

    report: {
      topUsers: 'Membros mais ativos',
      topTopics: 'Tópicos mais ativos',
      byPosts: (title) => `${title}, por mensagens`,
      trend: (grain) => `Mensagens por fórum e por ${GRAINS[grain]}`,
      digest: (source) => (source ? `Resumo de ${source}` : 'Resumo'),
      topUser: (name, value, share, tied) => `${name} ${leads(value, share, tied)}`,
      topTopic: (title, value, share, tied) => `“${title}” ${leads(value, share, tied)}`,
      busiestForum: (name, value, share, tied) => `${name} é ${tied ? 'um dos fóruns mais movimentados' : 'o fórum mais movimentado'}, com ${postsOfAll(value, share)}.`,
      totals: (totals, before) =>
        `${totals.topics ? `Em ${topics(totals.topics)}, ` : ''}${count(totals.authors, 'membro escreveu', 'membros escreveram')} ${posts(totals.posts)}${change(totals.posts, before)}`,
      unranked: { author: 'Nenhuma mensagem tem autor.', topic: 'Nenhuma mensagem pertence a um tópico.' },
      undatedCounted: (value) => `Este relatório abrange ${count(value, 'documento')} sem data.`,
      undatedLeftOut: (value) => `Este relatório deixa de fora ${count(value, 'documento')} sem data nem autor.`,
      undatedToo: 'com documentos sem data',
      empty: (span, filtered) => `Nenhuma mensagem${filtered ? ' correspondente' : ''}${during(span)}.`,
      dataRuns: (span, filtered) => `As mensagens ${filtered ? 'correspondentes' : 'armazenadas'} foram publicadas ${days(span)}.`,
      nothingYet: 'Nada foi coletado ainda.',
      filter: (kind, name) => `${KINDS[kind]} ${name}`,
      generatedSource: (name) => `${name} (dados fictícios)`,
      sourceCount: (value) => count(value, 'fonte'),
      collectedFrom: (time) => `coleta a partir de ${format.day(time)}`,
      noForum: '(sem fórum)',
      otherForums: (value) => (value === 1 ? 'mais 1 fórum' : `outros ${format.number(value)} fóruns`),
      firstBars: (shown, all) => `${shown === 1 ? 'O primeiro' : `Os ${shown} primeiros`} de ${format.number(all)}. O CSV traz todos.`,
      partial: (grain) => `Tracejado e ponto vazado: só parte ${OF_THAT[grain]} foi contada.`,
      ownScales: 'Cada painel tem sua própria escala.',
      barsAlt: (title, bars) => `Gráfico de barras: ${title}. ${bars.join('; ')}.`,
      linesAlt: (title, lines) => `Gráfico de linhas: ${title}. No total: ${lines.join('; ')}.`,
    },

    index: {
      title: 'Índice de tags',
      chartTitle: 'Tags mais frequentes, por tópicos',
      topics,
      lead: (tag, value, tied, tags, tagged) =>
        `“${tag}” é ${tied ? 'uma das tags mais frequentes' : 'a tag mais frequente'}, com ${topics(value)}. O índice reúne ${count(tags, 'tag')} em ${topics(tagged)}.`,
      one: (tag, value) => `${count(value, 'tópico tem', 'tópicos têm')} a tag “${tag}”.`,
      noTags: 'Nada aqui tem tag.',
      link: (linked) => (linked ? 'abrir' : 'sem link'),
    },

    caveat: {
      generated: (source) => `Os dados de ${source} são fictícios: seus membros e mensagens são inventados.`,
      stale: (source, lastSuccess, error) =>
        `Os dados de ${source} estão desatualizados: ${lastSuccess ? `a última coleta foi em ${format.moment(lastSuccess)}` : 'nenhuma coleta deu certo ainda'}.${error ? ` A coleta falhou: ${error}.` : ''}`,
      backfilling: (source, from) => `O histórico de ${source} ainda está sendo coletado. Antes de ${format.moment(from)}, ${tooLow}.`,
      catchingUp: (source) => `As mensagens recentes de ${source} ainda estão sendo coletadas, por isso ${tooLow}.`,
      startsAt: (source, from) => `A coleta de ${source} começa em ${format.day(from)}. Para mensagens mais antigas, ajuste o "since:" da fonte na configuração.`,
      longTopics: (source) => `Os tópicos muito longos de ${source} ainda estão sendo coletados, por isso seus números podem estar abaixo do real.`,
      pagesWaiting: (source, pages) => `A coleta de ${source} está em andamento (${count(pages, 'página')} na fila), por isso ${tooLow}.`,
      failingPages: (source, pages) => `${count(pages, 'página')} de ${source} não ${agree(pages, 'pôde ser lida', 'puderam ser lidas')}, por isso ${tooLow}.`,
      zipped: (name) => `${name} foi compactado para caber no limite de tamanho.`,
      cut: (name, kept, all) =>
        `${name} foi reduzido a ${count(kept, 'linha')} de ${format.number(all)} para caber no limite de tamanho. ${name === 'posts.csv' ? '"boucle export posts" traz todas as mensagens' : '"boucle ask --out" salva o arquivo inteiro'}.`,
      leftOut: (name) => `${name} é grande demais para ser anexado.`,
      bundled: (files, name) => `${name} reúne ${count(files, 'arquivo')}, pois uma mensagem não comporta tantos.`,
      noChart: (error) => `Não foi possível desenhar um gráfico: ${error}.`,
      rowsLeftOut: 'Algumas linhas não cabem nesta mensagem.',
    },
  };
}
