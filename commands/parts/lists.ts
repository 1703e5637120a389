/** A name in backticks may hold commas, brackets and operators. */
export const NAME_PATTERN = '(?:`[^`]*`|[^`,=!~<>])+';

export function unquoted(name: string): string {
  return name.trim().replaceAll('`', '');
}

/** The items of a list with commas, as they are typed. */
export function itemsOf(list: string | undefined): string[] {
  return (list?.match(/(?:`[^`]*`|\([^()]*\)|[^,])+/g) ?? []).map((item) => item.trim()).filter(Boolean);
}
