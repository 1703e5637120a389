import type { englishAccess } from '../en/access.js';
import type { Formats } from '../format.js';

const PERIODS = new Map([['7d', '7 dias'], ['30d', '30 dias'], ['90d', '90 dias'], ['12mo', '12 meses'], ['all', 'Desde o início'], ['today', 'Hoje'], ['yesterday', 'Ontem']]);

export function portugueseAccess(format: Formats): ReturnType<typeof englishAccess> {
  const count = (value: number, noun: string): string => `${format.number(value)} ${noun}${value === 1 ? '' : 's'}`;
  const toAllow = (place: string): string => `Quem o hospeda pode incluir ${place} em "allow:", na configuração.`;
  return {
    notHereTitle: 'Indisponível aqui',
    notAllowed: (place) => `Este Boucle só responde à própria equipe. ${toAllow(place)}`,
    noDirectMessages: 'O Boucle não responde a isso por mensagem direta. Por favor, pergunte no servidor da sua equipe.',
    notHome: (command, place) => `${command} só funciona onde o Boucle foi instalado primeiro. ${toAllow(place)}`,
    slowDownTitle: 'Um momento, por favor',
    slowDown: (most, seconds) => `O Boucle aceita ${count(most, 'comando')} por minuto de cada pessoa. Por favor, tente de novo em ${count(seconds, 'segundo')}.`,
    buttonGone: 'Este botão não funciona mais. Por favor, digite o comando de novo.',
    period: (typed) => PERIODS.get(typed) ?? typed,
    open: 'abrir',
    colon: ': ',

    groups: { boucle: 'Relatórios', 'boucle-data': 'Tabelas (/boucle-data no Discord)', 'boucle-admin': 'Para administradores (/boucle-admin no Discord)' },
    usualOptions: (filters) =>
      `Os relatórios aceitam um período (7d, 12mo, yesterday, 2022-05, all…) e os filtros ${filters.join(', ')}. "help" com o nome de um comando explica cada uma das opções dele.`,
    options: {
      period: '24h, 7d, 12mo, today, yesterday, 2022, 2022-05, 2022-05-01..2022-06-15 ou all',
      by: 'day, week, month ou year. Se omitido, depende da duração do período',
      limit: 'Quantas linhas, ou all',
      min: 'Só a partir deste número de mensagens',
      source: 'Só esta fonte',
      forum: 'Só este fórum (seção ou categoria)',
      user: 'Só as mensagens deste membro',
      lang: 'Só as mensagens neste idioma, como pt',
      tag: 'Só as mensagens com esta tag',
      where: 'Condições sobre campos, como gt=sit, gt!=sit, gt~stairs ou x>0,x<=1',
      in: 'Só as mensagens que constam desta lista',
    },

    app: 'Acompanha um fórum e responde com gráficos, arquivos CSV, resumos e alertas',

    console: {
      page: {
        language: 'pt-BR',
        tagline: 'Os comandos e as respostas do Slack e do Discord, sem precisar de token.',
        run: 'Executar',
        examples: 'Exemplos',
        working: 'processando…',
        away: 'O Boucle não responde. Ele ainda está em execução?',
        fill: 'Coloca o comando no campo, para você conferir e executar',
      },
      sent: (time) => `Envio de ${format.moment(time)}`,
      full: (most) => `O console guarda ${format.number(most)} mensagens que ninguém viu. Abra a página dele para receber as próximas.`,
      onlyLocal: 'O console só responde em 127.0.0.1 e localhost.',
      notFound: 'Página não encontrada.',
      onlyOurPage: 'Os comandos só são aceitos em JSON, vindos da página do próprio console.',
      badBody: (most) => `Envie {"line": "top-users 7d"}, com no máximo ${format.number(most)} caracteres.`,
    },
  };
}
