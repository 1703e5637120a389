import { english, type Messages } from '../en/index.js';
import { formats } from '../format.js';
import { portugueseAccess } from './access.js';
import { portugueseCustody } from './custody.js';
import { portugueseHealth } from './health.js';
import { portugueseSearch } from './search.js';
import { portugueseTeam } from './team.js';

export function portuguese(zone: string): Messages {
  const format = formats('pt-BR', zone);
  const untranslated = english(zone);
  return {
    ...untranslated,
    format,
    health: portugueseHealth(format),
    search: portugueseSearch(format),
    custody: portugueseCustody(format),
    team: portugueseTeam(format),
    access: portugueseAccess(format),
    discord: { ...untranslated.discord, commands: 'Relatórios da comunidade', dataCommands: 'Tabelas dos dados coletados', adminCommands: 'Comandos para administradores' },
  };
}
