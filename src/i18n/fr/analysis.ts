import type { Mood } from '../../model/findings.js';
import type { englishAnalysis } from '../en/analysis.js';
import type { Formats } from '../format.js';
import { languageName, LANGUAGES_LISTED } from '../lists.js';
import { wholeShares } from '../shares.js';
import { agree, capital, grammar, GRAINS, of, THAT } from './grammar.js';

const SIDES = { positive: 'positif', negative: 'négatif' };

export function frenchAnalysis(format: Formats): ReturnType<typeof englishAnalysis> {
  const { count, posts, topics, days, period, during } = grammar(format);
  const newTopics = (value: number): string => count(value, 'nouveau sujet', 'nouveaux sujets');
  const members = (value: number): string => count(value, 'membre');
  const apart = (length: number): string => (length < 1 ? 'moins d’un jour' : count(Math.round(length), 'jour'));
  const expected = (value: number): string => (value === 0 ? 'aucun' : value < 0.1 ? 'presque aucun' : format.fixed(value, value < 10 ? 1 : 0));
  const average = (mood: Mood): string => format.fixed(mood.total / mood.posts, 2);

  return {
    topics,

    behind: {
      scores: (value) => `${count(value, 'message attend encore sa note et n’est pas compté', 'messages attendent encore leur note et ne sont pas comptés')} dans la tonalité.`,
      languages: (value) => `La langue de ${posts(value)} n’est pas encore connue : les chiffres peuvent être sous-estimés.`,
      groups: (value) => `${count(value, 'sujet reste', 'sujets restent')} à regrouper : les boucles et les thèmes peuvent être incomplets.`,
    },

    groups: {
      noTopics: (span, filtered) => `Aucun sujet${filtered ? ' correspondant' : ''} n’a été ouvert${during(span)}.`,
      ungrouped: 'Il n’y a ici ni boucles ni thèmes à présenter.',
      timelineKey: 'Chaque point est un sujet. Les points superposés sont plus foncés.',
      timelineAlt: (title, rows) => `Chronologie : ${title}. ${rows.join(' ; ')}.`,
      between: (value, span) => `${topics(value)}, ${days(span)}`,
    },

    loops: {
      title: 'Boucles',
      chartTitle: 'Les boucles, et chacun de leurs retours',
      lead: (name, value, tied, all) =>
        `« ${name} » ${all === 1 ? 'est la seule boucle qui revient' : `${tied ? 'partage la première place parmi les' : 'est en tête des'} ${count(all, 'boucle')} qui reviennent`}, avec ${topics(value)}.`,
      share: (looping, all) =>
        `Les boucles font ${format.percent(looping / all)} des nouveaux sujets : ${format.number(looping)} sur ${format.number(all)} ${agree(looping, 'dit', 'disent')} la même chose qu’un autre.`,
      none: 'Aucune boucle ne compte trois sujets sur au moins deux jours.',
      longer: (span, value) => `${capital(period(span))}, ${count(value, 'boucle compte', 'boucles comptent')} au moins trois sujets.`,
      row: (value, authors, length, last) => `${topics(value)} de ${members(authors)}, en général à ${apart(length)} d’écart, le dernier le ${format.day(last)}`,
      backAgain: 'De retour',
      returned: (value, since) => `${newTopics(value)}, première apparition le ${format.day(since)}`,
    },

    loop: {
      title: (text) => `Déjà demandé ? « ${text} »`,
      chartTitle: 'Chaque fois qu’on en a parlé',
      found(name, value, span, same) {
        const times = `${value === 1 ? 'une' : value === 2 ? 'deux' : format.number(value)} fois`;
        const isOneDay = span && format.day(span.start) === format.day(span.end - 1);
        const when = !span ? '' : isOneDay ? `, le ${format.day(span.start)}` : `, la première le ${format.day(span.start)} et la dernière le ${format.day(span.end - 1)}`;
        return same ? `Oui, ${times}${when} : « ${name} ».` : `La boucle la plus proche est « ${name} ». Elle est apparue ${times}${when}.`;
      },
      outside: (name, value, span) => `Pas${during(span)}, mais « ${name} » compte ${topics(value)} à d’autres dates.`,
      inAll: (value) => `Depuis le début, elle compte ${topics(value)}.`,
      no: (searched, related) => `Non : sur ${topics(searched)}, aucun ne dit la même chose${related ? ', mais ceux-ci s’en rapprochent' : ''}.`,
      vague: 'C’est trop vague pour être comparé. Précisez de quoi il s’agit.',
      nothingToSearch: (filtered) => `Il n’y a aucun sujet${filtered ? ' correspondant' : ''} auquel le comparer.`,
      newest: (shown, all) => `${shown === 1 ? 'Le plus récent' : `Les ${shown} plus récents`} sur ${format.number(all)}. Tout est dans le CSV.`,
      related: 'Sujets proches',
      label: (title, author) => (author ? `${title}, par ${author}` : title),
      row: (time, value, deleted) => `${time === null ? 'date inconnue' : format.day(time)}, ${posts(value)}${deleted ? ', sujet supprimé' : ''}`,
      inPosts: 'évoqué dans ses messages',
      relatedRow: (value, last) => `${topics(value)}${last === null ? '' : `, ${value > 1 ? 'le dernier ' : ''}le ${format.day(last)}`}`,
    },

    subjects: {
      title: 'Thèmes',
      barsTitle: 'Thèmes, en nouveaux sujets',
      chartTitle: (grain) => `Nouveaux sujets par thème et par ${GRAINS[grain]}`,
      lead: (name, value, tied, all, subjects) =>
        `« ${name} » est ${subjects === 1 ? 'le seul thème' : `${tied ? 'l’un des plus fournis' : 'le plus fourni'} des ${count(subjects, 'thème')}`}, avec ${newTopics(value)} sur ${format.number(all)} (${format.percent(value / all)}).`,
      none: (all) => count(all, 'sujet a été ouvert, et il ne partage son thème avec aucun autre.', 'sujets ont été ouverts, et aucun ne partage son thème avec un autre.'),
      longer: (span, value) => `${capital(period(span))}, on compte ${count(value, 'thème')}.`,
      largest: (shown, all) => `${shown === 1 ? 'Le plus fourni' : `Les ${shown} plus fournis`} sur ${format.number(all)}.`,
      row: (value, written, authors) => `${topics(value)} de ${members(authors)}, ${posts(written)}`,
    },

    trending: {
      title: 'Tendances',
      chartTitle: 'Termes en hausse, en messages',
      key: 'La hausse la plus nette d’abord. En gris : les messages attendus au rythme habituel.',
      lead: (term, value, usual, all) =>
        `« ${term} » ${all === 1 ? 'est le seul terme en hausse' : `connaît la hausse la plus nette parmi ${count(all, 'terme')}`} : il figure dans ${posts(value)}, contre ${expected(usual)} à son rythme habituel.`,
      none: (value) => `Aucune tendance : sur ${posts(value)}, aucun terme ne progresse plus que le hasard ne l’explique.`,
      against: (value, span) => `Les rythmes habituels viennent de ${count(value, 'message antérieur')}, ${agree(value, 'publié')} ${days(span)}.`,
      tooFew: 'Il n’y a pas d’historique antérieur pour comparer, et la période compte trop peu de messages pour comparer sa fin à son début.',
      skipped: (source) => `La source ${source} est laissée de côté : elle n’a pas d’historique antérieur pour comparer, et trop peu de messages.`,
      noHistory: (source, span) => `Faute d’historique antérieur${source ? ` pour ${source}` : ''}, le dernier cinquième des messages (${days(span)}) est comparé au reste.`,
      sampled: (source, read, all) => `Les chiffres ${of(source)} viennent d’un échantillon régulier : ${posts(read)} sur ${format.number(all)}.`,
      row: (value, authors, usual) => `${posts(value)} de ${members(authors)}, contre ${expected(usual)} d’habitude`,
      inSample: (row, read) => `${row}, sur un échantillon de ${format.number(read)}`,
      rising: 'En hausse',
    },

    sentiment: {
      title: 'Tonalité',
      chartTitle: (grain) => `Tonalité, par ${GRAINS[grain]}`,
      labels: { positive: 'Positifs', neutral: 'Neutres', negative: 'Négatifs', counts: 'Messages notés', average: 'Note moyenne, de 0 (négatif) à 1 (positif)' },
      partial: (grain) => `Barre pâle et point creux : seule une partie de ${THAT[grain]} est comptée.`,
      lead(mood, before) {
        const [good, bad, plain] = wholeShares([mood.positive, mood.negative, mood.posts - mood.positive - mood.negative]).map((share) => format.percent(share));
        const [now, then] = [average(mood), before && average(before)];
        const change = !before ? '' : now === then ? ', comme sur la période précédente' : `, en ${mood.total / mood.posts > before.total / before.posts ? 'hausse' : 'baisse'} par rapport à la période précédente (${then})`;
        return `Sur ${count(mood.posts, 'message noté')}, on compte ${good} de positifs, ${bad} de négatifs et ${plain} de neutres. La note moyenne est de ${now}${change}.`;
      },
      none: 'Aucun message de cette période n’a de note.',
      unscored(value, byLanguage) {
        const listed = byLanguage.slice(0, LANGUAGES_LISTED).map((one) => `${format.number(one.posts)} en ${languageName(one.lang, 'fr') ?? 'langue inconnue'}`);
        return `${count(value, 'message est laissé', 'messages sont laissés')} de côté, faute de modèle pour ${agree(value, 'sa', 'leur')} langue : ${listed.join(', ')}${byLanguage.length > listed.length ? ', entre autres' : ''}.`;
      },
      most: { negative: 'Sujets les plus négatifs', positive: 'Sujets les plus positifs' },
      row: (mood, side) => `${count(mood[side], `message ${SIDES[side]}`)} sur ${format.number(mood.posts)}, moyenne de ${average(mood)}`,
      alt: (title, finding) => `Barres empilées, avec une courbe pour la note moyenne : ${title}. ${finding}`,
    },
  };
}
