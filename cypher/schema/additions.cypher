// The properties that came after version 1, on both engines. A migration adds those that a database
// lacks, so a new one needs only a line here and, once the version below is released, a higher one.
// Run's fill themselves from the fields of netcouple.runs.Run, and Trial's from a trial's keys.

ALTER TABLE Network ADD country STRING;
ALTER TABLE Network ADD all_ases BOOLEAN;
ALTER TABLE Network ADD upstream_of STRING;
ALTER TABLE Network ADD precedence INT64;
ALTER TABLE Network ADD attributes STRING;
ALTER TABLE Network ADD link_attributes STRING;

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

ALTER TABLE Trial ADD detour DOUBLE;
ALTER TABLE Trial ADD unreachable DOUBLE;
ALTER TABLE Trial ADD mean_length DOUBLE;
ALTER TABLE Trial ADD link_max DOUBLE;
ALTER TABLE Trial ADD headroom DOUBLE;

ALTER TABLE COUPLING ADD load DOUBLE;
ALTER TABLE COUPLING ADD place STRING;
ALTER TABLE COUPLING ADD km DOUBLE;

ALTER TABLE LOAD ADD weight DOUBLE;
ALTER TABLE LOAD ADD congests BOOLEAN;

// `added` records the name under which this database holds each of them.
MERGE (s:NetcoupleSchema {name: 'netcouple'}) SET s.version = 4, s.added = $added;
