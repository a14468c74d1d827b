// The tables and properties that came after version 1, on both engines. A migration adds those that a
// database lacks, so a new property needs only a line here and, once the version below is released,
// a higher one.
// Run's fill themselves from the fields of netcouple.runs.Run, and Trial's from a trial's keys.

CREATE NODE TABLE Failure (
    id STRING PRIMARY KEY, run STRING, position INT64, name STRING, kind STRING,
    unavoidable BOOLEAN, headroom DOUBLE, c_max DOUBLE, detour DOUBLE, unreachable DOUBLE,
    mean_hops DOUBLE, mean_length DOUBLE, bottleneck STRING, netcouple BOOLEAN
);

CREATE REL TABLE CIRCUIT (FROM Node TO Node, name STRING, position INT64, forward BOOLEAN);

CREATE REL TABLE DEMAND (FROM Node TO Node, amount DOUBLE, position INT64);

CREATE REL TABLE CIRCUIT_LOAD (
    FROM Node TO Node, run STRING, position INT64, circuit STRING, new BOOLEAN, capacity DOUBLE,
    load DOUBLE, worst_load DOUBLE, failure STRING
);

ALTER TABLE Network ADD country STRING;
ALTER TABLE Network ADD all_ases BOOLEAN;
ALTER TABLE Network ADD upstream_of STRING;
ALTER TABLE Network ADD precedence INT64;
ALTER TABLE Network ADD attributes STRING;
ALTER TABLE Network ADD link_attributes STRING;
ALTER TABLE Network ADD circuit_count INT64;
ALTER TABLE Network ADD circuit_attributes STRING;
ALTER TABLE Network ADD circuit_text STRING;
ALTER TABLE Network ADD demand_count INT64;
ALTER TABLE Network ADD corrections STRING;

ALTER TABLE Run ADD upstream STRING;
ALTER TABLE Run ADD traffic STRING;
ALTER TABLE Run ADD traffic_fingerprint STRING;
ALTER TABLE Run ADD total_traffic DOUBLE;
ALTER TABLE Run ADD demands STRING;
ALTER TABLE Run ADD minimize STRING;
ALTER TABLE Run ADD lambda_c_bound DOUBLE;
ALTER TABLE Run ADD detour DOUBLE;
ALTER TABLE Run ADD unreachable DOUBLE;
ALTER TABLE Run ADD mean_length DOUBLE;
ALTER TABLE Run ADD link_max DOUBLE;
ALTER TABLE Run ADD headroom DOUBLE;
ALTER TABLE Run ADD km DOUBLE;
ALTER TABLE Run ADD length STRING;
ALTER TABLE Run ADD link_capacity DOUBLE;
ALTER TABLE Run ADD link_capacity_attribute STRING;
ALTER TABLE Run ADD new_link_length DOUBLE;
ALTER TABLE Run ADD new_link_capacity DOUBLE;
ALTER TABLE Run ADD links_fingerprint STRING;
ALTER TABLE Run ADD bottleneck_link STRING;
ALTER TABLE Run ADD traffic_has_unit BOOLEAN;
ALTER TABLE Run ADD search STRING;
ALTER TABLE Run ADD optimal BOOLEAN;
ALTER TABLE Run ADD networks STRING;
ALTER TABLE Run ADD headroom_bound DOUBLE;
ALTER TABLE Run ADD detour_bound DOUBLE;
ALTER TABLE Run ADD cross_traffic STRING;
ALTER TABLE Run ADD cost DOUBLE;
ALTER TABLE Run ADD survive STRING;
ALTER TABLE Run ADD worst_headroom DOUBLE;
ALTER TABLE Run ADD worst_c_max DOUBLE;
ALTER TABLE Run ADD worst_detour DOUBLE;
ALTER TABLE Run ADD worst_unreachable DOUBLE;
ALTER TABLE Run ADD worst_failure STRING;

ALTER TABLE Trial ADD detour DOUBLE;
ALTER TABLE Trial ADD unreachable DOUBLE;
ALTER TABLE Trial ADD mean_length DOUBLE;
ALTER TABLE Trial ADD link_max DOUBLE;
ALTER TABLE Trial ADD headroom DOUBLE;

ALTER TABLE COUPLING ADD load DOUBLE;
ALTER TABLE COUPLING ADD place STRING;
ALTER TABLE COUPLING ADD km DOUBLE;
ALTER TABLE COUPLING ADD worst_load DOUBLE;
ALTER TABLE COUPLING ADD cost DOUBLE;
ALTER TABLE COUPLING ADD capacity DOUBLE;
ALTER TABLE COUPLING ADD length DOUBLE;

ALTER TABLE LOAD ADD weight DOUBLE;
ALTER TABLE LOAD ADD congests BOOLEAN;

// `added` records the name under which this database holds each of them.
MERGE (s:NetcoupleSchema {name: 'netcouple'}) SET s.version = 5, s.added = $added;
