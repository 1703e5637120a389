import { UsageError } from '../../model/errors.js';
import { fold, nearest } from '../../model/text.js';

/** The usual names of each column. Where a file has several, the first here holds and the others become fields. */
const USUAL_NAMES = {
  id: 'id comment_id message_id post_id msg_id id_post id_message id_msg id_str',
  time: `time created_at post_time timestamp posted_at datetime created_utc creation_time created_time published_at sent_at created posted published
    post_timestamp date_heure date_et_heure data_hora data_e_hora fecha_hora fecha_y_hora horodatage horodateur carimbo_de_data_hora marca_temporal zeitstempel dateline epoch ts`,
  date: 'date post_date date_posted creation_date created_date date_created created_on posted_on date_de_publication date_du_message data fecha datum day jour dia',
  clock: 'clock time_of_day heure hora horario uhrzeit zeit hour',
  author: `author user_name author_name post_author auteur autor user screen_name pseudo pseudonyme utilisateur nom_d_utilisateur usuario benutzer benutzername
    verfasser poster poster_name posted_by created_by member member_name membre membro nickname nick login handle sender from by account display_name name nom nome nombre
    author_id user_id poster_id`,
  topic_id: 'topic_id thread_id discussion_id conversation_id id_topic id_sujet id_topico',
  topic: 'topic topic_name topic_title thread_title thread_name titre_du_sujet nom_du_sujet titre_sujet titulo_do_topico nome_do_topico titulo_del_tema thread discussion sujet topico tema thema title titre titulo titel subject assunto',
  topic_url: 'topic_url topic_link thread_url thread_link',
  forum: 'forum topic_group forum_name forum_title nom_du_forum nome_do_forum board board_name category category_name subforum section categorie categoria foro kategorie rubrique channel subreddit forum_id category_id',
  text: 'text post_text message body content post_content post_body message_text full_text texte texto mensagem mensaje contenu conteudo contenido nachricht inhalt comment commentaire comentario raw post',
  url: 'url post_url permalink post_link link lien',
  lang: 'lang language langue idioma lingua sprache',
  tags: 'tags tag hashtags labels keywords etiquettes etiquetas mots_cles',
  fields: 'fields',
  edited_at: 'edited_at',
  deleted_at: 'deleted_at',
};

export type Role = keyof typeof USUAL_NAMES;
export const ROLES = Object.keys(USUAL_NAMES) as Role[];

/** The column that the user names for a role. An empty name means that no column has it. */
export type ColumnMap = Partial<Record<Role, string>>;

/** A column's name without case, accents, spaces or punctuation. */
export function columnKey(name: string): string {
  return fold(name).replace(/[^\p{L}\p{N}]/gu, '') || name;
}

export const USUAL_KEYS = Object.fromEntries(ROLES.map((role) => [role, USUAL_NAMES[role].split(/\s+/).map(columnKey)])) as Record<Role, string[]>;

/** Reads pairs such as `time=Foo,author=Bar`. A comma that no `name=` follows is part of a column's name. */
export function parseColumnMap(texts: string[]): ColumnMap {
  const map: ColumnMap = {};
  for (const pair of texts.flatMap((text) => text.split(/,(?=\s*\w+\s*=)/))) {
    const [, typed, column = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (typed === undefined) throw new UsageError(`--map takes pairs such as time=Posted,author=Member, not "${pair}".`);
    const role = ROLES.find((one) => columnKey(one) === columnKey(typed));
    if (!role) {
      const meant = ROLES.find((one) => columnKey(one) === columnKey(column));
      const suggestion = meant ? `${meant}=${typed.trim()}` : nearest(typed, ROLES);
      throw new UsageError(`--map cannot set "${typed.trim()}". ${suggestion ? `Did you mean "${suggestion}"?` : `It sets ${ROLES.join(', ')}.`}`);
    }
    if (map[role] !== undefined) throw new UsageError(`--map sets "${role}" twice.`);
    map[role] = column.trim();
  }
  return map;
}
