// Everything here is made up: the boards and words of an imaginary forum of home bakers.

export interface Board {
  name: string;
  /** Its share of new topics. */
  weight: number;
  /** `%` stands for a bake. */
  titles: string[];
  /** Questions that keep coming back, each in its several wordings. */
  reposts: string[][];
}

export const BOARDS: Board[] = [
  {
    name: 'Help',
    weight: 10,
    titles: ['Why is my % so dense?', '%: gummy in the middle', 'My % will not rise', 'Pale crust on my %', 'Can I freeze % dough?', 'First try at %, what went wrong?', 'How long should % cool?'],
    reposts: [
      ['Is my starter dead?', 'is my starter dead??', 'Is my starter DEAD? 😭', '[HELP] Is my starter dead'],
      ['Overproofed or underproofed?', 'Underproofed or overproofed?', 'Is this overproofed or underproofed'],
    ],
  },
  {
    name: 'Recipes',
    weight: 6,
    titles: ['Overnight % for busy people', 'My grandmother’s %', 'Whole-grain % that stays soft', '% with only four ingredients', 'A no-knead take on %'],
    reposts: [['What do you do with starter discard?', 'What to do with discard?', 'Ideas for starter discard']],
  },
  {
    name: 'Show and tell',
    weight: 5,
    titles: ['Finally nailed % 🎉', 'This weekend’s % 🥖', 'Six months of %, before and after', 'Rate my %'],
    reposts: [['What are you baking this weekend?', 'What is everyone baking this weekend?']],
  },
  {
    name: 'Ovens and gear',
    weight: 3,
    titles: ['Best tin for %?', 'Steel or stone for %?', 'A mixer that can cope with %', 'Getting steam for % in a gas oven'],
    reposts: [['Do I really need a Dutch oven?', 'Do i need a dutch oven', 'Is a Dutch oven really needed?']],
  },
  {
    name: 'Café',
    weight: 2,
    titles: ['The best % you ever ate on holiday', 'Unpopular opinion: % is overrated', 'Selling % at a market: is it worth it?'],
    reposts: [['What did you name your starter?', 'Starter names, go!']],
  },
];

export const BAKES = (
  'sourdough,baguette,brioche,focaccia,rye bread,ciabatta,challah,pão de queijo,pain d’épices,panettone,milk bread,' +
  'soda bread,fougasse,pizza,cornbread,spelt loaf,babka,naan,bagel,pumpernickel,croissant,kouign-amann,stollen,flatbread'
).split(',');

export const OPENINGS = [
  'I followed the usual method at 72% water and baked for 40 minutes.',
  'This is my third attempt this month, and the kitchen is about 19 °C.',
  'Long-time reader, first post. I would love to hear what you think.',
  'I changed flour last week and everything behaves differently now.',
];

export const REPLIES = [
  'Give it another hour before shaping. Dough keeps its own time.',
  'That looks wonderful, well done!',
  'What flour are you using, and how warm is the room?',
  'I had the same trouble until I bought an oven thermometer.',
  'Try ten per cent less water and work up from there.',
  'Thanks, that fixed it. Best one I have made so far.',
  'Tried that twice and it was a disaster both times.',
  'This comes up every week: the search box has good answers.',
  'A night in the fridge makes it much easier to handle.',
  'I bake at 240 °C for twenty minutes, then lower it to 210.',
];

export const NAME_PARTS = [
  'crusty toasty golden rustic floury seeded proofed early wild salty sleepy nutty tangy slow braided humble brûlée malty oaty yeasty'.split(' '),
  'otter badger heron fox wren marmot lynx puffin gecko moose ibis tapir koala newt stoat finch yak vole crane panda'.split(' '),
] as const;
