export const CUSTODY_MIGRATION = ``;
