import { english, type Messages } from '../en/index.js';
import { formats } from '../format.js';
import { frenchAccess } from './access.js';
import { frenchCustody } from './custody.js';
import { frenchHealth } from './health.js';
import { frenchSearch } from './search.js';
import { frenchTeam } from './team.js';

export function french(zone: string): Messages {
  const format = formats('fr-FR', zone);
  const untranslated = english(zone);
  return {
    ...untranslated,
    format,
    health: frenchHealth(format),
    search: frenchSearch(format),
    custody: frenchCustody(format),
    team: frenchTeam(format),
    access: frenchAccess(format),
    discord: { ...untranslated.discord, commands: 'Rapports sur la communauté', dataCommands: 'Tableaux des données collectées', adminCommands: 'Commandes des administrateurs' },
  };
}
