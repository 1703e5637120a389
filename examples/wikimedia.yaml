# Changes to the French Wikipedia, with a watch list. Copy this to boucle.yaml, with watch-list.csv beside it.
# docs/wikimedia.md has the questions that it answers, and a limit to read first.
timezone: Europe/Paris
contact: you@example.org        # Wikimedia asks for a way to reach you

sources:
  wiki:
    type: wikimedia
    wikis: [frwiki]             # left out: every wiki, about 3 million changes a day

lookups:
  watched: { file: watch-list.csv, key: title, on: topic }
