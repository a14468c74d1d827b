"""The report: one HTML page that holds its own style, script and data."""

from netcouple.coupling.objectives.registry import MEAN_LENGTH
from netcouple.report import analyses, assumptions, link_sections, sections
from netcouple.report.aim import aim_of_run
from netcouple.report.answer import answer
from netcouple.report.drawing import drawing
from netcouple.report.headlines import headlines
from netcouple.report.naming import end_headings, together, with_baseline
from netcouple.report.stranding import any_strands
from netcouple.report.subject import Subject
from netcouple.report.templating import template
from netcouple.report.units import unit_note
from netcouple.version import __version__
from netcouple_importers.sides import SIDES


def render(subject: Subject) -> str:
    """The HTML of the page about `subject`."""
    comparison = sections.comparison(subject)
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
        unit=unit_note(subject.system),
        model=assumptions.model(subject),
        settings=assumptions.settings(subject),
        drawing=drawing(subject),
        comparison=comparison,
        strands=any_strands(comparison),
        loads=sections.loads(subject),
        upstream=sections.upstream(subject),
        search=sections.search(subject),
        restarts=analyses.restarts(subject),
        links=link_sections.coupling(subject),
        utilisation=link_sections.utilisation(subject),
        sites=sections.sites(subject),
        simulation=analyses.simulation(subject),
        failures=analyses.failures(subject),
        tradeoff=analyses.tradeoff(subject),
        budget=analyses.budget(subject),
    )
