import type { englishAccess } from '../en/access.js';
import type { Formats } from '../format.js';

const PERIODS = new Map([['7d', '7 jours'], ['30d', '30 jours'], ['90d', '90 jours'], ['12mo', '12 mois'], ['all', 'Depuis le début'], ['today', 'Aujourd’hui'], ['yesterday', 'Hier']]);

export function frenchAccess(format: Formats): ReturnType<typeof englishAccess> {
  const count = (value: number, noun: string): string => `${format.number(value)} ${noun}${value < 2 ? '' : 's'}`;
  const toAllow = (place: string): string => `La personne qui l’héberge peut ajouter ${place} sous « allow: » dans sa configuration.`;
  return {
    notHereTitle: 'Indisponible ici',
    notAllowed: (place) => `Ce Boucle ne répond qu’à son équipe. ${toAllow(place)}`,
    noDirectMessages: 'Boucle ne répond pas à cette demande en message privé. Merci de la faire sur le serveur de votre équipe.',
    notHome: (command, place) => `${command} ne fonctionne que là où Boucle a été installé en premier. ${toAllow(place)}`,
    slowDownTitle: 'Un instant, s’il vous plaît',
    slowDown: (most, seconds) => `Boucle accepte ${count(most, 'commande')} par minute et par personne. Merci de réessayer dans ${count(seconds, 'seconde')}.`,
    buttonGone: 'Ce bouton ne fonctionne plus. Merci de saisir à nouveau la commande.',
    period: (typed) => PERIODS.get(typed) ?? typed,
    open: 'ouvrir',
    colon: ' : ',

    groups: { boucle: 'Rapports', 'boucle-data': 'Tableaux (/boucle-data sur Discord)', 'boucle-admin': 'Pour les administrateurs (/boucle-admin sur Discord)' },
    usualOptions: (filters) =>
      `Les rapports acceptent une période (7d, 12mo, yesterday, 2022-05, all…) et les filtres ${filters.join(', ')}. « help » suivi du nom d’une commande explique chacune de ses options.`,
    options: {
      period: '24h, 7d, 12mo, today, yesterday, 2022, 2022-05, 2022-05-01..2022-06-15 ou all',
      by: 'day, week, month ou year. À défaut, selon la durée de la période',
      limit: 'Le nombre de lignes, ou all',
      min: 'Seulement à partir de ce nombre de messages',
      source: 'Seulement cette source',
      forum: 'Seulement ce forum (section ou catégorie)',
      user: 'Seulement les messages de ce membre',
      lang: 'Seulement les messages dans cette langue, par exemple fr',
      tag: 'Seulement les messages portant cette étiquette',
      where: 'Des conditions sur les champs, comme gt=sit, gt!=sit, gt~stairs ou x>0,x<=1',
      in: 'Seulement les messages que cite cette liste',
    },

    app: 'Suit un forum et répond par des graphiques, des fichiers CSV, des résumés et des alertes',

    console: {
      page: {
        language: 'fr',
        tagline: 'Les commandes et les réponses de Slack et de Discord, sans aucun jeton.',
        run: 'Lancer',
        examples: 'Exemples',
        working: 'en cours…',
        away: 'Boucle ne répond pas. Est-il toujours lancé ?',
        fill: 'Place la commande dans le champ, à vérifier avant de la lancer',
      },
      sent: (time) => `Envoi du ${format.moment(time)}`,
      full: (most) => `La console garde ${format.number(most)} messages que personne n’a vus. Ouvrez sa page pour recevoir les suivants.`,
      onlyLocal: 'La console ne répond que sur 127.0.0.1 et localhost.',
      notFound: 'Page introuvable.',
      onlyOurPage: 'Les commandes ne sont acceptées qu’en JSON, depuis la page de la console.',
      badBody: (most) => `Envoyez {"line": "top-users 7d"}, en ${format.number(most)} caractères au plus.`,
    },
  };
}
