// Model-written titles. Each list of SAME is one loop, and no two titles of a list of APART are.

export const SAME = {
  'case, accents and emoji': ['Le café à 5€ à Paris, sérieusement ?', 'LE CAFE A 5€ A PARIS SERIEUSEMENT', 'le café à 5€ à paris sérieusement 😂😂 :rire:', 'Ｌｅ ｃａｆé à 5€ à Paris, sérieusement'],
  tags: ['Mon voisin élève des alpagas', '[ALERTE] Mon voisin élève des alpagas', '[PHOTO] Mon voisin élève des alpagas', '【AYAAA】mon voisin élève des alpagas', 'SCANDALE : mon voisin élève des alpagas', 'Mon voisin élève des alpagas (résolu)'],
  'tags on a short title': ['Raclette vegan', '[RECETTE] Raclette vegan', '[MIRACLE] Raclette vegan'],
  typos: ["J'ai raté mon permis de conduire", "J'ai raté mon premis de conduire", 'jai raté mon permis de condiure', "J'ai ratté mno permi de conduir"],
  'a typo in the only telling word': ['Votre avis sur Marseille ?', 'Votre avis sur Marsielle ?', 'Vorte avis sur Marseille', 'Votre avsi sur Marseille ?', 'Marseille, votre avis ?', 'Vos avis sur Marseile'],
  'stretched letters': ['La neige arrive demain', 'La neiiiiige arriiiive demaiiiin', 'LAAAA NEIGEEEE ARRIVE DEMAIN !!!!'],
  'digits for letters': ['Les pigeons sont des drones', 'L3s p1g30ns s0nt d3s dr0n3s', 'Les pigeon5 sont des dr0nes', 'Le$ pigeons 50n7 des drone$'],
  'word order': ['Overproofed or underproofed?', 'Underproofed or overproofed?', 'Is this overproofed or underproofed'],
  'a changed number': ['2 ans de natation, voici le résultat', '3 ans de natation, voici le résultat', '10 ans de natation : le résultat'],
  'a changed word': ['Mon patron refuse de payer mes heures supplémentaires depuis janvier', 'Mon patron refuse de payer mes heures supplémentaires depuis mars'],
  'a changed place': ['Je pars à Oslo dans 15 jours avec un sac à dos', 'Je pars à Lima dans 15 jours avec un sac à dos'],
  'added words': ['Ce chat joue du piano mieux que moi', 'Bordel ce chat joue du piano mieux que moi les kheys', 'Ce chat roux joue du piano mieux que moi'],
  'light rewording': ['How do I reset my password?', 'How to reset a password', 'Resetting my password', "Can't reset password", '[SOLVED] Help with password reset'],
  'rewording in Portuguese': ['Qual o melhor jogo de tabuleiro para dois jogadores?', 'Melhores jogos de tabuleiro pra 2 jogadores', '[DÚVIDA] jogo de tabuleiro bom para dois jogadores'],
  'rewording in French': ['Comment apprendre le japonais rapidement ?', 'Apprendre rapidement le japonais, comment faire ?', 'Des conseils pour apprendre le japonais rapidement'],
  'a word written as two': ['La gamecube était une console géniale', 'La game cube était une console géniale'],
  'no words at all': ['🍕🍕🍕', '🍕🍕🍕'],
  'a script without spaces': ['如何重置我的密码', '如何重置我的密码？急'],
};

export const APART = {
  opinions: ['Votre avis sur Lyon ?', 'Votre avis sur le café ?', "Votre avis sur l'Iran ?", "Votre avis sur l'Irak ?", 'Votre avis sur les restaurants de Lyon ?'],
  'opinions in Portuguese': ['O que vocês acham de Catan?', 'O que vocês acham de Azul?'],
  'the best of': ['Quel est le meilleur restaurant de Nantes ?', 'Quel est le meilleur restaurant de Lille ?', 'Quel est le meilleur dentiste de Lille ?'],
  trades: ['Je suis boulanger depuis 10 ans, posez vos questions', 'Je suis pilote depuis 10 ans, posez vos questions'],
  'how to': ['How to install Docker on Ubuntu?', 'How to install Steam on Ubuntu?'],
  'a long template': ['Getting steam for brioche in a gas oven', 'Getting steam for naan in a gas oven', 'Getting steam for focaccia in a gas oven', 'Getting steam for rye in a gas oven'],
  'a template with a tag': ['[ALERTE] Il pleut à Brest', '[ALERTE] Mon four est cassé', '[ALERTE] Grève des trains'],
  platforms: ['[Android] Build error', '[iOS] Build error'],
  'numbered things': ['Votre avis sur la PS4 ?', 'Votre avis sur la PS5 ?'],
  'emoji alone': ['🎲🎲', '🎉', '???'],
};
