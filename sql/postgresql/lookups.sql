-- A graph's functions. They run with their owner's rights, as readers have none on tg_store. They write
-- nothing, not even a temporary table, so they work in a read-only transaction and on a standby.

-- name: window
CREATE OR REPLACE FUNCTION <<name>>(first_step bigint, last_step bigint)
RETURNS TABLE (src <<vertex_type>>, dst <<vertex_type>>, steps_present bigint)
LANGUAGE sql STRICT <<settings>> AS $$
WITH bounds AS (SELECT greatest($1, 1) AS low, least($2, <<steps>>) AS high),
spans AS (
    SELECT
        CASE WHEN <<directed>> THEN c.src ELSE least(c.src, c.dst) END AS src,
        CASE WHEN <<directed>> THEN c.dst ELSE greatest(c.src, c.dst) END AS dst,
        greatest(c.first_step, low) AS since,
        least(c.last_step, high) AS until
    FROM <<contacts>> AS c, bounds
    WHERE <<in_window>>
),
ordered AS (
    SELECT *, max(until) OVER (
        PARTITION BY src, dst ORDER BY since ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    ) AS covered
    FROM spans
),
edges AS (
    SELECT src, dst, sum(greatest(until - greatest(since, covered + 1) + 1, 0))::bigint AS steps_present
    FROM ordered
    GROUP BY src, dst
)
SELECT <<ends>>, e.steps_present
FROM edges AS e
JOIN <<vertices>> AS tail ON tail.number = e.src
JOIN <<vertices>> AS head ON head.number = e.dst
$$;

-- name: reachable
CREATE OR REPLACE FUNCTION <<name>>(source <<id_type>>, first_step bigint, last_step bigint)
RETURNS TABLE (vertex <<vertex_type>>, arrival_step bigint)
LANGUAGE plpgsql STRICT <<settings>> AS $$
#variable_conflict use_variable
DECLARE
    low bigint := greatest(first_step, 1);
    high bigint := least(last_step, <<steps>>);
<<search>>;
    RETURN QUERY SELECT v.vertex, f.step FROM <<found>>;
END
$$;

-- name: between
CREATE OR REPLACE FUNCTION <<name>>(<<root>> <<id_type>>, from_time <<bound_type>>, to_time <<bound_type>>)
RETURNS TABLE (vertex <<vertex_type>>, <<event>>_step bigint, <<event>>_time <<time_type>>)
LANGUAGE plpgsql <<settings>> <<zone_setting>> AS $$
#variable_conflict use_variable
DECLARE
    low bigint := (SELECT greatest(<<low>>, 1) FROM (SELECT <<from>> AS since) AS given);
    high bigint := (SELECT least(<<high>>, <<steps>>) FROM (SELECT <<to>> AS until) AS given);
<<search>>;
    RETURN QUERY SELECT v.vertex, f.step, <<found_time>> FROM <<found>>;
END
$$;

-- name: settings
STABLE PARALLEL SAFE SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET jit = off SET plan_cache_mode = force_custom_plan
SET extra_float_digits = 1;

-- name: zone_setting
SET TimeZone = <<zone>> SET DateStyle = ISO;

-- name: zoned_moment
-- The argument may have any type, so that a time without an offset is read here, in the graph's zone.
CASE WHEN <<text>> ~ <<offset>> THEN <<text>>::timestamptz ELSE <<local>> END;

-- name: as_text
-- Through format(), as a cast of the caller's own would run with the owner's rights.
nullif(format('%s', <<time>>), '');

-- name: in_window
-- Those that start within the steps, and those that last into them: each has its index.
c.src <> c.dst AND low <= high
AND (c.first_step BETWEEN low AND high OR c.last_step - c.first_step > 0 AND c.last_step >= low AND c.first_step + 0 < low);

-- name: found
unnest(arrival) WITH ORDINALITY AS a (step, place)
JOIN <<vertices>> AS v ON v.number = a.place - 1
CROSS JOIN LATERAL (SELECT CASE WHEN <<backward>> THEN -a.step ELSE a.step END AS step) AS f
WHERE a.step > never;

-- name: search
-- One pass over the arcs in the order of their arrivals. A search backwards turns them and negates the steps.
    never CONSTANT bigint := -<<open_end>>;
    horizon CONSTANT bigint := CASE WHEN <<backward>> THEN -low ELSE high END;
    root CONSTANT integer := (SELECT v.number FROM <<vertices>> AS v WHERE v.vertex = $1);
    size CONSTANT integer[] := ARRAY[(SELECT count(*) FROM <<vertices>>)];
    -- For each vertex: its earliest arrival, and the latest span of steps in which it can be left.
    arrival bigint[] := array_fill(never, size, '{0}');
    opens bigint[] := arrival;
    closes bigint[] := arrival;
    -- Its earlier spans, as a list: an arc that travels has left before the step of the pass.
    older integer[] := array_fill(0, size, '{0}');
    old_opens bigint[]; old_closes bigint[]; old_next integer[]; old_count integer := 0;
    -- Its arcs that are present beyond that span, as a list, and a queue of the vertices that can now use theirs.
    parked integer[] := older;
    parked_head integer[]; parked_last bigint[]; parked_next integer[]; parked_count integer := 0;
    woken_vertex integer[]; woken_step bigint[]; woken_count integer := 0; served integer := 0;
    -- The lap by which its span was last prolonged, as sql/duckdb/macros.sql explains.
    lap_hops bigint[] := array_fill(1, size, '{0}');
    lap_anchor integer[] := older;
    lap_ends bigint[] := arrival;
    arc record; tail integer; head integer; step bigint; present_until bigint; cell integer; next_cell integer;
    latest bigint; hops bigint; ends bigint; anchor integer; usable boolean;
