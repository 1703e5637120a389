import type { englishCustody } from '../en/custody.js';
import type { Formats } from '../format.js';
import { grammar, wayOut } from './grammar.js';

export function portugueseCustody(format: Formats): ReturnType<typeof englishCustody> {
  const { count } = grammar(format);
  return {
    forget: {
      title: 'Esquecer um membro',
      started: 'Apagando. Um histórico longo pode levar alguns minutos.',
      done: (name, sources, { posts, versions, pages, rejectedRows }) =>
        `Os dados de ${name} foram apagados de ${sources.join(', ')}: ${count(posts, 'mensagem', 'mensagens')}, ${count(versions, 'versão anterior', 'versões anteriores')}, ${count(pages, 'página bruta', 'páginas brutas')} e ${count(rejectedRows, 'linha rejeitada', 'linhas rejeitadas')}.`,
      keptOut: (source) => `De agora em diante, as mensagens com esse nome ficam fora de ${source ?? 'todas as fontes'}.`,
      left: (members) => `Com outra grafia, e por isso sem apagar: ${members.join(', ')}.`,
      ended: (ids) => `Assinaturas e alertas sobre esse membro, também cancelados: ${ids.join(', ')}.`,
      stays: 'O que os outros escreveram permanece, com suas citações e menções, assim como os títulos dos tópicos de que eles participaram.',
      already: (name) => `Os dados de ${name} já foram apagados.`,
      unknown: (name, suggestion) => `Nenhum membro se chama "${name}", então nada foi apagado. ${wayOut(suggestion, 'Informe o nome como aparece em "top-users".')}`,
      spellings: (name, names) => `"${name}" pode ser ${names.join(' ou ')}, então nada foi apagado. Informe o nome exato.`,
      sources: (name, sources) =>
        `O nome ${name} existe em ${sources.join(' e ')} e pode não ser da mesma pessoa, então nada foi apagado. Acrescente source:${sources[0]} para uma só fonte, ou source:all.`,
    },
    follow: {
      title: 'Seguir uma fonte',
      followed: (name, url) => `O Boucle agora segue ${url} com o nome ${name}.`,
      started: 'A coleta começou.',
      waits: 'Se o bot estiver rodando, a coleta começa em segundos. Se não, execute "boucle scrape".',
      known: (name, url) => `O Boucle já segue ${url}, com o nome ${name}.`,
      notDefault: (name, usual) => `Os relatórios tratam de ${usual}, a menos que você acrescente source:${name}.`,
      oneAddress: 'Informe um só endereço, e as opções como chave:valor, por exemplo name:padeiros ou since:all.',
      badName: (name) => `"${name}" não serve como nome de fonte. Use até 60 letras, dígitos, pontos, hifens e sublinhados.`,
      taken: (name) => `Outra fonte já se chama "${name}". Escolha outro nome.`,
      notWeb: (url) => `"${url}" foi recusado: pelo chat, só é possível seguir endereços https:// e http://. Pastas e fluxos tcp: vão na configuração.`,
      private: (host) => `${host} foi recusado: leva a um endereço de loopback, privado ou de link local, que não pode ser seguido pelo chat. Uma fonte assim vai na configuração.`,
      invalid: (cause) => `Não é possível seguir essa fonte: ${cause}.`,
      unreadable: (cause) => `Nada foi adicionado: ${cause}.`,
    },
    unfollow: {
      title: 'Deixar de seguir uma fonte',
      done: (name) => `A fonte ${name} não é mais coletada. As mensagens já guardadas continuam nos relatórios.`,
      fixed: (name) => `A fonte ${name} não foi adicionada com "follow". Retire-a da configuração, ou do comando que inicia o Boucle.`,
      unknown: (name, suggestion, all) =>
        `O Boucle não segue "${name}". ${wayOut(suggestion, all.length ? `Fontes seguidas: ${all.join(', ')}.` : 'Nenhuma fonte foi adicionada com "follow".')}`,
    },
  };
}
