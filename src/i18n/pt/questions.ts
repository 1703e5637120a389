import type { Amount } from '../../model/measure.js';
import { DAY } from '../../model/time.js';
import type { englishQuestions } from '../en/questions.js';
import type { Formats } from '../format.js';
import { LINES_LISTED } from '../lists.js';
import { windowStep } from '../units.js';
import { agree, capital, grammar, wayOut } from './grammar.js';

/** Boucle's own names. Those of a source's fields stay as they were typed. */
const NAMES = new Map(Object.entries({ author: 'autor', user: 'membro', forum: 'fórum', topic: 'tópico', lang: 'idioma', source: 'fonte', words: 'palavras' }));

const named = (name: string): string => NAMES.get(name) ?? name;

export function portugueseQuestions(format: Formats): ReturnType<typeof englishQuestions> {
  const { count, days } = grammar(format);
  const posts = (value: NonNullable<Amount>): string => count(Number(value), 'mensagem', 'mensagens');
  const rows = (value: number): string => count(value, 'linha');
  const lines = (numbers: number[]): string => `${agree(numbers.length, 'linha')} ${numbers.slice(0, LINES_LISTED).join(', ')}${numbers.length > LINES_LISTED ? ', entre outras' : ''}`;
  const heading = (measures: string[], by: string[]): string => `${measures.map(named).join(', ').replace(/^(mensagens|palavras)\b/, capital)}${by.length ? ` por ${by.map(named).join(', ')}` : ''}`;

  return {
    questions: {
      count: 'mensagens',
      allPosts: 'Todas as mensagens',
      ofSource: (measure, source) => `${named(measure)} de ${source}`,
      cell: (name, cell, withName) =>
        cell === undefined ? `qualquer ${named(name)}` : cell === null ? `sem ${named(name)}` : withName ? `${named(name)} ${cell}` : String(cell),
      amount: (measure, amount) => (measure === undefined ? posts(amount ?? 0) : `${named(measure)} ${amount === null ? 'sem valor' : format.figure(amount)}`),
      noNumbers: (measure) => `Nenhuma mensagem traz um número para ${measure}.`,
      noGroups: 'Nenhuma mensagem pertence a um grupo.',
      belowMin: (min, most) => `Nenhum chega a ${posts(min)}: o máximo é ${format.number(most)}.`,
      leftOut: (value, lacks) => `${posts(value)} sem ${lacks.map(named).join(' ou sem ')} ${agree(value, 'ficou', 'ficaram')} de fora.`,
      lookupRows: {
        unread: (lookup, numbers) => `A tabela de referência ${lookup} deixa de fora ${count(numbers.length, 'linha ilegível', 'linhas ilegíveis')} (${lines(numbers)}).`,
        conflicting: (lookup, numbers) => `A tabela de referência ${lookup} repete uma chave com células diferentes (${lines(numbers)}). Vale a primeira linha de cada chave.`,
      },

      unknownField: (name, sources, suggestion, some, more) =>
        `Campo "${name}" desconhecido${sources.length === 1 ? ` em ${sources[0]}` : ''}. ${wayOut(suggestion, `Campos conhecidos: ${some.join(', ')}${more ? ', entre outros' : ''}.`)}`,
      unknownLookup: (name, suggestion, all) =>
        `Tabela de referência "${name}" desconhecida. ${wayOut(suggestion, all.length ? `${agree(all.length, 'Tabela conhecida')}: ${all.join(', ')}.` : 'Adicione uma em "lookups:" no boucle.yaml.')}`,
      unknownColumn: (lookup, name, suggestion, all) => `A tabela de referência ${lookup} não tem a coluna "${name}". ${wayOut(suggestion, `As colunas são ${all.join(', ')}.`)}`,
      lookupIsOn: (lookup, on) => `A tabela de referência ${lookup} é ligada por "${on}".`,
      brokenLookup: (lookup, file, why) => `Não foi possível ler a tabela de referência ${lookup} em ${file}: ${why}${why.endsWith('?') ? '' : '.'}`,
      badCondition: (text) => `"${text}" não é uma condição. Escreva um campo, um dos operadores = != ~ !~ > >= < <= e um valor, como em where:gt=sit ou where:x>0,x<1.`,
      needsNumber: (start, value) => `"${start}" precisa de um número como 0.5${value ? `, e não "${value}"` : ''}.`,
      badMeasure: (text, suggestion) => `"${text}" não é uma medida. ${wayOut(suggestion, 'Use count, words, ou avg, sum, min ou max de um campo, como em avg(length).')}`,
      tooMany: (key, most) => `"${key}:" aceita no máximo ${count(most, 'item', 'itens')}.`,
      tooManyGroups: (most, totals) =>
        `São grupos demais: o limite é de ${rows(most)}. Agrupe por menos colunas ou por colunas mais gerais${totals ? ', tire totals' : ''}, ou use um período mais curto ou um filtro.`,
      joinNeedsSource: (joined, others) =>
        others.length ? `Indique com source: a fonte que vai ao lado de ${joined}. Pode ser ${others.join(', ')}.` : `"join:" precisa de duas fontes, e ${joined} é a única aqui. Indique a primeira com source:.`,
      joinMeasureAlone: '"join_measure:" precisa de "join:", com o nome de uma segunda fonte.',
    },

    breakdown: {
      title: heading,
      only: (group, measure, amount) => `${group}: ${measure === undefined ? posts(amount) : `${format.figure(amount)} para ${named(measure)}`}.`,
      range: (measure, top, highest, bottom, lowest) =>
        highest === lowest
          ? `A medida ${named(measure)} vale ${format.figure(highest)} em todos os grupos que a têm.`
          : `A medida ${named(measure)} é mais alta em “${top}” (${format.figure(highest)}) e mais baixa em “${bottom}” (${format.figure(lowest)}).`,
      among: (groups, all, min) =>
        min === undefined ? `${posts(all)} ${agree(all, 'está', 'estão')} em ${count(groups, 'grupo')}.` : `${count(groups, 'grupo tem', 'grupos têm')} ${posts(min)} ou mais, de um total de ${posts(all)}.`,
      subtotals: 'Subtotais',
      firstOf: (shown, all) => `${shown === 1 ? 'O primeiro' : `Os ${shown} primeiros`} de ${count(all, 'grupo')}.`,
      cut: (kept, all) => `O CSV traz ${format.number(kept)} de ${rows(all)}. "limit:all" remove o limite.`,
      tooManyRows: (all, most, limit) => `São ${rows(all)}, e uma tabela comporta no máximo ${format.number(most)}. Use limit:${limit}, ou fique com os grupos maiores usando min:.`,
    },

    windows: {
      title: (measures, by, size, slide) => `${heading(measures, by)}, em janelas de ${size}${slide ? ` a cada ${slide}` : ''}`,
      name(start, shape, group) {
        const stepMs = windowStep(shape);
        return `${format.instant(start, stepMs, true)} até ${format.instant(start + shape.sizeMs, stepMs, shape.sizeMs >= DAY)}${group === undefined ? '' : ` (${group})`}`;
      },
      peak: (measure, amount, window) =>
        measure === undefined ? `A janela mais movimentada tem ${posts(amount)}: ${window}.` : `A medida ${named(measure)} atinge o pico de ${format.figure(amount)}: ${window}.`,
      among: (all, windows, kept) =>
        `${posts(all)} ${agree(all, 'cai', 'caem')} em ${count(windows, 'janela')}${kept < windows ? `, das quais este relatório abrange ${kept === 1 ? 'a última' : `as ${format.number(kept)} últimas`}` : ''}.`,
      latest: (shown, all) => `${shown === 1 ? 'A última' : `As ${shown} últimas`} de ${rows(all)}. O CSV traz todas.`,
      placed: (first, last) => `Cada janela é desenhada no seu início, ${days({ start: first, end: last + 1 })}.`,
      busiest: (shown, all) => `${shown === 1 ? 'O mais movimentado' : `Os ${shown} mais movimentados`} de ${count(all, 'grupo')}.`,
      partial: 'Ponto vazado: só parte dessa janela foi contada.',
      alt: (title, names, finding) => `Gráfico de linhas: ${title}. ${names.length ? `Linhas: ${names.join('; ')}. ` : ''}${finding}`,
      slideAlone: '"slide:" precisa de "size:", como em size:10s slide:5s.',
      slideTooLong: (slide, size) => `Um passo de ${slide} deixaria lacunas entre janelas de ${size}. Você quis dizer size:${slide} slide:${size}?`,
      tooMany: (most, options) => `São janelas demais: mais de ${rows(most)}. Use ${options}, que funcionaria, ou um período mais curto.`,
    },

    rejected: {
      title: (source) => (source ? `Erros de ${source}` : 'Erros'),
      chartTitle: 'Linhas ilegíveis, por motivo',
      none: 'Nenhuma linha foi descartada.',
      lead: (all, reason, source, value, tied) =>
        `Não foi possível ler ${rows(all)}. ${value === all ? 'O motivo' : tied ? 'Um dos motivos mais comuns' : 'O motivo mais comum'} é “${reason}”, ${value === all ? '' : `com ${rows(value)} `}em ${source}.`,
      row: (value, last) => `${rows(value)}, ${value > 1 ? 'a última ' : ''}em ${format.moment(last)}`,
      samples: 'Exemplos',
      sample: (reason, detail, line, time) => `${line === null ? format.moment(time) : `Linha ${line}`}, ${reason}${detail ? ` (${detail})` : ''}`,
      noSamples: 'Não há exemplos. O texto de uma linha é apagado quando vence o "keep:", e nunca é guardado se puder conter palavras que o autor não quer indexadas.',
    },
  };
}
