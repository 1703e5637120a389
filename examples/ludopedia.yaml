# The forums of Ludopedia. Run "boucle check ludopedia" first: see docs/forums.md for what has been tested.
timezone: America/Sao_Paulo
contact: you@example.org        # shown to the site's owner in every request

sources:
  ludopedia:
    type: ludopedia
    url: https://ludopedia.com.br/forum
    since: 90d
