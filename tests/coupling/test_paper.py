import networkx as nx

from netcouple import Pair, optimize
from netcouple.coupling.paper import annealing as paper
from netcouple.routing.slot_scorer import SlotScorer


def test_tables_for_each_link_leave_the_chain_as_it_is(monkeypatch):
    class Counted(SlotScorer):
        def replace(self, link, loads):
            kept.append(loads.tolist() == pair.route(self.links_with(link)).tolist())
            super().replace(link, loads)

        def links_with(self, link):
            links = self.links.copy()
            links[self._slot] = link
            return links

    def links():
        return optimize(pair, 3, keep=[(0, 0)], method="sa-paper", moves=1100).links

    pair, kept = Pair(nx.barabasi_albert_graph(30, 2, 1), nx.barabasi_albert_graph(25, 2, 2)), []
    monkeypatch.setattr(paper, "FIRST_TEMPERATURE", 30.0)
    by_full_evaluations = links()
    monkeypatch.setattr(paper, "SLOW_EVALUATION", 0)
    monkeypatch.setattr(paper, "COLD", 1)
    monkeypatch.setattr(paper, "SlotScorer", Counted)
    assert links() == by_full_evaluations
    assert len(kept) > 5 and all(kept)
