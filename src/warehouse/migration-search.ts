export const SEARCH_MIGRATION = ``;