BEGIN
    IF root IS NULL OR low > high THEN RETURN; END IF;
    closes[root] := horizon;
    FOR arc IN
        SELECT way.tail, way.head, timed.step, timed.last, timed.step - timed.travel AS departure
        FROM (
            SELECT
                c.src, c.dst, c.<<arrival_step>> - c.first_step AS travel,
                CASE WHEN <<backward>> THEN -least(c.last_step, high) ELSE greatest(c.<<arrival_step>>, low) END AS step,
                CASE WHEN <<backward>> THEN -greatest(c.first_step, low)
                    ELSE least(greatest(c.last_step, c.<<arrival_step>>), high) END AS last
            FROM <<contacts>> AS c
            WHERE <<in_window>> AND c.<<arrival_step>> <= high
            UNION ALL
            SELECT root, root, 0, horizon + 1, never  -- A last arc, before which the queue is emptied.
            ORDER BY 4
        ) AS timed
        CROSS JOIN LATERAL (<<ways>>) AS way (tail, head)
        ORDER BY timed.step
    LOOP
        WHILE served < woken_count AND woken_step[served + 1] <= arc.step LOOP
            served := served + 1;
            tail := woken_vertex[served];
            step := woken_step[served];
            cell := parked[tail];
            parked[tail] := 0;
            WHILE cell > 0 LOOP
                next_cell := parked_next[cell];
                present_until := parked_last[cell];
                IF present_until >= step THEN
                    head := parked_head[cell];
                    <<cross>>;
                    IF present_until > closes[tail] THEN
                        parked_next[cell] := parked[tail];
                        parked[tail] := cell;
                    END IF;
                END IF;
                cell := next_cell;
            END LOOP;
        END LOOP;

        CONTINUE WHEN closes[arc.head] >= arc.last + least(<<max_wait>>, horizon - arc.last);
        tail := arc.tail;
        usable := arc.departure BETWEEN opens[tail] AND closes[tail];
        IF <<travels>> AND arc.departure < opens[tail] THEN
            cell := older[tail];
            WHILE old_opens[cell] > arc.departure LOOP cell := old_next[cell]; END LOOP;
            usable := old_closes[cell] >= arc.departure;
        END IF;
        IF usable AND (<<max_wait>> >= <<strict>> OR tail = root) THEN
            head := arc.head;
            step := arc.step;
            present_until := arc.last;
            <<cross>>;
        END IF;
        IF (arc.last > closes[tail] OR NOT usable) AND arc.last >= arc.step + <<strict>>
            AND arc.departure = arc.step AND <<max_wait>> >= <<strict>>
        THEN
            parked_count := parked_count + 1;
            parked_head[parked_count] := arc.head;
            parked_last[parked_count] := arc.last;
            parked_next[parked_count] := parked[tail];
            parked[tail] := parked_count;
        END IF;
    END LOOP;

-- name: one_way
SELECT CASE WHEN <<backward>> THEN timed.dst ELSE timed.src END, CASE WHEN <<backward>> THEN timed.src ELSE timed.dst END;

-- name: both_ways
VALUES (timed.src, timed.dst), (timed.dst, timed.src);

-- name: cross
-- From tail to head, arriving in `step`, and in each later one in which the arc is present and tail can be left.
latest := greatest(step, least(closes[tail], present_until));
hops := 1;
IF latest < present_until THEN
    IF lap_hops[tail] & (lap_hops[tail] - 1) = 0 THEN
        anchor := tail;
        ends := present_until;
    ELSE
        anchor := lap_anchor[tail];
        ends := least(lap_ends[tail], present_until);
    END IF;
    IF <<bounces>> AND present_until >= step + 2 * <<strict>> THEN
        latest := present_until;
    ELSIF <<max_wait>> > 0 AND head = anchor AND latest - step + 1 >= lap_hops[tail] * <<strict>> THEN
        latest := greatest(latest, ends);
    ELSIF ends > latest THEN
        hops := lap_hops[tail] + 1;
    END IF;
END IF;
latest := latest + least(<<max_wait>>, horizon - latest);
IF latest > closes[head] THEN
    IF step + <<strict>> > closes[head] + 1 THEN
        IF arrival[head] = never THEN
            arrival[head] := step;
        ELSIF <<travels>> THEN
            old_count := old_count + 1;
            old_opens[old_count] := opens[head];
            old_closes[old_count] := closes[head];
            old_next[old_count] := older[head];
            older[head] := old_count;
        END IF;
        opens[head] := step + <<strict>>;
    END IF;
    closes[head] := latest;
    lap_hops[head] := hops;
    IF hops > 1 THEN
        lap_anchor[head] := anchor;
        lap_ends[head] := ends;
    END IF;
    IF parked[head] > 0 OR opens[head] > step THEN
        woken_count := woken_count + 1;
        woken_vertex[woken_count] := head;
        woken_step[woken_count] := step + <<strict>>;
    END IF;
END IF;
