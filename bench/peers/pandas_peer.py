"""Holds a forum in a data frame, and answers each JSON line on standard input with a PNG and a CSV like Boucle's."""
import io
import json
import sys

import matplotlib

matplotlib.use("Agg")
import matplotlib.pyplot as plt
import pandas as pd

file, zone = sys.argv[1:]
posts = pd.read_csv(file, usecols=["time", "author", "topic_id", "topic", "forum"], dtype={"author": "category", "forum": "category"}, keep_default_na=False)
posts["time"] = pd.to_datetime(posts["time"], utc=True)
posts["local"] = posts["time"].dt.tz_convert(zone).dt.tz_localize(None)
titles = posts.drop_duplicates("topic_id").set_index("topic_id")["topic"]
times = posts["time"].values.astype("datetime64[ms]").astype("int64")
posts = posts.drop(columns=["time", "topic"])
RULES = {"day": "D", "week": "W-MON", "month": "MS"}
DPI = 200


def ranking(counts, size):
    figure, axes = plt.subplots(figsize=size, dpi=DPI)
    axes.bar_label(axes.barh(range(len(counts)), counts.values, tick_label=[str(name)[:40] for name in counts.index]))
    axes.invert_yaxis()
    return figure, counts


def trend(rows, grain, size):
    table = rows.groupby([pd.Grouper(key="local", freq=RULES[grain], closed="left", label="left"), "forum"]).size().unstack(fill_value=0)
    figure, panels = plt.subplots((len(table.columns) + 1) // 2, 2, figsize=size, dpi=DPI)
    for axes, forum in zip(panels.flat, table.columns):
        axes.plot(table.index, table[forum])
        axes.set_title(forum)
        axes.set_xticks([table.index[0], table.index[-1]])
    return figure, table


print("ready", flush=True)
for line in sys.stdin:
    asked = json.loads(line)
    rows = posts.iloc[times.searchsorted(asked["start"]) : times.searchsorted(asked["end"])]
    size = (asked["width"] / DPI, asked["height"] / DPI)
    if asked["name"] == "forum-trend":
        figure, table = trend(rows, asked["grain"], size)
    elif asked["name"] == "top-users":
        figure, table = ranking(rows["author"].value_counts(sort=False).nlargest(10), size)
    else:
        figure, table = ranking(rows["topic_id"].value_counts(sort=False).nlargest(10).rename(titles.get), size)
    figure.suptitle(asked["name"])
    figure.tight_layout()
    picture = io.BytesIO()
    figure.savefig(picture, format="png")
    plt.close(figure)
    print(json.dumps({"csv": table.to_csv(), "bytes": picture.tell()}), flush=True)
