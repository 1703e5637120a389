/** What is said when the bot itself is in trouble. */
export const englishFaults = {
  full: 'Boucle’s disk is full, so nothing new is stored. Whoever runs Boucle must free some space, and it then goes on by itself.',
  damaged: 'Boucle’s warehouse file is damaged, so nothing new is stored and some reports fail. Whoever runs Boucle must restore a backup.',
  crashed: (cause: string): string => `Boucle was interrupted by an internal fault (${cause}), and recovers by itself. Ask again in a moment.`,
};
