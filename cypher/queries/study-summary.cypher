// What did each method reach in a study, on average?
// $study = "": a study's name; by default the latest
MATCH (chosen:Study {netcouple: true})
WHERE $study IN ['', chosen.name]
WITH chosen.name AS study, chosen.created AS created
ORDER BY created DESC, study DESC LIMIT 1
MATCH (t:Trial {study: study, netcouple: true})
WITH t.pair AS pair, t.probability AS probability, t.link_count AS links, t.method AS method,
     count(*) AS trials, count(t.lambda_c) AS rated, avg(t.lambda_c) AS lambda_c,
     avg(t.lambda_c * t.lambda_c) AS mean_square, avg(t.c_max) AS c_max,
     avg(t.mean_hops) AS mean_hops, avg(t.closeness) AS closeness, avg(t.detour) AS detour,
     avg(t.mean_length) AS mean_length, avg(t.link_max) AS link_max, avg(t.headroom) AS headroom,
     avg(t.unreachable) AS unreachable
// Rounding can take a variance of zero just below it.
RETURN pair, probability, links, method, trials, lambda_c,
       CASE WHEN rated > 1
            THEN sqrt(abs(mean_square - lambda_c * lambda_c) * rated / (rated - 1.0))
       END AS lambda_c_sd,
       c_max, mean_hops, closeness, detour, mean_length, link_max, headroom, unreachable
ORDER BY pair, probability, links, method
