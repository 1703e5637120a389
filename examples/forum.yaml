# Any board: phpBB, XenForo, vBulletin and others. Copy this to boucle.yaml, and put your own values in.
# "boucle check ADDRESS" shows what Boucle makes of it.
timezone: Europe/Paris
contact: you@example.org        # shown to the forum's owner in every request

sources:
  board:
    type: forum
    url: https://forum.example.org/index.php
    since: 1y                   # or a date, or `all`
    # timezone: Europe/London   # of the dates that the board prints, if it is not the one above
    # date_order: dmy           # if a run asks for it
