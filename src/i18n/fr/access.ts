import type { englishAccess } from '../en/access.js';
import type { Formats } from '../format.js';

export function frenchAccess(format: Formats): ReturnType<typeof englishAccess> {
  return {
    console: {
      sent: (time: number) => `Envoi du ${format.moment(time)}`,
      full: (most: number) => `La console garde ${format.number(most)} messages que personne n’a vus. Ouvrez sa page pour recevoir les suivants.`,
    },
  };
}
