"""For each case, pyNTM's load on each direction of each circuit: whole, and after each failure."""

import json
import sys
import time

from pyNTM import Demand, FlexModel, Interface, Node

CAPACITY = 100  # it must be alike both ways, and changes no load


def model_of(case):
    nodes = {label: Node(label) for label in case["labels"]}
    interfaces = [
        Interface(circuit, length, CAPACITY, nodes[tail], nodes[head], circuit)
        for circuit, tail, head, length, _ in case["ways"]
    ]
    demands = {Demand(nodes[s], nodes[t], amount, "all") for s, t, amount in case["traffic"]}
    return FlexModel(set(interfaces), set(nodes.values()), demands, set()), interfaces


def loads_after(case, lost):
    model, interfaces = model_of(case)
    began = time.perf_counter()
    model.update_simulation()
    seconds = time.perf_counter() - began
    if lost in case["labels"]:
        model.fail_node(lost)
    elif lost:
        model.fail_interface(lost, next(way[1] for way in case["ways"] if way[0] == lost))
    if lost:
        model.update_simulation()
    return [0 if one.failed else one.traffic for one in interfaces], seconds


if __name__ == "__main__":
    cases = json.load(sys.stdin)
    print(json.dumps([[loads_after(case, lost) for lost in case["lost"]] for case in cases]))
