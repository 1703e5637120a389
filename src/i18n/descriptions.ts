/**
 * The descriptions of commands and options, by their English text. Discord takes 100 characters for each, and counts
 * the longest of its languages towards 8,000 for a group, so a translation should be no longer than the English.
 */
export const DESCRIPTIONS: Record<string, { fr: string; pt: string }> = {
  '7d, 12mo, 2022-05, all…': { fr: '7d, 12mo, 2022-05, all…', pt: '7d, 12mo, 2022-05, all…' },
  'Rows, or all': { fr: 'Lignes, ou all', pt: 'Linhas, ou all' },
  'Only this forum': { fr: 'Un seul forum', pt: 'Só este fórum' },
  'Only this member': { fr: 'Un seul membre', pt: 'Só este membro' },
  'Language: en, fr…': { fr: 'Langue : fr, en…', pt: 'Idioma: pt, en…' },
  'Only this tag': { fr: 'Un seul tag', pt: 'Só esta tag' },
  'Conditions: x>0,y=a': { fr: 'Critères : x>0,y=a', pt: 'Condições: x>0,y=a' },
  'Only this lookup': { fr: 'Selon cette table', pt: 'Só nesta tabela' },
  'Minimum of posts': { fr: 'Minimum de messages', pt: 'Mínimo de mensagens' },
  'Time step': { fr: 'Intervalle', pt: 'Intervalo' },
  'Only this source': { fr: 'Une seule source', pt: 'Só esta fonte' },

  'The topics with the most posts': { fr: 'Les sujets les plus actifs', pt: 'Os tópicos com mais mensagens' },
  'Who posts the most': { fr: 'Qui écrit le plus', pt: 'Quem mais escreve' },
  'Posts per forum over time': { fr: 'Évolution des messages par forum', pt: 'Evolução das mensagens por fórum' },
  'The topics that keep coming back': { fr: 'Les sujets qui tournent en boucle', pt: 'Os tópicos que sempre voltam' },
  'Has this been asked before? Each time it came up': { fr: 'Déjà demandé ? Chaque fois qu’on en a parlé', pt: 'Já perguntaram isso? Cada vez que apareceu' },
  'A question, a title or the name of a loop': { fr: 'Question, titre ou nom d’une boucle', pt: 'Pergunta, título ou nome de um loop' },
  'What new topics are about, over time': { fr: 'Les thèmes des sujets, au fil du temps', pt: 'Os temas dos tópicos ao longo do tempo' },
  'Words that rose against their usual rate': { fr: 'Les mots plus fréquents que d’habitude', pt: 'Palavras mais frequentes que o normal' },
  'Positive and negative posts over time': { fr: 'Évolution des messages positifs et négatifs', pt: 'Evolução das mensagens positivas e negativas' },
  'How many topics of each kind': { fr: 'Combien de sujets par liste', pt: 'Quantos tópicos de cada tipo' },

  'Counts or measures in tumbling or sliding windows of event time': {
    fr: 'Décomptes ou mesures par fenêtres de temps, fixes ou glissantes',
    pt: 'Contagens ou medidas em janelas de tempo fixas ou deslizantes',
  },
  'The length of a window, such as 10s, 5m, 1h or 1d. Left out, the posts decide': {
    fr: 'Durée d’une fenêtre, comme 10s, 5m, 1h ou 1d. Par défaut, selon les messages',
    pt: 'Duração da janela, como 10s, 5m, 1h ou 1d. Por padrão, depende das mensagens',
  },
  'How often a window starts. Left out: its size': {
    fr: 'Pas entre deux fenêtres. Par défaut, leur durée',
    pt: 'Passo entre janelas. Por padrão, a duração',
  },
  'Group by author, forum, topic, lang, tag, a field or lookup.column, with commas between': {
    fr: 'Grouper par author, forum, topic, lang, tag, un champ ou table.colonne, avec virgules',
    pt: 'Agrupar por author, forum, topic, lang, tag, um campo ou tabela.coluna, com vírgulas',
  },
  'count, words, or avg, sum, min or max of a field, as in avg(x),max(y)': {
    fr: 'count, words, ou avg, sum, min ou max d’un champ, comme avg(x),max(y)',
    pt: 'count, words, ou avg, sum, min ou max de um campo, como avg(x),max(y)',
  },
  'Only the latest so many windows': { fr: 'Combien de fenêtres récentes', pt: 'Quantas janelas recentes' },
  'A second source, whose measure is set beside the first': {
    fr: 'Une seconde source, à mettre en regard de la première',
    pt: 'Uma segunda fonte, para pôr ao lado da primeira',
  },
  'The measure of that source. Left out: count': { fr: 'La mesure de cette source. Par défaut, count', pt: 'A medida dessa fonte. Por padrão, count' },
  'Counts or measures for each group of posts, with subtotals if wanted': {
    fr: 'Décomptes ou mesures par groupe de messages, avec ou sans sous-totaux',
    pt: 'Contagens ou medidas por grupo de mensagens, com ou sem subtotais',
  },
  'Add every subtotal, with an empty cell for "all"': {
    fr: 'Ajouter les sous-totaux (cellule vide pour « tous »)',
    pt: 'Incluir subtotais, com célula vazia para "todos"',
  },
  'How many groups, or all. With totals, all are given unless you set it': {
    fr: 'Combien de groupes, ou all. Avec totals, tous par défaut',
    pt: 'Quantos grupos, ou all. Com totals, todos por padrão',
  },
  'Each tag with the topics or documents that carry it': { fr: 'Chaque tag, avec ses sujets ou documents', pt: 'Cada tag, com seus tópicos ou documentos' },
  'List the topics of this tag': { fr: 'Lister les sujets de ce tag', pt: 'Listar os tópicos desta tag' },
  'The lines of streams and rows of files that could not be read, by reason': {
    fr: 'Les lignes illisibles des flux et des fichiers, par motif',
    pt: 'As linhas ilegíveis de fluxos e arquivos, por motivo',
  },

  'For each source: last success, counts, back-fill or rate and lag, and last error': {
    fr: 'Par source, dernière collecte, totaux, historique ou débit, et dernière erreur',
    pt: 'Por fonte: última coleta, totais, histórico ou taxa e atraso, e último erro',
  },
  'The commands, or the options of one': { fr: 'Les commandes, ou les options de l’une', pt: 'Os comandos, ou as opções de um deles' },
  'The command to explain': { fr: 'La commande à expliquer', pt: 'O comando a explicar' },
  'The digest, now: totals, top users and topics, the trend, and the posts as a CSV file': {
    fr: 'Le résumé, tout de suite : totaux, classements, évolution et messages en CSV',
    pt: 'O resumo, agora: totais, rankings, evolução e as mensagens em CSV',
  },
  'Collect now, without waiting for the schedule': { fr: 'Collecter maintenant, sans attendre', pt: 'Coletar agora, sem esperar o horário' },
  'Read the history again too, not only what is new': { fr: 'Relire aussi l’historique', pt: 'Reler também o histórico' },

  'Posts that hold some words, and mentions over time': {
    fr: 'Chercher des mots, et suivre leurs mentions',
    pt: 'Buscar palavras e ver as menções ao longo do tempo',
  },
  'The words to find. End one with * to match its start': {
    fr: 'Les mots à chercher. Un * final vaut toute suite',
    pt: 'As palavras a buscar. Termine com * para um prefixo',
  },
  'newest, oldest or best': { fr: 'newest, oldest ou best', pt: 'newest, oldest ou best' },

  'Posts, new topics, active and new members, against the period before': {
    fr: 'Messages, sujets, membres actifs et nouveaux, face à la période précédente',
    pt: 'Mensagens, tópicos, membros ativos e novos, ante o período anterior',
  },
  'When members post: a heat map of weekday by hour': { fr: 'Quand les membres écrivent, par jour et par heure', pt: 'Quando os membros escrevem, por dia e hora' },
  'How long a new topic waits until someone else replies': {
    fr: 'Le temps qu’un nouveau sujet attend une réponse',
    pt: 'Quanto um tópico novo espera por uma resposta',
  },
  'Topics that nobody else has replied to': { fr: 'Les sujets restés sans réponse', pt: 'Tópicos que ninguém mais respondeu' },
  'Monthly cohorts of newcomers, and how many post again': {
    fr: 'Les nouveaux de chaque mois, et combien reviennent',
    pt: 'Os novatos de cada mês, e quantos voltam a escrever',
  },
  "One member's profile and timeline": { fr: 'Le profil et l’activité d’un membre', pt: 'O perfil e a atividade de um membro' },
  "The member's name": { fr: 'Le nom du membre', pt: 'O nome do membro' },
  "One topic's profile and timeline": { fr: 'Le profil et l’activité d’un sujet', pt: 'O perfil e a atividade de um tópico' },
  'Words of its title, its address, or its id': { fr: 'Des mots du titre, son adresse ou son id', pt: 'Palavras do título, o endereço ou o id' },
  'Renamed and deleted topics and edited posts, before and after': {
    fr: 'Sujets renommés ou supprimés et messages modifiés, avant et après',
    pt: 'Tópicos renomeados ou apagados e mensagens editadas, antes e depois',
  },
  'Only this kind of change': { fr: 'Un seul type de changement', pt: 'Só este tipo de mudança' },
  "The period's posts as a CSV file": { fr: 'Les messages de la période, en CSV', pt: 'As mensagens do período, em CSV' },
  'Such as time,author,text, a field or lookup.column. * is the usual ones': {
    fr: 'Comme time,author,text, un champ ou table.colonne. * vaut les habituelles',
    pt: 'Como time,author,text, um campo ou tabela.coluna. * são as de sempre',
  },
  'Schedule the digest or a report in this channel': { fr: 'Programmer le résumé ou un rapport dans ce salon', pt: 'Agendar o resumo ou um relatório neste canal' },
  'daily 9:00, monday 8:30, weekdays 9am, monthly or hourly': {
    fr: 'daily 9:00, monday 8:30, weekdays 9am, monthly ou hourly',
    pt: 'daily 9:00, monday 8:30, weekdays 9am, monthly ou hourly',
  },
  'A report with its options, such as top-users 7d. Left out: the digest': {
    fr: 'Un rapport et ses options, comme top-users 7d. Par défaut, le résumé',
    pt: 'Um relatório e suas opções, como top-users 7d. Por padrão, o resumo',
  },
  'The period that the report covers, such as 7d': { fr: 'La période que couvre le rapport, comme 7d', pt: 'O período que o relatório cobre, como 7d' },
  'Such as America/Sao_Paulo. Left out: the usual one': {
    fr: 'Comme Europe/Paris. Par défaut, le fuseau habituel',
    pt: 'Como America/Sao_Paulo. Por padrão, o de sempre',
  },
  'From a terminal: slack:CHANNEL, discord:CHANNEL or console': {
    fr: 'Depuis un terminal, slack:CANAL, discord:SALON ou console',
    pt: 'Em um terminal: slack:CANAL, discord:CANAL ou console',
  },
  'Scheduled reports and alerts, with last delivery and next run': {
    fr: 'Rapports programmés et alertes, avec dernier et prochain envoi',
    pt: 'Relatórios agendados e alertas, com último e próximo envio',
  },
  'End a subscription or an alert': { fr: 'Arrêter un abonnement ou une alerte', pt: 'Encerrar uma assinatura ou um alerta' },
  'Its number or its name, or all for those of this channel': {
    fr: 'Son numéro ou son nom, ou all pour ceux de ce salon',
    pt: 'O número ou o nome, ou all para os deste canal',
  },
  'Tell this channel of a keyword, a list, a spike, a fall in sentiment or a returning loop': {
    fr: 'Signaler ici un mot-clé, une liste, un pic, une baisse de moral ou une boucle',
    pt: 'Avisar aqui de palavra-chave, lista, pico, queda de sentimento ou loop que voltou',
  },
  'keyword WORDS, list NAME, spike, sentiment, loop or sources': {
    fr: 'keyword MOTS, list NOM, spike, sentiment, loop ou sources',
    pt: 'keyword PALAVRAS, list NOME, spike, sentiment, loop ou sources',
  },
  'The least time between two messages, such as 30m': { fr: 'Le délai minimal entre deux messages, comme 30m', pt: 'O tempo mínimo entre dois avisos, como 30m' },
  'For a spike: the fewest posts in the hour': { fr: 'Pour un pic, le minimum de messages par heure', pt: 'Para um pico: o mínimo de mensagens na hora' },
  'Start collecting a forum or a stream': { fr: 'Commencer à collecter un forum ou un flux', pt: 'Começar a coletar um fórum ou um fluxo' },
  'Its address': { fr: 'Son adresse', pt: 'O endereço' },
  'What to call it. Left out, its host': { fr: 'Son nom. Par défaut, celui du site', pt: 'O nome. Por padrão, o do site' },
  'How far back: 2024-01-01, 6mo or all. Left out, 90 days': {
    fr: 'Depuis quand, comme 2024-01-01, 6mo ou all. Par défaut, 90 jours',
    pt: 'Desde quando: 2024-01-01, 6mo ou all. Por padrão, 90 dias',
  },
  'Left out, it is detected': { fr: 'Par défaut, il est détecté', pt: 'Por padrão, é detectado' },
  'Stop collecting a source that was added with follow': {
    fr: 'Cesser de collecter une source ajoutée par follow',
    pt: 'Parar de coletar uma fonte incluída com follow',
  },
  'Its name or address': { fr: 'Son nom ou son adresse', pt: 'O nome ou o endereço' },
  "Erase a member's posts for good, and keep them out": {
    fr: 'Effacer pour de bon les messages d’un membre, et ne plus les collecter',
    pt: 'Apagar de vez as mensagens de um membro e não coletá-las mais',
  },
  "The member's exact name": { fr: 'Le nom exact du membre', pt: 'O nome exato do membro' },
  'Only in this source, or all where several have that name': {
    fr: 'Dans cette seule source, ou all si plusieurs ont ce nom',
    pt: 'Só nesta fonte, ou all se várias tiverem esse nome',
  },
};
