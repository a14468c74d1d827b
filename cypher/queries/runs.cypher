// Which runs of a pair carry the most traffic?
// $a = "": a network; with neither, the pair of the latest run
// $b = "": the other network
MATCH (chosen:Run {netcouple: true})
WHERE ($a IN ['', chosen.a] AND $b IN ['', chosen.b])
   OR ($a IN ['', chosen.b] AND $b IN ['', chosen.a])
WITH chosen.id AS latest, chosen.created AS created, chosen.a AS one, chosen.b AS other,
     chosen.routing AS its_routing, coalesce(chosen.capacity, 0.0) AS its_capacity,
     coalesce(chosen.traffic_fingerprint, '') AS its_amounts,
     chosen.upstream IS NOT NULL AS its_upstream,
     coalesce(chosen.length, 'hops') AS its_length,
     coalesce(chosen.new_link_length, 0.0) AS its_new_length,
     coalesce(chosen.link_capacity_attribute, '') AS its_attribute,
     coalesce(chosen.link_capacity, 0.0) AS its_link_capacity,
     coalesce(chosen.new_link_capacity, 0.0) AS its_new_capacity
ORDER BY created DESC, latest DESC LIMIT 1
MATCH (r:Run {netcouple: true})
WHERE (r.a = one AND r.b = other) OR (r.a = other AND r.b = one)
WITH r, its_amounts, its_upstream,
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
       r.routing AS routing, r.capacity AS capacity, r.lambda_c AS lambda_c, r.c_max AS c_max,
       r.mean_hops AS mean_hops, coalesce(r.traffic, 'uniform') AS traffic, r.detour AS detour,
       r.minimize AS minimize, alike AND same_links AND amounts = its_amounts AS same_model,
       coalesce(r.length, 'hops') AS length, r.mean_length AS mean_length, r.km AS km,
       r.link_max AS link_max, r.headroom AS headroom, r.unreachable AS unreachable,
       coalesce(r.traffic_has_unit, r.demands IS NOT NULL) AS traffic_has_unit
// Runs on other nodes, or with other traffic or link capacities, come after those like the latest.
// lambda_c is null where nothing congests, and a descending order puts null first.
ORDER BY has_upstream <> its_upstream, amounts <> its_amounts, amounts, NOT same_links, stranded,
         CASE WHEN by_headroom THEN headroom END DESC, lambda_c DESC, mean_hops, run
