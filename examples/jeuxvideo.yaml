# The Blabla 18-25 of jeuxvideo.com, with a digest in Discord at 9am. Copy this to boucle.yaml, and put your own values in.
timezone: Europe/Paris
contact: you@example.org        # shown to the site's owner in every request

sources:
  blabla:
    type: jeuxvideo
    url: https://www.jeuxvideo.com/forums/0-51-0-1-0-1-0-blabla-18-25-ans.htm
    every: 5m                   # topics leave this forum's first pages quickly
    since: 2d                   # every topic takes at least one request, and there is one a second

digests:
  - to: discord:123456789012345678
