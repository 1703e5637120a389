import type { Attachment, Message } from '../../model/reply.js';

/** A message as the console's page receives it, one to a line, with its files in base64. */
export type WireMessage = Omit<Message, 'files'> & { files: (Omit<Attachment, 'data'> & { data: string })[] };

/** A message that nobody asked for. Later ones have higher ids. */
export interface Delivery {
  id: number;
  heading: string;
  message: WireMessage;
}
