import type { englishCustody } from '../en/custody.js';
import type { Formats } from '../format.js';
import { grammar, wayOut } from './grammar.js';

export function frenchCustody(format: Formats): ReturnType<typeof englishCustody> {
  const { count } = grammar(format);
  return {
    forget: {
      title: 'Oublier un membre',
      started: 'Effacement en cours. Un long historique peut prendre quelques minutes.',
      done: (name, sources, { posts, versions, pages, rejectedRows }) =>
        `Les données de ${name} sont effacées de ${sources.join(', ')}\u00a0: ${count(posts, 'message')}, ${count(versions, 'ancienne version')}, ${count(pages, 'page brute')} et ${count(rejectedRows, 'ligne rejetée')}.`,
      keptOut: (source) => `Les messages signés de ce nom sont désormais écartés de ${source ?? 'toutes les sources'}.`,
      left: (members) => `Autre graphie, donc non effacée : ${members.join(', ')}.`,
      ended: (ids) => `Abonnements et alertes sur ce membre, arrêtés aussi : ${ids.join(', ')}.`,
      stays: 'Ce que les autres ont écrit reste, citations et mentions comprises, ainsi que les titres des sujets auxquels ils ont participé.',
      already: (name) => `Les données de ${name} sont déjà effacées.`,
      unknown: (name, suggestion) => `Aucun membre ne s’appelle «\u00a0${name}\u00a0»\u00a0: rien n’a été effacé. ${wayOut(suggestion, 'Donnez le nom tel que «\u00a0top-users\u00a0» l’affiche.')}`,
      spellings: (name, names) => `«\u00a0${name}\u00a0» peut désigner ${names.join(' ou ')}\u00a0: rien n’a été effacé. Donnez le nom exact.`,
      sources: (name, sources) =>
        `Le nom ${name} existe dans ${sources.join(' et ')}, peut-être pour des personnes différentes\u00a0: rien n’a été effacé. Ajoutez source:${sources[0]} pour une seule source, ou source:all.`,
    },
    follow: {
      title: 'Suivre une source',
      followed: (name, url) => `Boucle suit désormais ${url} sous le nom ${name}.`,
      started: 'La collecte a commencé.',
      waits: 'Si le bot tourne, il s’y met dans quelques secondes. Sinon, lancez «\u00a0boucle scrape\u00a0».',
      known: (name, url) => `Boucle suit déjà ${url}, sous le nom ${name}.`,
      notDefault: (name, usual) => `Les rapports portent sur ${usual}, sauf si vous ajoutez source:${name}.`,
      oneAddress: 'Donnez une seule adresse, et les options sous la forme clé:valeur, comme name:boulangers ou since:all.',
      badName: (name) => `«\u00a0${name}\u00a0» ne peut pas nommer une source. Utilisez au plus 60 lettres, chiffres, points, tirets et tirets bas.`,
      taken: (name) => `Une autre source s’appelle «\u00a0${name}\u00a0». Choisissez un autre nom.`,
      notWeb: (url) => `«\u00a0${url}\u00a0» est refusé\u00a0: depuis le chat, seules les adresses https:// et http:// peuvent être suivies. Les dossiers et les flux tcp: se déclarent dans la configuration.`,
      private: (host) => `${host} est refusé\u00a0: il mène à une adresse de bouclage, privée ou de lien local, qu’on ne peut pas suivre depuis le chat. Une telle source se déclare dans la configuration.`,
      invalid: (cause) => `Impossible de suivre cette source\u00a0: ${cause}.`,
      unreadable: (cause) => `Rien n’a été ajouté\u00a0: ${cause}.`,
    },
    unfollow: {
      title: 'Ne plus suivre une source',
      done: (name) => `La source ${name} n’est plus collectée. Ses messages enregistrés restent dans les rapports.`,
      fixed: (name) => `La source ${name} n’a pas été ajoutée avec «\u00a0follow\u00a0». Retirez-la de la configuration, ou de la commande qui lance Boucle.`,
      unknown: (name, suggestion, all) =>
        `Boucle ne suit pas «\u00a0${name}\u00a0». ${wayOut(suggestion, all.length ? `Sources suivies\u00a0: ${all.join(', ')}.` : 'Aucune source n’a été ajoutée avec «\u00a0follow\u00a0».')}`,
    },
  };
}
