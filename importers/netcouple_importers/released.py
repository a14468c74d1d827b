"""Where the modules of earlier releases are now. To move a module, add it here."""

from netcouple_importers.moved_modules import into

MOVED = {
    **into(
        "netcouple_importers.graphs.building",
        "attributes bipartite builder cell_values demands finishing link_merging matrices "
        "positions",
    ),
    **into(
        "netcouple_importers.graphs.formats",
        "adjacency_lists apoc arrays brite demand_files dimacs gdf gml graph6 inet json_layouts "
        "konect lgl matrix_market metis multiline multinet netzschleuder node_link pajek "
        "relationships repetita rocketfuel sif sndlib tgf ucinet unread xml_graphs xml_stream",
    ),
    **into(
        "netcouple_importers.graphs.tables",
        "edge_checks edge_ids edge_layout edge_lists edge_separator edge_values first_row "
        "layer_columns layers matrix_checks matrix_layout matrix_tables node_table",
    ),
}
