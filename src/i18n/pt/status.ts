import type { englishStatus } from '../en/status.js';
import type { Formats } from '../format.js';
import { grammar } from './grammar.js';

export function portugueseStatus(format: Formats): ReturnType<typeof englishStatus> {
  const { count, posts, topics, days } = grammar(format);
  const newPosts = (value: number): string => count(value, 'mensagem nova', 'mensagens novas');

  return {
    status: {
      title: 'Situação',
      noSources: 'Nenhuma fonte foi configurada. Adicione uma em "sources:" no boucle.yaml.',
      summary: (sources, failing, all) =>
        `${count(sources, 'fonte')} com ${posts(all)}. ${failing.length ? `A coleta de ${failing.join(', ')} está falhando.` : 'Nenhuma coleta está falhando.'}`,
      address: 'Endereço',
      lastSuccess: 'Última coleta bem-sucedida',
      lastImport: 'Última importação',
      succeeded: (time, running) => `${time ? format.moment(time) : 'nenhuma ainda'}${running ? ' (coletando agora)' : ''}`,
      stored: 'Armazenado',
      counts: (totals, span) => `${posts(totals.posts)}, ${topics(totals.topics)}, ${count(totals.authors, 'membro')}${span ? `, ${days(span)}` : ''}`,
      documents: (value) => `${count(value, 'documento')} sem data`,
      history: 'Histórico',
      notStarted: 'não iniciado',
      imported: 'não se aplica, pois a fonte é importada de arquivos',
      queued: (pages) => `em andamento (${count(pages, 'página')} na fila)`,
      complete: (from) => (from ? `completo desde ${format.day(from)}` : 'completo'),
      underWay: (reached, goal, pages) =>
        `${reached > goal ? `chegou a ${format.day(reached)} e vai voltar até ${goal ? format.day(goal) : 'a primeira mensagem'}` : 'em atualização'} (${count(pages, 'página')} na fila)`,
      failingPages: 'Páginas a tentar de novo',
      lastError: 'Último erro',
      noError: 'nenhum',
      error: (time, message) => `${format.moment(time)}: ${message}`,
      undelivered: (to, dueAt, error) => `O resumo de ${format.moment(dueAt)} não chegou a ${to}, e o envio será tentado de novo: ${error}`,
    },

    rescrape: {
      title: 'Nova coleta',
      started: (sources, full) => `A coleta de ${sources.join(', ')} começou${full ? ', incluindo o histórico' : ''}.`,
      joined: (sources) => `Já há uma coleta de ${sources.join(', ')} em andamento: o resultado vem em seguida.`,
      notFollowed: (source) => `A fonte "${source}" está armazenada, mas não consta na configuração, por isso não pode ser coletada.`,
      finished: (added, failed) => (failed.length ? `A coleta de ${failed.join(', ')} falhou.` : `Coleta concluída, com ${newPosts(added)}.`),
      stillRunning: (added) => `${newPosts(added)} até agora. A coleta continua em segundo plano: "status" mostra o andamento.`,
    },

    run({ outcome, added, edited, deleted, requests, failedPages, rejected, error }) {
      const cost = rejected === undefined ? `em ${count(requests, 'requisição', 'requisições')}` : count(rejected, 'linha inválida');
      const work = `${newPosts(added)}, ${count(edited, 'editada')}, ${count(deleted, 'excluída')}, ${cost}`;
      if (outcome === 'failed' || outcome === 'blocked') return `${outcome === 'failed' ? 'falhou: ' : ''}${error}${added ? ` (após ${work})` : ''}`;
      return `${outcome === 'stopped' ? 'interrompida após ' : ''}${work}${failedPages ? `; ${count(failedPages, 'página ilegível', 'páginas ilegíveis')} (a última: ${error})` : ''}`;
    },
  };
}
