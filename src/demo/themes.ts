// What the imaginary bakers talk about. A title is a theme's name, one of its matters and one of its settings.

export interface Theme {
  name: string;
  board: string;
  /** Its share of new topics. */
  weight: number;
  matters: string[];
  settings: string[];
  /** It has caught on: from so many days before the demo starts, it has this weight. */
  craze?: { days: number; weight: number };
}

function theme(name: string, board: string, weight: number, matters: string, settings: string, craze?: Theme['craze']): Theme {
  return { name, board, weight, matters: matters.split(', '), settings: settings.split(', '), craze };
}

export const THEMES: Theme[] = [
  theme('starter', 'Help', 12, 'feeding, smell, hooch, mould, acidity, bubbles, peak, ratio, revival, care, strength, upkeep', 'in winter, after a holiday, in the fridge, with juice, in a jar, after drying, with bran, while travelling, after neglect, on the counter, with pineapple, near a radiator'),
  theme('dough', 'Help', 10, 'hydration, kneading, folding, shaping, stickiness, tearing, autolyse, elasticity, resting, tension, temperature', 'by hand, in a bowl, without salt, in humidity, with spelt, after chilling, in bulk, with a scraper, on marble, at altitude, in a tub'),
  theme('crust', 'Help', 7, 'colour, blisters, cracks, thickness, scoring, shine, softening, crackle, ears', 'after cooling, with a razor, under foil, with seeds, after freezing, on a boule, with an eggwash, in a bag, underneath, on a batard'),
  theme('rye', 'Recipes', 8, 'crumb, soaker, scald, porridge, crackers, rolls, sour, flavour, crispbread, loaf', 'with caraway, with molasses, in a pullman, with beer, with sunflower, from Denmark, with coriander, with malt, for sandwiches, with walnuts'),
  theme('pizza', 'Recipes', 7, 'base, sauce, toppings, rim, stretching, poolish, cheese, biga, slices', 'in a skillet, for a party, on the barbecue, from Naples, with semolina, for kids, from Detroit, with anchovies, on a weeknight, with basil'),
  theme('panettone', 'Recipes', 0.3, 'moulds, glaze, hanging, skewers, dome, timetable, fruit, aroma, wrapping', 'for a gift, with orange, with chocolate, from Milan, with pistachio, in miniature, with figs, without raisins, with marzipan', { days: 16, weight: 24 }),
  theme('croissant', 'Show and tell', 7, 'layers, honeycomb, lamination, batch, swirls, curl, flakes, platter, tower', 'with almonds, with ghee, for breakfast, with ham, from a class, with stripes, with raspberry, for brunch, with praline, with matcha'),
  theme('focaccia', 'Show and tell', 6, 'art, dimples, tray, squares, garden, slab, muffins, wreath', 'with rosemary, with olives, with tomatoes, for a picnic, with grapes, with onions, from Genoa, with pesto, with potato, with thyme'),
  theme('oven', 'Ovens and gear', 8, 'steam, preheating, thermostat, hotspots, door, gloves, cleaning, racks, vents, seals', 'with gas, with a fan, with pebbles, in a rental, with a steel, in a caravan, with firewood, with a cloche, after a repair, with bricks'),
  theme('mixer', 'Ovens and gear', 4, 'speed, noise, hook, capacity, warranty, wobble, motor, attachments', 'on a budget, for bagels, with a spiral, under load, for brioche, after a decade, from an auction, for a microbakery'),
  theme('flour', 'Café', 6, 'prices, brands, storage, protein, delivery, freshness, sacks, blends, labels', 'at the supermarket, from a mill, in Canada, online, in France, from a farm, in Brazil, at wholesale, from a cooperative'),
  theme('market', 'Café', 0.5, 'permits, signs, queues, takings, insurance, leftovers, packaging', 'in the rain, in a village, with a partner, at a festival, with a gazebo, near a station, downtown', { days: 26, weight: 13 }),
];
