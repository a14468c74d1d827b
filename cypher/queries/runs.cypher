// Which runs of the same networks carry the most traffic?
// $networks = []: all the networks, such as TH,VN,MY; by default those of the latest run
// $a = "": or one network, for those of its latest run
// $b = "": and another, for just that pair
MATCH (each:Run {netcouple: true})
// `networks` is a list in JSON. Older runs lack it, and are of pairs.
WITH each.id AS id, each.created AS created,
     CASE WHEN each.networks IS NULL THEN [each.a, each.b]
          ELSE [name IN split(substring(each.networks, 2, size(each.networks) - 4), '", "') |
                replace(replace(name, '\\"', '"'), '\\\\', '\\')] END AS names
ORDER BY created DESC, id DESC
WITH collect({id: id, names: names}) AS every
WITH every, CASE WHEN $a <> '' AND $b <> '' THEN [$a, $b] ELSE $networks END AS wanted
WITH every, head([one IN every
  WHERE all(name IN wanted + [$a, $b] WHERE name = '' OR name IN one.names)
    AND (size(wanted) = 0
         OR (size(one.names) = size(wanted) AND all(name IN one.names WHERE name IN wanted)))
]) AS latest
// The runs of the same networks, in any order
UNWIND [one IN every WHERE size(one.names) = size(latest.names)
  AND all(name IN one.names WHERE name IN latest.names)
  AND all(name IN latest.names WHERE name IN one.names)] AS found
WITH latest.id AS latest_run, found.id AS run, found.names AS networks
MATCH (chosen:Run {id: latest_run, netcouple: true})
WITH run, networks,
     chosen.routing AS its_routing, coalesce(chosen.capacity, 0.0) AS its_capacity,
     coalesce(chosen.traffic_fingerprint, '') AS its_amounts,
     chosen.upstream IS NOT NULL AS its_upstream,
     coalesce(chosen.length, 'hops') AS its_length,
     coalesce(chosen.new_link_length, 0.0) AS its_new_length,
     coalesce(chosen.link_capacity_attribute, '') AS its_attribute,
     coalesce(chosen.link_capacity, 0.0) AS its_link_capacity,
     coalesce(chosen.new_link_capacity, 0.0) AS its_new_capacity
MATCH (r:Run {id: run, netcouple: true})
WITH r, networks, its_amounts, its_upstream,
     coalesce(r.traffic_fingerprint, '') AS amounts, r.upstream IS NOT NULL AS has_upstream,
     r.routing = its_routing AND coalesce(r.capacity, 0.0) = its_capacity
       AND coalesce(r.length, 'hops') = its_length
       AND coalesce(r.new_link_length, 0.0) = its_new_length AS alike,
     coalesce(r.link_capacity_attribute, '') = its_attribute
       AND coalesce(r.link_capacity, 0.0) = its_link_capacity
       AND coalesce(r.new_link_capacity, 0.0) = its_new_capacity AS same_links,
     r.new_link_capacity IS NOT NULL AS by_headroom,
     // Traffic with no route loads nothing, so past 5% a run that strands less comes first.
     CASE WHEN r.unreachable > 0.05 THEN r.unreachable ELSE 0.0 END AS stranded
RETURN r.id AS run, r.a AS a, r.b AS b, r.method AS method, r.link_count AS links,
       r.routing AS routing,
       CASE WHEN NOT r.details CONTAINS '"capacity_given":[]' THEN r.capacity END AS capacity,
       r.lambda_c AS lambda_c, r.c_max AS c_max,
       r.mean_hops AS mean_hops, coalesce(r.traffic, 'uniform') AS traffic, r.detour AS detour,
       r.minimize AS minimize, alike AND same_links AND amounts = its_amounts AS same_model,
       coalesce(r.length, 'hops') AS length, r.mean_length AS mean_length, r.km AS km,
       r.link_max AS link_max, r.headroom AS headroom, r.unreachable AS unreachable,
       coalesce(r.traffic_has_unit, r.demands IS NOT NULL) AS traffic_has_unit, networks
// Runs on other nodes, or with other traffic or link capacities, come after those like the latest.
// lambda_c is null where nothing congests, and a descending order puts null first.
ORDER BY has_upstream <> its_upstream, amounts <> its_amounts, amounts, NOT same_links, stranded,
         CASE WHEN by_headroom THEN headroom END DESC, lambda_c DESC, mean_hops, run
