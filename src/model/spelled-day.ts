import { DateTime } from 'luxon';

const FORMS = ['yyyy/M/d', 'yyyy.M.d', 'd.M.yyyy', 'd/M/yyyy', 'M/d/yyyy', 'd-M-yyyy', 'M-d-yyyy', 'd MMM yyyy', 'd MMMM yyyy', 'MMM d, yyyy', 'MMMM d, yyyy', 'd-MMM-yyyy'];
const LOCALES = ['en-US', 'fr', 'pt'];

/** The days, as `2024-01-31`, that a date in another usual spelling can mean. `01/02/2024` can mean two. */
export function spelledDays(text: string): string[] {
  const plain = text.trim().replaceAll(' de ', ' ');
  const days = FORMS.flatMap((form) => LOCALES.flatMap((locale) => DateTime.fromFormat(plain, form, { locale, zone: 'UTC' }).toISODate() ?? []));
  return [...new Set(days)];
}
