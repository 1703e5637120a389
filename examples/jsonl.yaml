# Sensor readings as JSON lines. docs/jsonl.md has the questions that it answers.
# It runs as it is, on the generated lines in readings/: boucle scrape --config examples/jsonl.yaml
timezone: UTC

sources:
  motion:
    type: jsonl
    url: readings/motion        # or tcp://HOST:PORT, or the address of server-sent events
    map: { time: Creation_Time, author: User, forum: Model, topic: Device }
    require: [Device, gt]
  heart:
    type: jsonl
    url: readings/heart
    map: { time: Creation_Time, author: User, forum: Model, topic: Device }
    require: [Device, bpm]

lookups:
  people: { file: readings/people.csv, key: User, on: author }
