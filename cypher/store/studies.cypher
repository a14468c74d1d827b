// For both engines. On Neo4j, the store puts its own label in place of Study and Trial.

// name: studies
MATCH (s:Study {netcouple: true}) WHERE s.name >= ''
RETURN s.name AS name, s.created AS created, s.spec AS spec
ORDER BY name;

// name: trial_counts
MATCH (t:Trial {netcouple: true})
RETURN t.study AS study, count(*) AS trials;

// name: trials
MATCH (t:Trial {study: $study, netcouple: true})
RETURN t.* EXCEPT (id);

// name: trial_keys
MATCH (t:Trial {study: $study, netcouple: true})
RETURN t.study AS study, collect(t.key) AS trial_keys;

// name: set_spec
MATCH (s:Study {name: $study, netcouple: true})
SET s.spec = $spec;
