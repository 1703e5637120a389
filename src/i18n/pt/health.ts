import type { ChangeKind } from '../../model/health.js';
import type { Grain } from '../../model/period.js';
import { calendar } from '../calendar.js';
import type { englishHealth } from '../en/health.js';
import type { Formats } from '../format.js';

const GRAINS: Record<Grain | 'hour', string> = { hour: 'hora', day: 'dia', week: 'semana', month: 'mês', year: 'ano' };
const CHANGED: Record<ChangeKind, [noun: 'tópico' | 'mensagem', verb: string]> = {
  renamed: ['tópico', 'renomeado'],
  edited: ['mensagem', 'editada'],
  topic_deleted: ['tópico', 'excluído'],
  post_deleted: ['mensagem', 'excluída'],
};
const SATURDAY = 5;

export function portugueseHealth(format: Formats): ReturnType<typeof englishHealth> {
  const { weekday, duration } = calendar('pt-BR');
  const agree = (value: number, one: string, many = `${one.replace(/m$/, 'n')}s`): string => (value === 1 ? one : many);
  const count = (value: number, one: string, many?: string): string => `${format.number(value)} ${agree(value, one, many)}`;
  const newTopics = (value: number): string => count(value, 'tópico novo', 'tópicos novos');
  const part = (value: number, all: number): string => `${format.number(value)} de ${newTopics(all)} (${format.percent(value / all)})`;
  const slot = (day: number, hour: number): string => `${weekday(day)}, ${hour}h–${hour + 1}h`;
  return {
    duration,
    onlyExcluded: 'Só escreveram membros listados em "exclude_users:", então ninguém entra no ranking.',
    postsBy: (grain) => `Mensagens por ${GRAINS[grain]}`,
    pale: (grain) => `Cor clara: só parte ${grain === 'week' || grain === 'hour' ? 'dessa' : 'desse'} ${GRAINS[grain]} foi contada.`,
    barsAlt: (title, finding) => `Gráfico de barras: ${title}. ${finding}`,
    heatAlt: (title, finding) => `Mapa de calor: ${title}. ${finding}`,
    newest: (shown, all) => `${shown === 1 ? 'O item mais recente' : `Os ${format.number(shown)} itens mais recentes`} de ${format.number(all)}:`,
    capped: (kept, all, what) => `O arquivo traz só as ${format.number(kept)} linhas mais recentes de ${format.number(all)}. Peça um período mais curto ou rode "boucle export ${what}".`,
    byOn: (author, time) => `${author === null ? '' : `${author}, `}${format.moment(time)}`,
    unseen: (topics) => `${count(topics, 'tópico')} cuja primeira mensagem não está guardada ${agree(topics, 'ficou', 'ficaram')} de fora.`,
    topicsIn: (period, topics) => `Em um período maior (${period}), há ${count(topics, 'tópico')}.`,
    firstPost: 'Primeira mensagem',
    firstCollected: 'Primeira mensagem coletada',
    latestPost: 'Última mensagem',

    newcomers: {
      partial: (from) =>
        `O histórico foi coletado só em parte, a partir de ${format.day(from)}, então um membro visto pela primeira vez pode ter escrito antes. Nenhuma primeira aparição é contada nas quatro primeiras semanas.`,
      youngest: (names) => `Essa data vem de ${names.join(', ')}. Acrescente source:NOME para ver todo o histórico de outra fonte.`,
      imported: (sources) => `Não se sabe o que veio antes dos arquivos importados em ${sources.join(', ')}: um membro é novo na sua primeira mensagem importada.`,
      filtered: 'Com esses filtros, um membro é novo na sua primeira mensagem correspondente.',
    },

    overview: {
      title: 'Visão geral',
      metrics: { posts: 'Mensagens', topics: 'Tópicos novos', active_members: 'Membros ativos', new_members: 'Membros novos', first_seen_members: 'Primeiras aparições' },
      unknown: 'não se sabe',
      change: (now, before) => (now === before ? 'sem mudança' : `${before ? `${now > before ? '+' : '−'}${format.percent(Math.abs(now - before) / before)}, ` : ''}contra ${format.number(before)}`),
      lead: (topics, newcomers) =>
        `${topics ? count(topics, 'tópico foi aberto', 'tópicos foram abertos') : 'Nenhum tópico foi aberto'}${newcomers === null ? '' : `, e ${newcomers ? count(newcomers, 'membro escreveu', 'membros escreveram') : 'ninguém escreveu'} pela primeira vez`}.`,
    },

    activity: {
      title: 'Atividade',
      chartTitle: 'Mensagens por dia da semana e hora',
      weekday: (day) => weekday(day, 'short'),
      slot,
      peak: (day, hour, zone, posts, tied) => `${tied ? 'Um dos horários mais movimentados' : 'O horário mais movimentado'} é ${slot(day, hour)} (${zone}), com ${count(posts, 'mensagem')}.`,
      busiestDay: (day, share) => `${day < SATURDAY ? 'A' : 'O'} ${weekday(day)} é o dia mais movimentado, com ${format.percent(share)} do total.`,
      grey: 'Cinza: nenhuma mensagem.',
      greyAndBlank: 'Cinza: nenhuma mensagem. Em branco: fora do período coberto.',
    },

    responseTime: {
      title: 'Tempo de resposta',
      chartTitle: (grain) => `Tempo até a primeira resposta, por ${GRAINS[grain]}`,
      medianIn: { hours: 'Espera mediana, em horas', minutes: 'Espera mediana, em minutos' },
      answered: 'Com resposta',
      unanswered: 'Sem resposta',
      slowest: 'Maiores esperas',
      lead: (waitMs, beforeMs, answered, topics) =>
        `A espera mediana pela primeira resposta é de ${duration(waitMs)}${beforeMs === undefined ? '' : `, contra ${duration(beforeMs)} no período anterior`}. Outra pessoa respondeu a ${part(answered, topics)}.`,
      nobody: (topics) => `Ninguém além do autor respondeu ${topics === 1 ? 'ao único tópico novo' : `aos ${newTopics(topics)}`}.`,
    },

    unanswered: {
      title: 'Tópicos sem resposta',
      chartTitle: (grain) => `Tópicos sem resposta, por ${GRAINS[grain]} de abertura`,
      lead: (waiting, topics, oldest) => `Ninguém além do autor respondeu a ${part(waiting, topics)}. ${waiting === 1 ? 'Ele' : 'O mais antigo'} é de ${format.day(oldest)}.`,
      none: (topics) => `${topics === 1 ? 'O único tópico novo tem' : `Todos os ${newTopics(topics)} têm`} resposta de outra pessoa.`,
    },

    retention: {
      title: 'Retenção',
      chartTitle: (partial) => (partial ? 'Quem volta, por mês da primeira aparição' : 'Membros novos que voltam a escrever'),
      key: 'Parcela de cada coorte mensal que escreve 1, 2, 3… meses depois.',
      hollow: 'Célula branca: só parte desse mês foi contada.',
      size: 'Total',
      latest: (shown, all) => `As últimas ${shown} de ${format.number(all)} coortes. O CSV traz todas.`,
      joined: (members, partial) => `${partial ? count(members, 'membro foi visto', 'membros foram vistos') : count(members, 'membro escreveu', 'membros escreveram')} pela primeira vez.`,
      returned: (members, of, onlySome) =>
        `${onlySome ? `De ${count(of, 'membro')} cujo mês seguinte já terminou` : 'Desse total'}, ${format.number(members)} (${format.percent(members / of)}) ${agree(members, 'voltou', 'voltaram')} a escrever no mês seguinte.`,
      tooEarly: 'Ainda é cedo para dizer quantos voltam no mês seguinte.',
      row: (size, next) => `${count(size, 'membro')}${next ? `, ${format.number(next.members)} (${format.percent(next.members / size)}) de volta no mês seguinte${next.whole ? '' : ' até agora'}` : ''}`,
      nobody: 'Ninguém escreveu pela primeira vez neste período.',
      tooShort: 'O histórico coletado é curto demais para distinguir membros novos de antigos.',
      tooLong: (years) => `A retenção cobre no máximo ${years} anos. Use um período que comece mais tarde.`,
    },

    user: {
      title: (name) => `Membro ${name}`,
      chartTitle: (name, grain) => `Mensagens de ${name}, por ${GRAINS[grain]}`,
      lead: (name, posts, topics, standing) =>
        `${name} escreveu ${count(posts, 'mensagem')}${topics ? ` em ${count(topics, 'tópico')}` : ''}${standing ? ` e está em ${format.number(standing.rank)}º lugar entre ${count(standing.of, 'membro')}` : ''}.`,
      started: 'Tópicos abertos',
      forums: 'Principais fóruns',
      noPosts: (name) => `Não há mensagem de "${name}" armazenada.`,
      namesakes: (shown, others) => `Este é o membro de ${shown}. O mesmo nome também escreve em ${others.join(', ')}.`,
    },

    topic: {
      title: (title) => `Tópico “${title}”`,
      lead: (title, posts, members, span) => `“${title}” tem ${count(posts, 'mensagem')}${members ? ` de ${count(members, 'membro')}` : ''} (${format.days(span)}).`,
      noPosts: (title) => `“${title}” não tem mensagens correspondentes.`,
      deleted: (time) => `Sua exclusão foi constatada em ${format.day(time)}.`,
      notFound: (text) => `Nenhum tópico tem “${text}” como título, endereço ou id, nem todas essas palavras no título.`,
      started: 'Abertura',
      openingUnseen: 'desconhecida, pois a primeira mensagem não foi coletada',
      firstReply: 'Primeira resposta de outra pessoa',
      noReply: 'nenhuma ainda',
      after: (waitMs) => `após ${duration(waitMs)}`,
      forum: 'Fórum',
      others: 'Outros tópicos correspondentes',
    },

    changes: {
      title: 'Alterações',
      chartTitle: (grain) => `Alterações por ${GRAINS[grain]}`,
      kinds: { renamed: 'Tópicos renomeados', edited: 'Mensagens editadas', topic_deleted: 'Tópicos excluídos', post_deleted: 'Mensagens excluídas' },
      lead: (found) => `${new Intl.ListFormat('pt-BR').format(found.map(({ kind, count: value }) => `${count(value, CHANGED[kind][0])} ${agree(value, 'foi', 'foram')} ${agree(value, CHANGED[kind][1])}`))}.`,
      row: (kind, time, author, shown) =>
        `${CHANGED[kind][0] === 'mensagem' ? `mensagem ${author === null ? '' : `de ${author} `}` : ''}${CHANGED[kind][1]}, ${format.moment(time)}${shown ? `: “${shown.before}” → “${shown.after}”` : ''}`,
      noTopic: '(sem tópico)',
      none: 'Nenhuma alteração foi vista neste período. O Boucle só percebe alterações em tópicos e mensagens que já tinha coletado.',
      foundIn: (period, changes) => `Em um período maior (${period}), há ${count(changes, 'alteração', 'alterações')}.`,
    },

    export: {
      title: 'Exportação',
      lead: (rows, all, columns) =>
        `O arquivo traz ${rows < all ? `${rows === 1 ? 'a mais recente' : `as ${format.number(rows)} mais recentes`} de ` : ''}${count(all, 'mensagem')}, em ${count(columns, 'coluna')}.`,
      tooManyColumns: (most) => `"columns" aceita no máximo ${most} nomes.`,
    },
  };
}
