import type { ChangeKind } from '../../model/health.js';
import type { Grain } from '../../model/period.js';
import { calendar } from '../calendar.js';
import type { englishHealth } from '../en/health.js';
import type { Formats } from '../format.js';

const GRAINS: Record<Grain | 'hour', string> = { hour: 'heure', day: 'jour', week: 'semaine', month: 'mois', year: 'année' };
const THAT: Record<Grain | 'hour', string> = { hour: 'cette heure', day: 'ce jour', week: 'cette semaine', month: 'ce mois', year: 'cette année' };
const CHANGED: Record<ChangeKind, [noun: string, verb: string]> = { renamed: ['sujet', 'renommé'], edited: ['message', 'modifié'], topic_deleted: ['sujet', 'supprimé'], post_deleted: ['message', 'supprimé'] };

export function frenchHealth(format: Formats): ReturnType<typeof englishHealth> {
  const { weekday, duration } = calendar('fr-FR');
  const agree = (value: number, one: string, many = `${one}s`): string => (value < 2 ? one : many);
  const count = (value: number, one: string, many?: string): string => `${format.number(value)} ${agree(value, one, many)}`;
  const newTopics = (value: number): string => count(value, 'nouveau sujet', 'nouveaux sujets');
  const part = (value: number, all: number): string => `${newTopics(value)} sur ${format.number(all)} (${format.percent(value / all)})`;
  const slot = (day: number, hour: number): string => `${weekday(day)} de ${hour} h à ${hour + 1} h`;
  return {
    duration,
    onlyExcluded: 'Seuls des membres listés sous « exclude_users: » ont écrit : personne n’est classé.',
    postsBy: (grain) => `Messages par ${GRAINS[grain]}`,
    pale: (grain) => `En pâle : seule une partie de ${THAT[grain]} est comptée.`,
    barsAlt: (title, finding) => `Diagramme en barres : ${title}. ${finding}`,
    heatAlt: (title, finding) => `Carte de chaleur : ${title}. ${finding}`,
    newest: (shown, all) => `${shown === 1 ? 'Le plus récent' : `Les ${format.number(shown)} plus récents`} sur ${format.number(all)} :`,
    capped: (kept, all, what) => `Le fichier ne contient que les ${format.number(kept)} lignes les plus récentes sur ${format.number(all)}. Demandez une période plus courte, ou lancez « boucle export ${what} ».`,
    byOn: (author, time) => `${author === null ? '' : `${author}, `}${format.moment(time)}`,
    unseen: (topics) => `${count(topics, 'sujet')} dont le premier message n’est pas en base ${agree(topics, 'est écarté', 'sont écartés')}.`,
    topicsIn: (period, topics) => `Sur une période plus longue (${period}), il y a ${count(topics, 'sujet')}.`,
    firstPost: 'Premier message',
    firstCollected: 'Premier message collecté',
    latestPost: 'Dernier message',

    newcomers: {
      partial: (from) =>
        `L’historique n’est collecté qu’en partie, à partir du ${format.day(from)} : un membre vu pour la première fois a pu écrire avant. Aucune première apparition n’est comptée pendant les quatre premières semaines.`,
      youngest: (names) => `Cette date vient de ${names.join(', ')}. Ajoutez source:NOM pour voir tout l’historique d’une autre source.`,
      imported: (sources) => `Ce qui précède les fichiers importés dans ${sources.join(', ')} est inconnu : un membre est nouveau à son premier message importé.`,
      filtered: 'Avec ces filtres, un membre est nouveau à son premier message correspondant.',
    },

    overview: {
      title: 'Vue d’ensemble',
      metrics: { posts: 'Messages', topics: 'Nouveaux sujets', active_members: 'Membres actifs', new_members: 'Nouveaux membres', first_seen_members: 'Premières apparitions' },
      unknown: 'nombre inconnu',
      change: (now, before) => (now === before ? 'stable' : `${before ? `${now > before ? '+' : '−'}${format.percent(Math.abs(now - before) / before)}, ` : ''}contre ${format.number(before)}`),
      lead: (topics, newcomers) =>
        `${topics ? count(topics, 'sujet a été ouvert', 'sujets ont été ouverts') : 'Aucun sujet n’a été ouvert'}${newcomers === null ? '' : `, et ${newcomers ? count(newcomers, 'membre a', 'membres ont') : 'personne n’a'} écrit pour la première fois`}.`,
    },

    activity: {
      title: 'Activité',
      chartTitle: 'Messages par jour et par heure',
      weekday: (day) => weekday(day, 'short'),
      slot,
      peak: (day, hour, zone, posts, tied) => `${tied ? 'L’un des créneaux les plus actifs' : 'Le créneau le plus actif'} est le ${slot(day, hour)} (${zone}), avec ${count(posts, 'message')}.`,
      busiestDay: (day, share) => `Le ${weekday(day)} est le jour le plus actif, avec ${format.percent(share)} du total.`,
      grey: 'En gris : aucun message.',
      greyAndBlank: 'En gris : aucun message. En blanc : hors de la période couverte.',
    },

    responseTime: {
      title: 'Délai de réponse',
      chartTitle: (grain) => `Délai de première réponse, par ${GRAINS[grain]}`,
      medianIn: { hours: 'Attente médiane, en heures', minutes: 'Attente médiane, en minutes' },
      answered: 'Avec réponse',
      unanswered: 'Sans réponse',
      slowest: 'Les plus longues attentes',
      lead: (waitMs, beforeMs, answered, topics) =>
        `L’attente médiane d’une première réponse est de ${duration(waitMs)}${beforeMs === undefined ? '' : `, contre ${duration(beforeMs)} sur la période précédente`}. Quelqu’un d’autre a répondu à ${part(answered, topics)}.`,
      nobody: (topics) => `Personne d’autre n’a répondu ${topics === 1 ? 'au seul nouveau sujet' : `aux ${newTopics(topics)}`}.`,
    },

    unanswered: {
      title: 'Sujets sans réponse',
      chartTitle: (grain) => `Sujets sans réponse, par ${GRAINS[grain]} d’ouverture`,
      lead: (waiting, topics, oldest) => `Personne d’autre n’a répondu à ${part(waiting, topics)}. ${waiting === 1 ? 'Il' : 'Le plus ancien'} date du ${format.day(oldest)}.`,
      none: (topics) => `${topics === 1 ? 'Le seul nouveau sujet a' : `Les ${newTopics(topics)} ont tous`} reçu une réponse de quelqu’un d’autre.`,
    },

    retention: {
      title: 'Rétention',
      chartTitle: (partial) => (partial ? 'Qui revient, par mois de première apparition' : 'Les nouveaux membres qui reviennent'),
      key: 'Part de chaque cohorte mensuelle qui écrit 1, 2, 3… mois plus tard.',
      hollow: 'Case blanche : seule une partie de ce mois est comptée.',
      size: 'Effectif',
      latest: (shown, all) => `Les ${shown} dernières cohortes sur ${format.number(all)}. Le CSV les contient toutes.`,
      joined: (members, partial) => `${partial ? count(members, 'membre a été vu', 'membres ont été vus') : count(members, 'membre a écrit', 'membres ont écrit')} pour la première fois.`,
      returned: (members, of, onlySome) =>
        `${onlySome ? `Sur ${count(of, 'membre')} avec assez de recul` : 'Sur ce total'}, ${format.number(members)} (${format.percent(members / of)}) ${agree(members, 'a', 'ont')} de nouveau écrit le mois suivant.`,
      tooEarly: 'Il est trop tôt pour dire combien reviennent le mois suivant.',
      row: (size, next) => `${count(size, 'membre')}${next ? `, dont ${format.number(next.members)} (${format.percent(next.members / size)}) de retour le mois suivant${next.whole ? '' : ' à ce jour'}` : ''}`,
      nobody: 'Personne n’a écrit pour la première fois sur cette période.',
      tooShort: 'L’historique collecté est trop court pour distinguer les nouveaux membres des anciens.',
      tooLong: (years) => `La rétention couvre au plus ${years} ans. Choisissez une période qui commence plus tard.`,
    },

    user: {
      title: (name) => `Membre ${name}`,
      chartTitle: (name, grain) => `${name} : messages par ${GRAINS[grain]}`,
      lead: (name, posts, topics, standing) =>
        `${name} a écrit ${count(posts, 'message')}${topics ? ` dans ${count(topics, 'sujet')}` : ''}${standing ? ` et se classe n° ${format.number(standing.rank)} sur ${count(standing.of, 'membre')}` : ''}.`,
      started: 'Sujets ouverts',
      forums: 'Principaux forums',
      noPosts: (name) => `Aucun message de « ${name} » n’est enregistré.`,
      namesakes: (shown, others) => `Il s’agit du membre de la source ${shown}. Le même nom écrit aussi dans ${others.join(', ')}.`,
    },

    topic: {
      title: (title) => `Sujet « ${title} »`,
      lead: (title, posts, members, span) => `« ${title} » compte ${count(posts, 'message')}${members ? ` de ${count(members, 'membre')}` : ''} (${format.days(span)}).`,
      noPosts: (title) => `« ${title} » n’a aucun message correspondant.`,
      deleted: (time) => `Sa suppression a été constatée le ${format.day(time)}.`,
      notFound: (text) => `Aucun sujet n’a « ${text} » pour titre, adresse ou identifiant, ni tous ces mots dans son titre.`,
      started: 'Ouverture',
      openingUnseen: 'inconnue, car son premier message n’est pas collecté',
      firstReply: 'Première réponse de quelqu’un d’autre',
      noReply: 'aucune pour l’instant',
      after: (waitMs) => `après ${duration(waitMs)}`,
      forum: 'Forum',
      others: 'Autres sujets correspondants',
    },

    changes: {
      title: 'Changements',
      chartTitle: (grain) => `Changements par ${GRAINS[grain]}`,
      kinds: { renamed: 'Sujets renommés', edited: 'Messages modifiés', topic_deleted: 'Sujets supprimés', post_deleted: 'Messages supprimés' },
      lead: (found) => `${new Intl.ListFormat('fr-FR').format(found.map(({ kind, count: value }) => `${count(value, CHANGED[kind][0])} ${agree(value, 'a', 'ont')} été ${agree(value, CHANGED[kind][1])}`))}.`,
      row: (kind, time, author, shown) =>
        `${CHANGED[kind][0] === 'message' ? `message ${author === null ? '' : `de ${author} `}` : ''}${CHANGED[kind][1]}, ${format.moment(time)}${shown ? ` : « ${shown.before} » → « ${shown.after} »` : ''}`,
      noTopic: '(sans sujet)',
      none: 'Aucun changement n’a été constaté sur cette période. Boucle ne voit changer que les sujets et les messages déjà collectés.',
      foundIn: (period, changes) => `Sur une période plus longue (${period}), il y a ${count(changes, 'changement')}.`,
    },

    export: {
      title: 'Export',
      lead: (rows, all, columns) =>
        `Le fichier contient ${rows < all ? `${rows === 1 ? 'le message le plus récent' : `les ${format.number(rows)} messages les plus récents`} sur ${format.number(all)}` : count(all, 'message')}, en ${count(columns, 'colonne')}.`,
      tooManyColumns: (most) => `« columns » accepte au plus ${most} noms.`,
    },
  };
}
