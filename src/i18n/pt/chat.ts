import type { NameKind } from '../../model/question.js';
import type { englishChat } from '../en/chat.js';
import type { Formats } from '../format.js';
import { agree, capital, grammar, GRAINS, KINDS, wayOut } from './grammar.js';

const UNKNOWN: Record<NameKind, string> = { source: 'desconhecida', forum: 'desconhecido', user: 'desconhecido', lang: 'desconhecido', tag: 'desconhecida' };

export function portugueseChat(format: Formats): ReturnType<typeof englishChat> {
  const { count } = grammar(format);
  const cannotBe = (key: string, value: string): string => `"${key}" não pode ser "${value}".`;

  return {
    help: {
      title: 'Boucle',
      intro: 'Digite /boucle, um comando e as opções no formato chave:valor. Ponha entre aspas os valores que tiverem espaços.',
      commands: 'Comandos',
      options: 'Opções',
      adminsOnly: (description) => `${description} (só administradores)`,
      underData: (description) => `${description} (em /boucle-data no Discord)`,
      withDefault: (description, value) => (value ? `${description}. Padrão: ${value}` : description),
      tryNext: 'Experimente também',
    },

    error: {
      usageTitle: 'Não deu certo',
      refusedTitle: 'Só para administradores',
      failedTitle: 'Algo deu errado',
      adminsOnly: (command) => `Só administradores podem usar ${command}: os deste workspace ou servidor e os listados em "admins:" na configuração do Boucle.`,
      tooLong: (most) => `Um comando pode ter no máximo ${count(most, 'caractere')}.`,
      unknownCommand: (name, suggestion, all) => `Comando "${name}" desconhecido. ${wayOut(suggestion, `Os comandos são ${all.join(', ')}.`)}`,
      unknownOption: (key, suggestion, all) => `Opção "${key}" desconhecida. ${wayOut(suggestion, `As opções são ${all.join(', ')}.`)}`,
      strayWord: (word, suggestion, all) =>
        `Não ficou claro a que "${word}" se refere. ${wayOut(suggestion, `Escreva chave:valor${all.includes('period') ? ', como period:7d' : ''}, entre aspas se houver espaços. As opções são ${all.join(', ')}.`)}`,
      twice: (key) => `A opção "${key}" foi informada duas vezes.`,
      noValue: (key) => `"${key}:" precisa de um valor.`,
      noText: (command, example) => `"${command}" precisa de algumas palavras${example ? `, como em "${example}"` : ''}.`,
      badPeriod: (value, suggestion) => `"${value}" não é um período. ${wayOut(suggestion, 'Use 24h, 7d, 12mo, today, yesterday, 2022, 2022-05, 2022-05-01..2022-06-15 ou all.')}`,
      badLimit: (value) => `"${value}" não é um limite. Use um número inteiro a partir de 1, ou all.`,
      badCount: (key, value) => `${cannotBe(key, value)} Use um número inteiro a partir de 1.`,
      badDuration: (key, value, mostDays) => `${cannotBe(key, value)} Use uma duração como 500ms, 10s, 5m, 1h ou 7d, de 1ms a ${mostDays}d.`,
      badChoice: (key, value, suggestion, choices) => `${cannotBe(key, value)} ${wayOut(suggestion, `Escolha entre ${choices.join(', ')}.`)}`,
      unknownName: (kind, name, suggestion, some, more) =>
        `${capital(KINDS[kind])} "${name}" ${UNKNOWN[kind]}. ${wayOut(suggestion, some.length ? `${agree(some.length, 'Valor conhecido', 'Valores conhecidos')}: ${some.join(', ')}${more ? ', entre outros' : ''}.` : `Nenhuma mensagem armazenada tem ${kind === 'user' ? 'autor' : KINDS[kind]}.`)}`,
      tooManyPeriods: (grain, most) => `Isso dá mais de ${count(most, GRAINS[grain], grain === 'month' ? 'meses' : undefined)}. Use um período mais curto, ou by:month.`,
    },

    slack: {
      notInChannel: 'O Boucle não está nesta conversa, por isso não pode anexar gráficos nem arquivos CSV. Digite /invite @Boucle em um canal e pergunte por lá.',
      cannotDeliver: 'O Boucle não pode publicar nesta conversa, por isso nada chegará por enquanto. Em um canal, digite /invite @Boucle.',
      noScope: 'O Boucle não tem permissão para enviar arquivos. Dê ao app o escopo files:write e reinstale-o.',
      uploadRefused: (code) => `O Slack recusou os arquivos (${code}). Peça a um administrador do workspace que verifique o compartilhamento de arquivos e o armazenamento.`,
      uploadFailed: (cause) => `Não foi possível enviar os arquivos (${cause}). Tente de novo em instantes.`,
      cannotPost: (channel, code) => `O Boucle não pode publicar em ${channel} (${code}). Confira o ID do canal e digite /invite @Boucle nele.`,
    },

    discord: {
      cannotDeliver: 'O Boucle não pode publicar neste canal, por isso nada chegará por enquanto. Dê a ele aqui as permissões "Ver canal" e "Enviar mensagens".',
      noPermission: 'O Boucle não pode anexar gráficos nem arquivos CSV aqui. Dê a ele as permissões "Anexar arquivos" e "Inserir links" neste canal.',
      uploadFailed: (cause) => `Não foi possível enviar os arquivos (${cause}). Tente de novo ou peça menos dados.`,
      cannotPost: (channel, cause) => `O Boucle não pode publicar em ${channel} (${cause}). Confira o ID do canal e dê a ele as permissões "Ver canal" e "Enviar mensagens".`,
      commands: 'Relatórios da comunidade',
      dataCommands: 'Tabelas dos dados coletados',
      adminCommands: 'Comandos para administradores',
    },
  };
}
