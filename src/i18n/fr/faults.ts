import type { Messages } from '../en/index.js';

export const frenchFaults: Messages['faults'] = {
  full: 'Le disque de Boucle est plein, donc rien de nouveau n’est enregistré. La personne qui gère Boucle doit libérer de l’espace, puis il reprendra tout seul.',
  damaged: 'Le fichier de données de Boucle est endommagé, donc rien de nouveau n’est enregistré et certains rapports échouent. La personne qui gère Boucle doit restaurer une sauvegarde.',
  crashed: (cause) => `Boucle a été interrompu par une erreur interne (${cause}) et se rétablit tout seul. Réessayez dans un instant.`,
};
