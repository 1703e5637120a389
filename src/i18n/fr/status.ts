import type { englishStatus } from '../en/status.js';
import type { Formats } from '../format.js';
import { grammar, of } from './grammar.js';

export function frenchStatus(format: Formats): ReturnType<typeof englishStatus> {
  const { count, posts, topics, days } = grammar(format);
  const newPosts = (value: number): string => count(value, 'nouveau message', 'nouveaux messages');

  return {
    status: {
      title: 'État',
      noSources: 'Aucune source n’est configurée. Ajoutez-en une sous « sources: » dans boucle.yaml.',
      summary: (sources, failing, all) =>
        `${count(sources, 'source')}, ${posts(all)}. ${failing.length ? `La collecte échoue pour ${failing.join(', ')}.` : 'Aucune collecte n’est en échec.'}`,
      address: 'Adresse',
      lastSuccess: 'Dernière collecte réussie',
      lastImport: 'Dernier import',
      succeeded: (time, running) => `${time ? format.moment(time) : 'pas encore'}${running ? ' (collecte en cours)' : ''}`,
      stored: 'En base',
      counts: (totals, span) => `${posts(totals.posts)}, ${topics(totals.topics)}, ${count(totals.authors, 'membre')}${span ? `, ${days(span)}` : ''}`,
      documents: (value) => `${count(value, 'document')} sans date`,
      history: 'Historique',
      notStarted: 'pas commencé',
      imported: 'sans objet, la source est importée de fichiers',
      queued: (pages) => `en cours (${count(pages, 'page')} en attente)`,
      complete: (from) => (from ? `complet depuis le ${format.day(from)}` : 'complet'),
      underWay: (reached, goal, pages) =>
        `${reached > goal ? `remonté jusqu’au ${format.day(reached)}, à poursuivre jusqu’au ${goal ? format.day(goal) : 'premier message'}` : 'rattrapage en cours'} (${count(pages, 'page')} en attente)`,
      failingPages: 'Pages à réessayer',
      lastError: 'Dernière erreur',
      noError: 'aucune',
      error: (time, message) => `${format.moment(time)} : ${message}`,
      undelivered: (to, dueAt, error) => `Le résumé du ${format.moment(dueAt)} n’est pas parvenu à ${to}, et son envoi sera retenté : ${error}`,
    },

    rescrape: {
      title: 'Nouvelle collecte',
      started: (sources, full) => `La collecte ${of(sources.join(', '))} est lancée${full ? ', historique compris' : ''}.`,
      joined: (sources) => `Une collecte est déjà en cours pour ${sources.join(', ')} : son résultat suivra.`,
      notFollowed: (source) => `La source « ${source} » est en base mais pas dans la configuration : elle ne peut pas être collectée.`,
      finished: (added, failed) => (failed.length ? `La collecte a échoué pour ${failed.join(', ')}.` : `Terminé : ${newPosts(added)}.`),
      stillRunning: (added) => `${newPosts(added)} pour l’instant. La collecte continue en arrière-plan, et « status » en montre l’avancement.`,
    },

    run({ outcome, added, edited, deleted, requests, failedPages, rejected, error }) {
      const work = `${newPosts(added)}, ${count(edited, 'modifié')}, ${count(deleted, 'supprimé')}, ${rejected === undefined ? `en ${count(requests, 'requête')}` : count(rejected, 'ligne illisible')}`;
      if (outcome === 'failed' || outcome === 'blocked') return `${outcome === 'failed' ? 'échec : ' : ''}${error}${added ? ` (après ${work})` : ''}`;
      return `${outcome === 'stopped' ? 'arrêt après ' : ''}${work}${failedPages ? ` ; ${count(failedPages, 'page illisible')} (la dernière : ${error})` : ''}`;
    },
  };
}
