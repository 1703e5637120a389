import { PermissionFlagsBits, PermissionsBitField, type APIGuild, type APIOverwrite } from 'discord.js';

/** What a member may do in a channel: the server's roles, then the channel's overwrites for everyone, for their roles, and for them. */
export function permissionsIn(guild: Pick<APIGuild, 'id' | 'owner_id' | 'roles'>, member: { id: string; roles: string[] }, overwrites: APIOverwrite[]): bigint {
  const union = (sets: string[]): bigint => sets.reduce((all, set) => all | BigInt(set), 0n);
  // The role of everyone has the server's id.
  const base = union(guild.roles.filter(({ id }) => id === guild.id || member.roles.includes(id)).map(({ permissions }) => permissions));
  if (guild.owner_id === member.id || base & PermissionFlagsBits.Administrator) return PermissionsBitField.All;
  return [[guild.id], member.roles, [member.id]].reduce((held, ids) => {
    const layer = overwrites.filter(({ id }) => ids.includes(id));
    return (held & ~union(layer.map(({ deny }) => deny))) | union(layer.map(({ allow }) => allow));
  }, base);
}
