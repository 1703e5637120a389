import type { englishTeam } from '../en/team.js';
import type { Formats } from '../format.js';
import { timingFormats } from '../timing.js';

export function frenchTeam(format: Formats): ReturnType<typeof englishTeam> {
  const { weekdays, momentIn, duration } = timingFormats('fr-FR');
  const count = (value: number, one: string, many = `${one}s`): string => `${format.number(value)} ${value < 2 ? one : many}`;
  return {
    momentIn,
    timing(timing) {
      if (timing.every === 'hour') return timing.minute ? `toutes les heures, à la minute ${timing.minute}` : 'toutes les heures';
      const days =
        timing.every === 'day' ? 'tous les jours'
        : timing.every === 'week' ? `chaque ${weekdays(timing.weekdays)}`
        : `le ${timing.day === 'last' ? 'dernier jour' : timing.day === 1 ? '1er' : timing.day} de chaque mois`;
      return `${days} à ${timing.hour} h${timing.minute ? ` ${String(timing.minute).padStart(2, '0')}` : ''}`;
    },
    thisChannel: 'ce canal',
    already: 'Ce canal l’avait déjà : rien n’a été ajouté.',
    toConsole: 'Aucun canal n’est indiqué : l’envoi se fera dans la console. Pour un autre, ajoutez to:slack:CANAL ou to:discord:CANAL.',
    subscribed: {
      title: (id) => `Abonnement #${id}`,
      sentence: (line, schedule, to) => `« ${line} » sera envoyé dans ${to} ${schedule}.`,
      next: (moment) => `Prochain envoi le ${moment}.`,
    },
    ended: { title: 'Désabonnement', sentence: (ended) => `Fin de : ${ended.join(' ; ')}.` },
    list: {
      title: 'Abonnements',
      none: 'Rien n’est programmé. Essayez « subscribe tous les jours 9h » ou « alert spike ».',
      summary: (reports, alerts, failing) => `${count(reports, 'rapport programmé', 'rapports programmés')} et ${count(alerts, 'alerte')}.${failing ? ` ${count(failing, 'est', 'sont')} en échec.` : ''}`,
      ofConfig: (line) => `${line} (défini dans la configuration)`,
      next: (moment) => `Prochain envoi : ${moment}.`,
      watching: 'en veille.',
      cooling: (moment) => `en pause jusqu’au ${moment}.`,
      last: (moment) => `Dernier envoi : ${moment}.`,
      never: 'Aucun envoi pour l’instant.',
      waiting: (value) => `${count(value, 'envoi')} en attente.`,
      failure: (error) => `Échec : ${error}`,
    },
    report: {
      missed: (from) => `Boucle était arrêté lors des échéances précédentes, à partir du ${from}. Seul ce dernier rapport est envoyé.`,
      lateTitle: (name) => `Rapport retardé : ${name}`,
      late: (error) => `Il n’a pas pu être produit. Boucle réessaie et l’enverra dès que possible. Cause : ${error}`,
      refusedTitle: (name) => `Pas de rapport : ${name}`,
      refused: (error, id) => `${error} Boucle réessaiera à la prochaine échéance ; « unsubscribe ${id} » y met fin.`,
    },
    alert: {
      names: {
        keyword: (words) => `mot-clé « ${words} »`,
        list: (name) => `liste ${name}`,
        spike: () => 'pic d’activité',
        sentiment: () => 'baisse du sentiment',
        loop: (words) => (words ? `retour d’une boucle « ${words} »` : 'retour d’une boucle'),
        sources: () => 'sources en échec ou silencieuses',
      },
      title: (id, name) => `Alerte #${id} : ${name}`,
      watches: (to, cooldownMs) => `Boucle signalera désormais les nouveautés dans ${to}, avec au moins ${duration(cooldownMs)} entre deux envois.`,
      watchesSources: (to) => `Boucle préviendra ${to} quand une source restera trop longtemps en échec ou silencieuse, puis à son retour.`,
      takenAsKeyword: (typed, kind) => `« ${typed} » est surveillé comme mot-clé. Si vous vouliez « alert ${kind} », supprimez cette alerte avec « unsubscribe ».`,
      onePhrase: (words) => `« ${words} » est surveillé comme une seule expression. Pour surveiller chacun de ses mots, séparez-les par des virgules.`,
      notCollected: (name) => `La source ${name} n’est pas collectée, et les messages importés ne déclenchent jamais d’alerte.`,
      needsHistory: (name, days) => `Il faut ${count(days, 'jour')} d’historique de ${name} pour connaître son niveau habituel : d’ici là, cette alerte reste muette.`,
      uncheckedTitle: (id) => `L’alerte #${id} ne peut pas être vérifiée`,
      unchecked: (error) => `Elle rattrapera son retard une fois ceci corrigé : ${error}`,
    },
    found: {
      post: 'Message',
      latest: (value) => `Les ${value} derniers`,
      mentions: (value, words) => `${count(value, 'nouveau message mentionne', 'nouveaux messages mentionnent')} « ${words} ».`,
      listed: (value, list) => `${count(value, 'nouveau message correspond', 'nouveaux messages correspondent')} à la liste ${list}.`,
      loops: (value) => `${count(value, 'nouveau sujet en reprend', 'nouveaux sujets en reprennent')} un plus ancien.`,
      seenBefore: (times, since) => `déjà vu ${times === 1 ? 'une' : format.number(times)} fois, la première le ${format.day(since)}`,
      spike: ({ source, start, value, usual, sample }) =>
        `${source} compte ${count(value, 'message')} dans l’heure commencée le ${format.moment(start)}, contre ${usual ? `${format.fixed(usual, 1)} en moyenne` : 'aucun'} le même jour à la même heure sur ${count(sample, 'semaine')}${usual ? `, soit ${format.fixed(value / usual, 1)} fois plus` : ''}.`,
      fall: ({ source, start, end, value, usual, sample }) =>
        `Le sentiment sur ${source} baisse de ${format.percent(1 - value / usual)}, à ${format.fixed(value, 2)} contre ${format.fixed(usual, 2)} d’habitude, parmi les ${count(sample, 'membre')} qui ont écrit (${format.moments({ start, end })}).`,
      spikes: (value, shown) => `${count(value, 'heure a compté', 'heures ont compté')} bien plus de messages que d’habitude.${shown < value ? ` Voici les ${shown} dernières.` : ''}`,
      falls: (value, shown) => `Le sentiment est passé ${format.number(value)} fois bien en dessous de son niveau habituel.${shown < value ? ` Voici les ${shown} dernières.` : ''}`,
    },
    source: {
      failing: {
        title: (name) => `La source ${name} est en échec`,
        told: (since, error) => `La collecte échoue depuis le ${format.moment(since)} : ses nouveaux messages manquent aux rapports et aux alertes. Dernière erreur : ${error}`,
        overTitle: (name) => `La source ${name} est rétablie`,
        over: (since) => `La collecte fonctionne de nouveau. Elle échouait depuis le ${format.moment(since)}.`,
      },
      silent: {
        title: (name) => `La source ${name} est silencieuse`,
        told: (since) => `La collecte fonctionne, mais aucun message n’a été publié depuis le ${format.moment(since)}, soit bien plus longtemps que d’habitude.`,
        overTitle: (name) => `La source ${name} a de nouveau des messages`,
        over: (since) => `Elle était silencieuse depuis le ${format.moment(since)}.`,
      },
    },
    errors: {
      badTime: (text, suggestion) =>
        `Aucun horaire n’est lisible dans « ${text} ». ${suggestion ? `Vouliez-vous dire « ${suggestion} » ? ` : ''}Écrivez tous les jours 9h, lundi 8h30, en semaine 9h, chaque mois le 15 à 9h (jusqu’au 28, ou le dernier) ou toutes les heures.`,
      leftOver: (words) => `« ${words} » n’est ni un rapport ni une partie de l’horaire. Un fuseau s’écrit timezone:Europe/Paris, et chaque heure demande son propre abonnement.`,
      badCron: (cron, problem) => `« ${cron} » n’est pas une expression cron : ${problem}.`,
      badZone: (zone, suggestion) => `Fuseau horaire « ${zone} » inconnu. ${suggestion ? `Vouliez-vous dire « ${suggestion} » ?` : 'Utilisez un nom comme Europe/Paris ou America/Sao_Paulo.'}`,
      badChannel: (to) => `« ${to} » n’est pas un canal. Écrivez to:slack:C0123456789, to:discord:123456789012345678 ou to:console.`,
      otherChannel: '« to: » est réservé au terminal et à la console. Dans le chat, tapez la commande dans le canal concerné.',
      notAReport: (name) => `« ${name} » ne peut pas être programmé : seuls le résumé et les rapports le peuvent.`,
      wouldNotRun: (name, error) => `« ${name} » échouerait, et n’est donc pas programmé. ${error}`,
      noSuch: (typed) => `${typed ? `Aucun abonnement ni aucune alerte ne correspond ici à « ${typed} »` : 'Il n’y a ici ni abonnement ni alerte'}. « subscriptions » en donne la liste, avec les numéros.`,
      which: (labels) => `Il y en a plusieurs. Indiquez un numéro : ${labels.join(' ; ')}.`,
      inConfig: 'Aucun abonnement ne correspond ici. Pour arrêter un résumé de la configuration, retirez-le de « digests: » et redémarrez Boucle.',
      badWatch: (typed) => `« ${typed} » n’est pas compris. Écrivez « alert spike 3x forum:NOM » ou « alert sentiment », ou mettez « keyword » devant les mots à surveiller.`,
      notOff: 'Une alerte s’arrête avec « unsubscribe » et son numéro, donné par « subscriptions ». Pour surveiller ce mot, mettez « keyword » devant.',
      noKeyword: 'Indiquez les mots à surveiller, comme dans « alert keyword plantage, perte de données ».',
      noList: 'Indiquez l’une des « lookups: » de la configuration, comme dans « alert list suivis ».',
      onlySpike: '« min » ne sert qu’à « alert spike ».',
      badFactor: (typed) => `Un pic ne peut pas valoir « ${typed} » fois le nombre habituel. Indiquez plus de 1, comme dans « alert spike 3x ».`,
      venueOff: (venue) => (venue === 'console' ? 'la console est désactivée dans la configuration' : `Boucle n’a pas de jeton pour ${venue}`),
    },
  };
}
