"""Why the file that a network came from may now give another."""

from netcouple.store.plan import Plan
from netcouple.store.records import networks
from netcouple.store.records.network_record import NetworkRecord
from netcouple_importers.wording import counted


def read_otherwise(plan: Plan, network: NetworkRecord) -> str:
    """The end of the refusal of `network`, if the one that `plan` has is from the same file."""
    stored, given = plan.headers_before[network.name], networks.header_of(network)
    if not network.sha256 or network.sha256 != stored["sha256"]:
        return ""
    then, now = (
        f"{counted(head['nodes'], 'node')} and {counted(head['edges'], 'link')}"
        for head in (stored, given)
    )
    sizes = f": as {then}, where it now gives {now}" if then != now else ""
    return (
        ". The file is the same, but was read with other options, with another table of --nodes "
        f"or --demands, or by an older release{sizes}"
    )
