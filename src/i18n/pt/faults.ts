import type { Messages } from '../en/index.js';

export const portugueseFaults: Messages['faults'] = {
  full: 'O disco do Boucle está cheio, então nada de novo é armazenado. Quem administra o Boucle precisa liberar espaço, e depois ele continua sozinho.',
  damaged: 'O arquivo de dados do Boucle está danificado, então nada de novo é armazenado e alguns relatórios falham. Quem administra o Boucle precisa restaurar um backup.',
  crashed: (cause) => `O Boucle foi interrompido por uma falha interna (${cause}) e se recupera sozinho. Tente de novo em instantes.`,
};
