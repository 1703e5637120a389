import type { NameKind } from '../../model/question.js';
import type { englishChat } from '../en/chat.js';
import type { Formats } from '../format.js';
import { agree, capital, grammar, GRAINS, KINDS, wayOut } from './grammar.js';

const UNKNOWN: Record<NameKind, string> = { source: 'inconnue', forum: 'inconnu', user: 'inconnu', lang: 'inconnue', tag: 'inconnu' };

export function frenchChat(format: Formats): ReturnType<typeof englishChat> {
  const { count } = grammar(format);
  const cannotBe = (key: string, value: string): string => `« ${key} » ne peut pas valoir « ${value} ».`;

  return {
    help: {
      title: 'Boucle',
      intro: 'Tapez /boucle, une commande, puis ses options sous la forme clé:valeur. Mettez entre guillemets toute valeur qui contient des espaces.',
      commands: 'Commandes',
      options: 'Options',
      adminsOnly: (description) => `${description} (administrateurs seulement)`,
      underData: (description) => `${description} (sous /boucle-data sur Discord)`,
      withDefault: (description, value) => (value ? `${description}. Par défaut : ${value}` : description),
      tryNext: 'À essayer ensuite',
    },

    error: {
      usageTitle: 'Cela n’a pas fonctionné',
      refusedTitle: 'Réservé aux administrateurs',
      failedTitle: 'Une erreur est survenue',
      adminsOnly: (command) =>
        `Seuls les administrateurs peuvent lancer ${command} : ceux de cet espace de travail ou de ce serveur, et ceux qui figurent sous « admins: » dans la configuration de Boucle.`,
      tooLong: (most) => `Une commande ne peut pas dépasser ${count(most, 'caractère')}.`,
      unknownCommand: (name, suggestion, all) => `Commande « ${name} » inconnue. ${wayOut(suggestion, `Les commandes sont ${all.join(', ')}.`)}`,
      unknownOption: (key, suggestion, all) => `Option « ${key} » inconnue. ${wayOut(suggestion, `Les options sont ${all.join(', ')}.`)}`,
      strayWord: (word, suggestion, all) =>
        `Impossible de savoir ce que désigne « ${word} ». ${wayOut(suggestion, `Écrivez clé:valeur${all.includes('period') ? ', comme period:7d' : ''}, entre guillemets s’il y a des espaces. Les options sont ${all.join(', ')}.`)}`,
      twice: (key) => `L’option « ${key} » est donnée deux fois.`,
      noValue: (key) => `« ${key}: » attend une valeur.`,
      noText: (command, example) => `« ${command} » attend quelques mots${example ? `, comme dans « ${example} »` : ''}.`,
      badPeriod: (value, suggestion) =>
        `« ${value} » n’est pas une période. ${wayOut(suggestion, 'Utilisez 24h, 7d, 12mo, today, yesterday, 2022, 2022-05, 2022-05-01..2022-06-15 ou all.')}`,
      badLimit: (value) => `« ${value} » n’est pas une limite. Utilisez un nombre entier à partir de 1, ou all.`,
      badCount: (key, value) => `${cannotBe(key, value)} Utilisez un nombre entier à partir de 1.`,
      badDuration: (key, value, mostDays) => `${cannotBe(key, value)} Utilisez une durée comme 500ms, 10s, 5m, 1h ou 7d, entre 1ms et ${mostDays}d.`,
      badChoice: (key, value, suggestion, choices) => `${cannotBe(key, value)} ${wayOut(suggestion, `Choisissez parmi ${choices.join(', ')}.`)}`,
      unknownName: (kind, name, suggestion, some, more) =>
        `${capital(KINDS[kind])} « ${name} » ${UNKNOWN[kind]}. ${wayOut(suggestion, some.length ? `${agree(some.length, 'Valeur connue')} : ${some.join(', ')}${more ? ', entre autres' : ''}.` : `Aucun message enregistré n’a ${kind === 'user' ? 'd’auteur' : `de ${KINDS[kind]}`}.`)}`,
      tooManyPeriods: (grain, most) => `Cela fait plus de ${count(most, GRAINS[grain], grain === 'month' ? 'mois' : undefined)}. Choisissez une période plus courte, ou by:month.`,
    },

    slack: {
      notInChannel: 'Boucle n’est pas dans cette conversation et ne peut donc pas y joindre de graphiques ni de fichiers CSV. Tapez /invite @Boucle dans un canal, puis posez-y votre question.',
      cannotDeliver: 'Boucle ne peut pas écrire dans cette conversation, et rien n’y arrivera pour l’instant. Dans un canal, tapez /invite @Boucle.',
      noScope: 'Boucle n’a pas le droit d’envoyer des fichiers. Donnez la portée files:write à l’application, puis réinstallez-la.',
      uploadRefused: (code) => `Slack a refusé les fichiers (${code}). Demandez à un administrateur de l’espace de travail de vérifier le partage de fichiers et le stockage.`,
      uploadFailed: (cause) => `Les fichiers n’ont pas pu être envoyés (${cause}). Réessayez dans un instant.`,
      cannotPost: (channel, code) => `Boucle ne peut pas écrire dans ${channel} (${code}). Vérifiez l’identifiant du canal, et tapez-y /invite @Boucle.`,
    },

    discord: {
      cannotDeliver: 'Boucle ne peut pas écrire dans ce salon, et rien n’y arrivera pour l’instant. Donnez-lui ici les permissions « Voir le salon » et « Envoyer des messages ».',
      noPermission: 'Boucle n’a pas le droit de joindre ici des graphiques et des fichiers CSV. Donnez-lui les permissions « Joindre des fichiers » et « Intégrer des liens » dans ce salon.',
      uploadFailed: (cause) => `Les fichiers n’ont pas pu être envoyés (${cause}). Réessayez, ou demandez-en moins.`,
      cannotPost: (channel, cause) =>
        `Boucle ne peut pas écrire dans ${channel} (${cause}). Vérifiez l’identifiant du salon, et donnez-lui les permissions « Voir le salon » et « Envoyer des messages ».`,
      commands: 'Rapports sur la communauté',
      dataCommands: 'Tableaux des données collectées',
      adminCommands: 'Commandes des administrateurs',
    },
  };
}
