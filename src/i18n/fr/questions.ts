import type { Amount } from '../../model/measure.js';
import { DAY } from '../../model/time.js';
import type { englishQuestions } from '../en/questions.js';
import type { Formats } from '../format.js';
import { LINES_LISTED } from '../lists.js';
import { windowStep } from '../units.js';
import { agree, capital, grammar, of, wayOut } from './grammar.js';

/** Boucle's own names. Those of a source's fields stay as they were typed. */
const NAMES = new Map(Object.entries({ author: 'auteur', user: 'membre', topic: 'sujet', lang: 'langue', words: 'mots' }));

const named = (name: string): string => NAMES.get(name) ?? name;

export function frenchQuestions(format: Formats): ReturnType<typeof englishQuestions> {
  const { count, days } = grammar(format);
  const posts = (value: NonNullable<Amount>): string => count(Number(value), 'message');
  const rows = (value: number): string => count(value, 'ligne');
  const lines = (numbers: number[]): string => `${agree(numbers.length, 'ligne')} ${numbers.slice(0, LINES_LISTED).join(', ')}${numbers.length > LINES_LISTED ? ', entre autres' : ''}`;
  const heading = (measures: string[], by: string[]): string => `${measures.map(named).join(', ').replace(/^(messages|mots)\b/, capital)}${by.length ? ` par ${by.map(named).join(', ')}` : ''}`;

  return {
    questions: {
      count: 'messages',
      allPosts: 'Tous les messages',
      ofSource: (measure, source) => `${named(measure)} ${of(source)}`,
      cell: (name, cell, withName) =>
        cell === undefined ? `${named(name)} quelconque` : cell === null ? `sans ${named(name)}` : withName ? `${named(name)} ${cell}` : String(cell),
      amount: (measure, amount) => (measure === undefined ? posts(amount ?? 0) : `${named(measure)} ${amount === null ? 'sans valeur' : format.figure(amount)}`),
      noNumbers: (measure) => `Aucun message ne donne de nombre pour ${measure}.`,
      noGroups: 'Aucun message n’appartient à un groupe.',
      belowMin: (min, most) => `Aucun n’atteint ${posts(min)} : le maximum est de ${format.number(most)}.`,
      leftOut: (value, lacks) => `${posts(value)} sans ${lacks.map(named).join(' ou sans ')} ${agree(value, 'est laissé', 'sont laissés')} de côté.`,
      lookupRows: {
        unread: (lookup, numbers) => `La table de référence ${lookup} laisse de côté ${count(numbers.length, 'ligne illisible')} (${lines(numbers)}).`,
        conflicting: (lookup, numbers) => `La table de référence ${lookup} répète une clé avec des cellules différentes (${lines(numbers)}). La première ligne de chaque clé est retenue.`,
      },

      unknownField: (name, sources, suggestion, some, more) =>
        `Champ « ${name} » inconnu${sources.length === 1 ? ` dans ${sources[0]}` : ''}. ${wayOut(suggestion, `Champs connus : ${some.join(', ')}${more ? ', entre autres' : ''}.`)}`,
      unknownLookup: (name, suggestion, all) =>
        `Table de référence « ${name} » inconnue. ${wayOut(suggestion, all.length ? `${agree(all.length, 'Table connue')} : ${all.join(', ')}.` : 'Ajoutez-en une sous « lookups: » dans boucle.yaml.')}`,
      unknownColumn: (lookup, name, suggestion, all) => `La table de référence ${lookup} n’a pas de colonne « ${name} ». ${wayOut(suggestion, `Ses colonnes sont ${all.join(', ')}.`)}`,
      lookupIsOn: (lookup, on) => `La table de référence ${lookup} est jointe sur « ${on} ».`,
      brokenLookup: (lookup, file, why) => `La table de référence ${lookup} ne peut pas être lue dans ${file} : ${why}${why.endsWith('?') ? '' : '.'}`,
      badCondition: (text) => `« ${text} » n’est pas une condition. Écrivez un champ, un opérateur parmi = != ~ !~ > >= < <=, puis une valeur, comme dans where:gt=sit ou where:x>0,x<1.`,
      needsNumber: (start, value) => `« ${start} » attend un nombre comme 0.5${value ? `, et non « ${value} »` : ''}.`,
      badMeasure: (text, suggestion) => `« ${text} » n’est pas une mesure. ${wayOut(suggestion, 'Utilisez count, words, ou avg, sum, min ou max d’un champ, comme dans avg(length).')}`,
      tooMany: (key, most) => `« ${key}: » accepte au plus ${count(most, 'élément')}.`,
      tooManyGroups: (most, totals) =>
        `Cela fait trop de groupes : la limite est de ${rows(most)}. Groupez par des colonnes moins nombreuses ou moins fines${totals ? ', retirez totals' : ''}, ou choisissez une période plus courte ou un filtre.`,
      joinNeedsSource: (joined, others) =>
        others.length
          ? `Indiquez avec source: la source à mettre en regard ${of(joined)}. Au choix : ${others.join(', ')}.`
          : `« join: » demande deux sources, et ${joined} est la seule ici. Nommez la première avec source:.`,
      joinMeasureAlone: '« join_measure: » demande « join: », avec le nom d’une seconde source.',
    },

    breakdown: {
      title: heading,
      only: (group, measure, amount) => `${group} : ${measure === undefined ? posts(amount) : `${format.figure(amount)} pour ${named(measure)}`}.`,
      range: (measure, top, highest, bottom, lowest) =>
        highest === lowest
          ? `La mesure ${named(measure)} vaut ${format.figure(highest)} dans tous les groupes qui l’ont.`
          : `La mesure ${named(measure)} est au plus haut pour « ${top} » (${format.figure(highest)}) et au plus bas pour « ${bottom} » (${format.figure(lowest)}).`,
      among: (groups, all, min) =>
        min === undefined ? `${posts(all)} ${agree(all, 'figure', 'figurent')} dans ${count(groups, 'groupe')}.` : `${count(groups, 'groupe compte', 'groupes comptent')} au moins ${posts(min)}, sur ${posts(all)} au total.`,
      subtotals: 'Sous-totaux',
      firstOf: (shown, all) => `${shown === 1 ? 'Le premier groupe' : `Les ${shown} premiers groupes`} sur ${format.number(all)}.`,
      cut: (kept, all) => `Le CSV contient ${rows(kept)} sur ${format.number(all)}. « limit:all » lève la limite.`,
      tooManyRows: (all, most, limit) => `Cela fait ${rows(all)}, et un tableau en compte au plus ${format.number(most)}. Utilisez limit:${limit}, ou gardez les plus grands groupes avec min:.`,
    },

    windows: {
      title: (measures, by, size, slide) => `${heading(measures, by)}, par fenêtres de ${size}${slide ? ` au pas de ${slide}` : ''}`,
      name(start, shape, group) {
        const stepMs = windowStep(shape);
        return `${format.instant(start, stepMs, true)} – ${format.instant(start + shape.sizeMs, stepMs, shape.sizeMs >= DAY)}${group === undefined ? '' : ` (${group})`}`;
      },
      peak: (measure, amount, window) =>
        measure === undefined ? `La fenêtre la plus chargée compte ${posts(amount)} : ${window}.` : `La mesure ${named(measure)} culmine à ${format.figure(amount)} : ${window}.`,
      among: (all, windows, kept) =>
        `${posts(all)} ${agree(all, 'tombe', 'tombent')} dans ${count(windows, 'fenêtre')}${kept < windows ? `, dont ce rapport couvre ${kept === 1 ? 'la dernière' : `les ${format.number(kept)} dernières`}` : ''}.`,
      latest: (shown, all) => `${shown === 1 ? 'La dernière ligne' : `Les ${shown} dernières lignes`} sur ${format.number(all)}. Tout est dans le CSV.`,
      placed: (first, last) => `Chaque fenêtre est placée à son début, ${days({ start: first, end: last + 1 })}.`,
      busiest: (shown, all) => `${shown === 1 ? 'Le groupe le plus actif' : `Les ${shown} groupes les plus actifs`} sur ${format.number(all)}.`,
      partial: 'Point creux : seule une partie de cette fenêtre est comptée.',
      alt: (title, names, finding) => `Courbes : ${title}. ${names.length ? `Séries : ${names.join(' ; ')}. ` : ''}${finding}`,
      slideAlone: '« slide: » demande « size: », comme dans size:10s slide:5s.',
      slideTooLong: (slide, size) => `Un pas de ${slide} laisserait des trous entre des fenêtres de ${size}. Vouliez-vous dire size:${slide} slide:${size} ?`,
      tooMany: (most, options) => `Cela fait trop de fenêtres : plus de ${rows(most)}. Utilisez ${options}, qui conviendrait, ou une période plus courte.`,
    },

    rejected: {
      title: (source) => (source ? `Erreurs ${of(source)}` : 'Erreurs'),
      chartTitle: 'Lignes illisibles, par motif',
      none: 'Aucune ligne n’a été écartée.',
      lead: (all, reason, source, value, tied) =>
        `${count(all, 'ligne n’a pas pu être lue', 'lignes n’ont pas pu être lues')}. ${value === all ? 'Le motif' : tied ? 'L’un des motifs les plus fréquents' : 'Le motif le plus fréquent'} est « ${reason} », ${value === all ? '' : `pour ${rows(value)} `}dans ${source}.`,
      row: (value, last) => `${rows(value)}, ${value > 1 ? 'la dernière ' : ''}le ${format.moment(last)}`,
      samples: 'Exemples',
      sample: (reason, detail, line, time) => `${line === null ? format.moment(time) : `Ligne ${line}`}, ${reason}${detail ? ` (${detail})` : ''}`,
      noSamples: 'Il n’y a pas d’exemples. Le texte d’une ligne est effacé à l’échéance de « keep: », et n’est jamais conservé s’il peut contenir des propos que leur auteur ne veut pas voir indexés.',
    },
  };
}
