import type { Formats } from '../format.js';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is the type of every language
export function englishAccess(format: Formats) {
  return {
    console: {
      sent: (time: number) => `Sent for ${format.moment(time)}`,
      full: (most: number) => `The console holds ${format.number(most)} messages that nobody has seen. Open its page to receive more.`,
    },
  };
}
