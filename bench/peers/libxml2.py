"""Prints the milliseconds that libxml2 takes to build the tree of a file, in each round."""

import json
import sys
import time

from lxml import etree

orders = json.loads(sys.argv[1])
with open(orders["file"], "rb") as file:
    source = file.read()
samples = []
for _ in range(orders["rounds"]):
    started = time.perf_counter()
    tree = etree.fromstring(source)
    samples.append((time.perf_counter() - started) * 1000)
    del tree
print(json.dumps({"samples": samples}))
