"""Crawls the bestiaries as examples/bestiary.yaml does, and stores each creature's spells in a JSON Lines file."""
import sys

import scrapy
from scrapy.crawler import CrawlerProcess

out, *urls = sys.argv[1:]


def text_of(link):
    """As in a browser, a link ends where another starts inside it."""
    inner = link.find(".//a")
    texts = list(link.itertext())
    if inner is not None:
        texts = [text for text in inner.xpath("preceding::text()") if link in (text.getparent(), *text.getparent().iterancestors()) and not (text.is_tail and text.getparent() is link)]
    return "".join(texts)


class Bestiary(scrapy.Spider):
    name = "bestiary"
    start_urls = urls

    def parse(self, response):
        yield from response.follow_all(css="#monster-index-wrapper li a", callback=self.creatures)

    def creatures(self, response):
        found = []
        for element in response.css('.body p.stat-block-title, .body a[href*="/spells/"]'):
            if element.root.tag == "p":
                words = element.xpath('.//text()[not(ancestor::*[contains(@class, "stat-block-cr")])]').getall()
                found.append({"url": response.url, "topic": "".join(words).strip(), "tags": []})
            elif found:
                found[-1]["tags"].append(text_of(element.root))
        yield from found


process = CrawlerProcess({"FEEDS": {out: {"format": "jsonlines", "overwrite": True}}, "ROBOTSTXT_OBEY": True, "LOG_LEVEL": "ERROR", "TELNETCONSOLE_ENABLED": False})
process.crawl(Bestiary)
process.start()
