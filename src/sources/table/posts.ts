import type { Entry } from '../../model/post.js';
import { oneLine, shorten } from '../../model/text.js';
import { canonical, isRoundedId, objectOf, plainId, tagsOf, textOf, unguarded, unlessNothing } from './cells.js';
import { valueOf, type Column, type Layout } from './columns.js';
import { fieldOf } from './field.js';
import type { BadRow, Row } from './row.js';
import type { TimeReader } from './time.js';
import { whenOf } from './when.js';

/** A row names its topic and forum, and may have no id. */
export type RowPost = Partial<Entry> & { topic?: string; topicUrl?: string; forum?: string; deletedAt?: number };

export interface ReadRow {
  post: RowPost;
  /** The source that Boucle exported it from. */
  source?: string;
  doubt?: string;
}

const ROUNDED_ID = 'an id that a spreadsheet has rounded, such as 1.2E+17. Such ids are ignored, and content tells posts and topics apart';

/** One row on its way to a post. Boucle's own export is taken as it is; any other file is tidied. */
class RowReader {
  private readonly isExport: boolean;
  private readonly isTable: boolean;
  /** The columns that have a role but did not serve it. They are kept as fields. */
  private readonly spare: (Column | undefined)[] = [];
  private doubt?: string;

  constructor(
    private readonly row: Row,
    private readonly layout: Layout,
    private readonly times: TimeReader,
  ) {
    this.isExport = layout.source !== undefined;
    this.isTable = layout.separator !== undefined;
    this.doubt = row.doubt;
  }

  read(): ReadRow | BadRow {
    const { row, layout, isExport } = this;
    const { roles } = layout;
    const when = whenOf(row, layout);
    const time = when.text ? this.times.read(when.text) : undefined;
    const author = oneLine(layout.fullName?.map((column) => this.name(column) ?? '').join(' ') ?? this.name(roles.author) ?? '') || undefined;
    const id = this.id(roles.id);
    // The documents of a `pages` source have neither, and only an export holds those.
    const isDocument = isExport && id !== undefined;
    if (typeof time === 'string') return this.bad(time, `"${shorten(when.text, 60)}"`);
    if (time === undefined && !isDocument) return this.bad('no time');
    if (author === undefined && !isDocument) return this.bad('no author');

    for (const column of [roles.time, roles.date, roles.clock]) if (column && !when.used.includes(column)) this.spare.push(column);
    const post: RowPost = {
      id,
      time,
      author,
      topicId: this.id(roles.topic_id),
      topic: oneLine(this.name(roles.topic) ?? '') || undefined,
      topicUrl: unlessNothing(this.name(roles.topic_url)),
      forum: oneLine(this.name(roles.forum) ?? '') || undefined,
      text: this.text(roles.text),
      url: unlessNothing(this.name(roles.url)),
      lang: unlessNothing(this.name(roles.lang)),
      tags: this.tags(roles.tags),
      editedAt: this.optionalTime(roles.edited_at),
      deletedAt: this.optionalTime(roles.deleted_at),
      fields: this.fields(),
    };
    return { post, source: this.name(layout.source), doubt: this.doubt ?? when.doubt };
  }

  private bad(reason: string, detail?: string): BadRow {
    return { line: this.row.line, raw: this.row.raw, reason, detail };
  }

  private cell(column: Column | undefined): string | undefined {
    const value = valueOf(this.row, column);
    if (typeof value === 'object' && value !== null) this.spare.push(column);
    const text = textOf(value);
    return text && this.isExport && this.isTable ? unguarded(text) : text;
  }

  private name(column: Column | undefined): string | undefined {
    if (!column) return undefined;
    const text = this.cell(column);
    return (text && (this.isExport ? text.toWellFormed() : canonical(text).trim())) || undefined;
  }

  private id(column: Column | undefined): string | undefined {
    const text = this.name(column);
    if (text === undefined) return undefined;
    const value = valueOf(this.row, column);
    if (!isRoundedId(text) && !(typeof value === 'number' && value > Number.MAX_SAFE_INTEGER)) return this.isExport ? text : unlessNothing(plainId(text));
    this.doubt = ROUNDED_ID;
    return undefined;
  }

  /** Only JSON can tell an empty text from none. */
  private text(column: Column | undefined): string | undefined {
    if (this.isTable) return this.isExport ? this.name(column) : this.name(column)?.replace(/\r{1,2}\n?/g, '\n');
    const text = this.cell(column);
    return text && (this.isExport ? text.toWellFormed() : canonical(text));
  }

  private tags(column: Column | undefined): string[] | undefined {
    const value = valueOf(this.row, column);
    if (!value) return undefined;
    const listed: unknown = this.isExport && this.isTable ? this.name(column)?.split('; ') : value;
    const tags = this.isExport && Array.isArray(listed) ? listed.flatMap((tag) => textOf(tag) ?? []) : tagsOf(listed);
    return tags.length ? tags : undefined;
  }

  private optionalTime(column: Column | undefined): number | undefined {
    const text = unlessNothing(this.name(column));
    const time = text && this.times.read(text);
    if (text && typeof time === 'string') this.spare.push(column);
    return typeof time === 'number' ? time : undefined;
  }

  private fields(): Record<string, unknown> | undefined {
    const { roles, others, separator } = this.layout;
    if (others.length + this.spare.length === 0 && !roles.fields) return undefined;
    const given = objectOf(valueOf(this.row, roles.fields));
    const fields = Object.entries(given ?? {});
    for (const column of [...others, ...this.spare, given ? undefined : roles.fields]) {
      if (!column || column.path.length) continue;
      const value = valueOf(this.row, column);
      const field = this.isTable && typeof value === 'string' ? fieldOf(value, separator) : value;
      if (field !== undefined && field !== null) fields.push([this.isTable ? column.name.toLowerCase() : column.name, field]);
    }
    return fields.length ? Object.fromEntries(fields) : undefined;
  }
}

export function readRow(row: Row, layout: Layout, times: TimeReader): ReadRow | BadRow {
  return new RowReader(row, layout, times).read();
}
