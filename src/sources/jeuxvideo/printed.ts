/** A page's content as the site prints it. The payload and both generations of markup are read into this. */
export interface Printed {
  rows: PrintedRow[];
  messages: PrintedMessage[];
  topicId?: string;
  title?: string;
  page?: number;
  pageCount?: number;
}

export interface PrintedRow {
  title: string;
  href: string;
  author?: string;
  replies: number;
  lastActivity: string;
  pinned: boolean;
  lastPageHref?: string;
}

export interface PrintedMessage {
  id: string;
  author?: string;
  date: string;
  editDate?: string;
  html: string;
}
