# Hashtags on a Mastodon server. Copy this to boucle.yaml. docs/mastodon.md has the questions that it answers.
# It works with no token. With MASTODON_ACCESS_TOKEN in .env, it streams, and sees edits and deletions.
timezone: Europe/Paris
contact: you@example.org        # shown to the server's owner in every request

sources:
  toots:
    type: mastodon
    url: https://mastodon.social
    hashtags: [boardgames, jeuxdesociete]   # left out: the public feed, which this server has switched off
    keep: 30d
