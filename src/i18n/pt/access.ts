import type { englishAccess } from '../en/access.js';
import type { Formats } from '../format.js';

export function portugueseAccess(format: Formats): ReturnType<typeof englishAccess> {
  return {
    console: {
      sent: (time: number) => `Envio de ${format.moment(time)}`,
      full: (most: number) => `O console guarda ${format.number(most)} mensagens que ninguém viu. Abra a página dele para receber as próximas.`,
    },
  };
}
