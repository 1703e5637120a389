import type { BlockAction, SlashCommand, webApi } from '@slack/bolt';
import type { Asker } from '../gate.js';

const known = (...ids: (string | undefined)[]): string[] => ids.filter((id): id is string => Boolean(id));

/** Tells where someone belongs, which in a shared channel is not where they are. */
export class SlackAskers {
  private home: string[] = [];

  constructor(private readonly client: webApi.WebClient) {}

  async findHome(): Promise<void> {
    const { team_id: team, enterprise_id: organisation } = await this.client.auth.test();
    this.home = known(team, organisation);
  }

  private asker(channel: string, user: string, places: string[], otherwise: Asker['standing']): Asker {
    return { from: { venue: 'slack', channel, user }, places, standing: places.some((place) => this.home.includes(place)) ? 'home' : otherwise };
  }

  typing({ channel_id: channel, user_id: user, team_id: team, enterprise_id: organisation }: SlashCommand): Asker {
    return this.asker(channel, user, known(team, organisation), 'elsewhere');
  }

  /** A press's `team` and `enterprise` are those of the app's installation, whoever pressed. */
  async pressing({ user, team, enterprise, channel, container }: BlockAction): Promise<Asker> {
    const ownTeam = user.team_id ?? team?.id;
    const isLocal = ownTeam === team?.id;
    const organisation = isLocal ? enterprise?.id : await this.organisationOf(user.id);
    return this.asker(channel?.id ?? String(container.channel_id), user.id, known(ownTeam, organisation), isLocal ? 'elsewhere' : 'visitor');
  }

  /** Slack may tell nothing of an outsider, who then goes by their workspace alone. */
  private async organisationOf(user: string): Promise<string | undefined> {
    return (await this.client.users.info({ user }).catch(() => undefined))?.user?.enterprise_user?.enterprise_id;
  }
}
