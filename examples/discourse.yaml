# A Discourse forum, with a digest in Slack at 9am. Copy this to boucle.yaml, and put your own values in.
timezone: Europe/Paris
contact: you@example.org        # shown to the forum's owner in every request

sources:
  community:
    url: https://forum.example.org
    every: 15m
    since: 2025-01-01           # or `all`

digests:
  - to: slack:C0123456789
