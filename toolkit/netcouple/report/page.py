"""The report: one HTML page that holds its own style, script and data."""

from netcouple.coupling.objectives.registry import MEAN_LENGTH
from netcouple.report import analyses, assumptions, link_sections, sections, worst_case
from netcouple.report.aim import aim_of_run
from netcouple.report.answer import answer
from netcouple.report.cuts import cuts, key_of
from netcouple.report.drawing import drawing
from netcouple.report.headlines import headlines
from netcouple.report.naming import end_headings, together, with_baseline
from netcouple.report.rescoring import rescoring
from netcouple.report.sensitivity import sensitivity
from netcouple.report.stranding import any_strands, no_route
from netcouple.report.subject import Subject
from netcouple.report.templating import template
from netcouple.report.units import unit_note
from netcouple.runs.findings import stranding_failures
from netcouple.version import __version__
from netcouple_importers.sides import SIDES


def render(subject: Subject) -> str:
    """The HTML of the page about `subject`."""
    comparison, links = sections.comparison(subject), link_sections.coupling(subject)
    drawn, stranded = cuts(subject), no_route(vars(subject.run))
    return template("page.html").render(
        version=__version__,
        run=subject.run,
        system=subject.system,
        unequal=subject.unequal,
        by_links=subject.by_links,
        fullness=subject.fullness if subject.by_links else None,
        nodes_congest=subject.nodes_congest,
        mean_length=subject.run.measure(MEAN_LENGTH),
        minimised=subject.minimised,
        capacity=subject.capacity,
        assured_capacity=subject.assured_capacity,
        has_unit=subject.has_unit,
        total_traffic=subject.total_traffic,
        sides=SIDES[: len(subject.run.names)],
        networks=together(subject.run.names),
        end_headings=end_headings(subject.run.names, subject.run.labelled),
        alone=subject.alone,
        compared=subject.compared,
        before=subject.before_title,
        with_before=with_baseline(subject.before_title),
        baseline=subject.baseline,
        aim=aim_of_run(subject.run),
        answer=answer(subject),
        headlines=headlines(subject),
        warning=assumptions.warning(subject),
        stranding=stranding_failures(subject.run),
        caveats=subject.caveats,
        unit=unit_note(subject.system),
        model=assumptions.model(subject),
        settings=assumptions.settings(subject),
        drawing=drawing(subject, drawn),
        drawn_failures={key_of(cut.failure): place for place, cut in enumerate(drawn)},
        survives=assumptions.survives(subject),
        worst_case=worst_case.worst_case(subject, links),
        upgrades=worst_case.upgrades(subject),
        comparison=comparison,
        strands=stranded if any_strands(comparison, stranded) else None,
        loads=sections.loads(subject),
        upstream=sections.upstream(subject),
        search=sections.search(subject),
        restarts=analyses.restarts(subject),
        links=links,
        utilisation=link_sections.utilisation(subject),
        sites=sections.sites(subject),
        simulation=analyses.simulation(subject),
        failures=analyses.failures(subject),
        named_failures=analyses.named_failures(subject),
        sensitivity=sensitivity(subject),
        rescoring=rescoring(subject),
        tradeoff=analyses.tradeoff(subject),
        budget=analyses.budget(subject),
    )
