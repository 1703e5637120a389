# Which creatures of the five Pathfinder bestiaries use which spell. Copy this to boucle.yaml, then:
#   boucle scrape                                  # 946 pages: about 16 minutes at one a second
#   boucle ask "index limit:all" --csv
#   boucle ask 'index tag:"flesh to stone"'
contact: you@example.org                # shown to the site's owner in every request

sources:
  bestiary:
    type: pages
    urls:
      - https://legacy.aonprd.com/bestiary/monsterIndex.html
      - https://legacy.aonprd.com/bestiary2/additionalMonsterIndex.html
      - https://legacy.aonprd.com/bestiary3/monsterIndex.html
      - https://legacy.aonprd.com/bestiary4/monsterIndex.html
      - https://legacy.aonprd.com/bestiary5/index.html
    follow: "#monster-index-wrapper li a"
    within: .body                       # the menu outside it links to spells too
    item: p.stat-block-title
    item_exclude: .stat-block-cr
    tags: a[href*="/spells/"]
    every: 30d
