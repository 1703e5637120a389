import type { Before, englishReports } from '../en/reports.js';
import type { Formats } from '../format.js';
import { agree, grammar, GRAINS, KINDS, of, THAT } from './grammar.js';

export function frenchReports(format: Formats): ReturnType<typeof englishReports> {
  const { count, posts, topics, days, period, during } = grammar(format);
  const postsOfAll = (value: number, share: number): string => `${posts(value)}${share < 1 ? ` (${format.percent(share)} du total)` : ''}`;
  const leads = (value: number, share: number, tied: boolean): string => `${tied ? 'partage la première place' : 'est en tête'} avec ${postsOfAll(value, share)}.`;
  const tooLow = 'les chiffres peuvent être sous-estimés';

  function change(now: number, before: Before): string {
    if (before === undefined) return '.';
    if (before === 'unknown') return '. La période précédente n’est pas entièrement collectée : pas de comparaison possible.';
    const then = before.sofar ? 'au même stade de la période précédente' : 'sur la période précédente';
    if (before.posts === now) return `, autant ${before.sofar ? 'qu’' : 'que '}${then}.`;
    if (before.posts === 0) return `, contre aucun ${then}.`;
    return `, contre ${format.number(before.posts)} ${then}, soit une ${now > before.posts ? 'hausse' : 'baisse'} de ${format.percent(Math.abs(now - before.posts) / before.posts)}.`;
  }

  return {
    posts,
    period,
    titled: (title, span) => `${title}, ${period(span)}`,

    report: {
      topUsers: 'Membres les plus actifs',
      topTopics: 'Sujets les plus actifs',
      byPosts: (title) => `${title}, en messages`,
      trend: (grain) => `Messages par forum et par ${GRAINS[grain]}`,
      digest: (source) => (source ? `Résumé ${of(source)}` : 'Résumé'),
      topUser: (name, value, share, tied) => `${name} ${leads(value, share, tied)}`,
      topTopic: (title, value, share, tied) => `« ${title} » ${leads(value, share, tied)}`,
      busiestForum: (name, value, share, tied) => `${name} est ${tied ? 'l’un des forums les plus actifs' : 'le forum le plus actif'}, avec ${postsOfAll(value, share)}.`,
      totals: (totals, before) =>
        `${totals.topics ? `Dans ${topics(totals.topics)}, ` : ''}${count(totals.authors, 'membre a écrit', 'membres ont écrit')} ${posts(totals.posts)}${change(totals.posts, before)}`,
      unranked: { author: 'Aucun message n’a d’auteur.', topic: 'Aucun message n’appartient à un sujet.' },
      undatedCounted: (value) => `Ce rapport couvre ${count(value, 'document')} sans date.`,
      undatedLeftOut: (value) => `Ce rapport laisse de côté ${count(value, 'document')} sans date ni auteur.`,
      undatedToo: 'documents sans date inclus',
      empty: (span, filtered) => `Aucun message${filtered ? ' correspondant' : ''}${during(span)}.`,
      dataRuns: (span, filtered) => `Les messages ${filtered ? 'correspondants' : 'enregistrés'} ont été publiés ${days(span)}.`,
      nothingYet: 'Rien n’a encore été collecté.',
      filter: (kind, name) => `${KINDS[kind]} ${name}`,
      generatedSource: (name) => `${name} (données fictives)`,
      sourceCount: (value) => count(value, 'source'),
      collectedFrom: (time) => `collecte à partir du ${format.day(time)}`,
      noForum: '(sans forum)',
      otherForums: (value) => count(value, 'autre forum'),
      firstBars: (shown, all) => `${shown === 1 ? 'Le premier' : `Les ${shown} premiers`} sur ${format.number(all)}. Tout est dans le CSV.`,
      partial: (grain) => `Pointillés et point creux : seule une partie de ${THAT[grain]} est comptée.`,
      ownScales: 'Chaque panneau a sa propre échelle.',
      barsAlt: (title, bars) => `Diagramme en barres : ${title}. ${bars.join(' ; ')}.`,
      linesAlt: (title, lines) => `Courbes : ${title}. Au total : ${lines.join(' ; ')}.`,
    },

    index: {
      title: 'Index des tags',
      chartTitle: 'Tags les plus fréquents, en sujets',
      topics,
      lead: (tag, value, tied, tags, tagged) =>
        `« ${tag} » est ${tied ? 'l’un des tags les plus fréquents' : 'le tag le plus fréquent'}, avec ${topics(value)}. L’index compte ${count(tags, 'tag')} pour ${topics(tagged)}.`,
      one: (tag, value) => `${topics(value)} ${agree(value, 'porte', 'portent')} le tag « ${tag} ».`,
      noTags: 'Rien ici ne porte de tag.',
      link: (linked) => (linked ? 'ouvrir' : 'pas de lien'),
    },

    caveat: {
      generated: (source) => `Les données ${of(source)} sont fictives : ses membres et ses messages sont inventés.`,
      stale: (source, lastSuccess, error) =>
        `Les données ${of(source)} ne sont pas à jour : ${lastSuccess ? `la dernière collecte date du ${format.moment(lastSuccess)}` : 'aucune collecte n’a encore abouti'}.${error ? ` Échec de la collecte : ${error}.` : ''}`,
      backfilling: (source, from) => `L’historique ${of(source)} est encore en cours de collecte. Avant le ${format.moment(from)}, ${tooLow}.`,
      catchingUp: (source) => `Les messages récents ${of(source)} sont encore en cours de collecte : ${tooLow}.`,
      startsAt: (source, from) => `La collecte ${of(source)} commence au ${format.day(from)}. Pour remonter plus loin, réglez son « since: » dans la configuration.`,
      longTopics: (source) => `Les très longs sujets ${of(source)} sont encore en cours de collecte : leurs chiffres peuvent être sous-estimés.`,
      pagesWaiting: (source, pages) => `La collecte ${of(source)} est en cours (${count(pages, 'page')} en attente) : ${tooLow}.`,
      failingPages: (source, pages) => `${count(pages, 'page')} ${of(source)} ${agree(pages, 'n’a pas pu être lue', 'n’ont pas pu être lues')} : ${tooLow}.`,
      zipped: (name) => `${name} est compressé pour respecter la taille maximale.`,
      cut: (name, kept, all) =>
        `${name} est tronqué à ${count(kept, 'ligne')} sur ${format.number(all)} pour respecter la taille maximale. ${name === 'posts.csv' ? '« boucle export posts » donne tous les messages' : '« boucle ask --out » l’enregistre en entier'}.`,
      leftOut: (name) => `${name} est trop volumineux pour être joint.`,
      bundled: (files, name) => `${name} regroupe ${count(files, 'fichier')}, car un message ne peut pas en contenir autant.`,
      noChart: (error) => `Un graphique n’a pas pu être tracé : ${error}.`,
      rowsLeftOut: 'Certaines lignes ne tiennent pas dans ce message.',
    },
  };
}
