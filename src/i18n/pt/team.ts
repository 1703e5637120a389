import { clockOf } from '../../model/slots.js';
import type { englishTeam } from '../en/team.js';
import type { Formats } from '../format.js';
import { timingFormats } from '../timing.js';

export function portugueseTeam(format: Formats): ReturnType<typeof englishTeam> {
  const { weekdays, momentIn, duration } = timingFormats('pt-BR');
  const count = (value: number, one: string, many = `${one}s`): string => `${format.number(value)} ${value === 1 ? one : many}`;
  return {
    momentIn,
    timing(timing) {
      if (timing.every === 'hour') return timing.minute ? `de hora em hora, no minuto ${timing.minute}` : 'de hora em hora';
      const days =
        timing.every === 'day' ? 'todos os dias'
        : timing.every === 'week' ? `${(timing.weekdays[0] ?? 1) > 5 ? 'todo' : 'toda'} ${weekdays(timing.weekdays)}`
        : `no ${timing.day === 'last' ? 'último dia' : `dia ${timing.day === 1 ? '1º' : timing.day}`} de cada mês`;
      return `${days} ${timing.hour < 2 ? 'à' : 'às'} ${clockOf(timing)}`;
    },
    thisChannel: 'este canal',
    already: 'Este canal já tinha isso, então nada foi adicionado.',
    toConsole: 'Nenhum canal foi indicado, então o envio vai para o console. Para outro, acrescente to:slack:CANAL ou to:discord:CANAL.',
    subscribed: {
      title: (id) => `Assinatura #${id}`,
      sentence: (line, schedule, to) => `“${line}” será enviado para ${to} ${schedule}.`,
      next: (moment) => `O próximo envio é em ${moment}.`,
    },
    ended: { title: 'Assinatura cancelada', sentence: (ended) => `Fim de: ${ended.join('; ')}.` },
    list: {
      title: 'Assinaturas',
      none: 'Não há nada agendado. Experimente "subscribe todo dia 9h" ou "alert spike".',
      summary: (reports, alerts, failing) => `${count(reports, 'relatório agendado', 'relatórios agendados')} e ${count(alerts, 'alerta')}.${failing ? ` ${count(failing, 'está', 'estão')} com falha.` : ''}`,
      ofConfig: (line) => `${line} (definido na configuração)`,
      next: (moment) => `Próximo envio: ${moment}.`,
      watching: 'monitorando.',
      cooling: (moment) => `em pausa até ${moment}.`,
      last: (moment) => `Último envio: ${moment}.`,
      never: 'Nenhum envio ainda.',
      waiting: (value) => `${count(value, 'envio pendente', 'envios pendentes')}.`,
      failure: (error) => `Falha: ${error}`,
    },
    report: {
      missed: (from) => `O Boucle estava parado nos horários anteriores, a partir de ${from}. Só este último relatório é enviado.`,
      lateTitle: (name) => `Relatório atrasado: ${name}`,
      late: (error) => `Não foi possível gerá-lo. O Boucle continua tentando e o envia assim que puder. Causa: ${error}`,
      refusedTitle: (name) => `Sem relatório: ${name}`,
      refused: (error, id) => `${error} O Boucle tenta de novo no próximo horário; "unsubscribe ${id}" cancela a assinatura.`,
    },
    alert: {
      names: {
        keyword: (words) => `palavra-chave “${words}”`,
        list: (name) => `lista ${name}`,
        spike: () => 'pico de atividade',
        sentiment: () => 'queda no sentimento',
        loop: (words) => (words ? `volta de um loop “${words}”` : 'volta de um loop'),
        sources: () => 'fontes com falha ou em silêncio',
      },
      title: (id, name) => `Alerta #${id}: ${name}`,
      watches: (to, cooldownMs) => `A partir de agora, o Boucle manda as novidades para ${to}, com pelo menos ${duration(cooldownMs)} entre dois envios.`,
      watchesSources: (to) => `O Boucle avisa ${to} quando uma fonte fica tempo demais com falha ou em silêncio, e quando ela volta.`,
      takenAsKeyword: (typed, kind) => `“${typed}” é monitorado como palavra-chave. Se você queria "alert ${kind}", cancele este alerta com "unsubscribe".`,
      onePhrase: (words) => `“${words}” é monitorado como uma só expressão. Para monitorar cada palavra, separe-as com vírgulas.`,
      notCollected: (name) => `A fonte ${name} não está sendo coletada, e mensagens importadas nunca disparam alertas.`,
      needsHistory: (name, days) => `Este alerta precisa de ${count(days, 'dia')} de histórico de ${name} para saber o que é normal, e até lá não dispara.`,
      uncheckedTitle: (id) => `Não é possível verificar o alerta #${id}`,
      unchecked: (error) => `Ele recupera o atraso assim que isto for corrigido: ${error}`,
    },
    found: {
      post: 'Mensagem',
      latest: (value) => `As ${value} mais recentes`,
      mentions: (value, words) => `${count(value, 'nova mensagem menciona', 'novas mensagens mencionam')} “${words}”.`,
      listed: (value, list) => `${count(value, 'nova mensagem corresponde', 'novas mensagens correspondem')} à lista ${list}.`,
      loops: (value) => `${count(value, 'novo tópico repete', 'novos tópicos repetem')} um anterior.`,
      seenBefore: (times, since) => `já visto ${times === 1 ? 'uma vez' : `${format.number(times)} vezes`}, a primeira em ${format.day(since)}`,
      spike: ({ source, start, value, usual, sample }) =>
        `${source} teve ${count(value, 'mensagem', 'mensagens')} na hora iniciada em ${format.moment(start)}, contra ${usual ? `${format.fixed(usual, 1)} em média` : 'nenhuma'} no mesmo dia da semana e horário em ${count(sample, 'semana')}${usual ? `: ${format.fixed(value / usual, 1)} vezes o normal` : ''}.`,
      fall: ({ source, start, end, value, usual, sample }) =>
        `O sentimento em ${source} caiu ${format.percent(1 - value / usual)}, do habitual ${format.fixed(usual, 2)} para ${format.fixed(value, 2)}, entre os ${count(sample, 'membro')} que escreveram (${format.moments({ start, end })}).`,
      spikes: (value, shown) => `${count(value, 'hora teve', 'horas tiveram')} muito mais mensagens que o normal.${shown < value ? ` Estas são as ${shown} mais recentes.` : ''}`,
      falls: (value, shown) => `O sentimento ficou bem abaixo do normal ${count(value, 'vez', 'vezes')}.${shown < value ? ` Estas são as ${shown} mais recentes.` : ''}`,
    },
    source: {
      failing: {
        title: (name) => `A fonte ${name} está com falha`,
        told: (since, error) => `A coleta falha desde ${format.moment(since)}, então as novas mensagens ficam fora dos relatórios e alertas. Último erro: ${error}`,
        overTitle: (name) => `A fonte ${name} voltou a funcionar`,
        over: (since) => `A coleta funciona de novo. Ela falhava desde ${format.moment(since)}.`,
      },
      silent: {
        title: (name) => `A fonte ${name} está em silêncio`,
        told: (since) => `A coleta funciona, mas não há mensagens desde ${format.moment(since)}, muito mais tempo que o normal.`,
        overTitle: (name) => `A fonte ${name} voltou a ter mensagens`,
        over: (since) => `Ela estava em silêncio desde ${format.moment(since)}.`,
      },
    },
    errors: {
      badTime: (text, suggestion) =>
        `Não há um horário legível em "${text}". ${suggestion ? `Você quis dizer "${suggestion}"? ` : ''}Escreva todo dia 9h, segunda 8h30, dias úteis 9h, todo mês dia 15 às 9h (até 28, ou último) ou de hora em hora.`,
      leftOver: (words) => `"${words}" não é um relatório nem parte do horário. O fuso se escreve timezone:America/Sao_Paulo, e cada horário pede sua própria assinatura.`,
      badCron: (cron, problem) => `"${cron}" não é uma expressão cron: ${problem}.`,
      badZone: (zone, suggestion) => `Fuso horário "${zone}" desconhecido. ${suggestion ? `Você quis dizer "${suggestion}"?` : 'Use um nome como America/Sao_Paulo ou Europe/Lisbon.'}`,
      badChannel: (to) => `"${to}" não é um canal. Escreva to:slack:C0123456789, to:discord:123456789012345678 ou to:console.`,
      otherChannel: '"to:" é para o terminal e o console. No chat, digite o comando no canal a que ele se destina.',
      notAReport: (name) => `"${name}" não pode ser agendado: só o resumo e os relatórios podem.`,
      wouldNotRun: (name, error) => `"${name}" falharia, por isso não foi agendado. ${error}`,
      noSuch: (typed) => `${typed ? `Nenhuma assinatura ou alerta daqui corresponde a "${typed}"` : 'Não há assinaturas nem alertas aqui'}. "subscriptions" mostra a lista, com os números.`,
      which: (labels) => `Há mais de uma opção. Indique um número: ${labels.join('; ')}.`,
      inConfig: 'Nenhuma assinatura daqui corresponde. Para encerrar um resumo da configuração, tire-o de "digests:" e reinicie o Boucle.',
      badWatch: (typed) => `"${typed}" não foi entendido. Escreva "alert spike 3x forum:NOME" ou "alert sentiment", ou ponha "keyword" antes das palavras a monitorar.`,
      notOff: 'Um alerta se cancela com "unsubscribe" e seu número, que "subscriptions" lista. Para monitorar essa palavra, ponha "keyword" antes.',
      noKeyword: 'Indique as palavras a monitorar, como em "alert keyword travamento, perda de dados".',
      noList: 'Indique uma das "lookups:" da configuração, como em "alert list vigiados".',
      onlySpike: '"min" só vale para "alert spike".',
      badFactor: (typed) => `Um pico não pode ser "${typed}" vezes o número habitual. Use mais de 1, como em "alert spike 3x".`,
      venueOff: (venue) => (venue === 'console' ? 'o console está desativado na configuração' : `o Boucle não tem token para ${venue}`),
    },
  };
}
