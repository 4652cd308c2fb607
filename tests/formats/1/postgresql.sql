SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA tg;
CREATE SCHEMA tg_store;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE tg_store.bad_rows_cceec9fbdbe04de59ad25382e44d1ada (
    source text,
    line bigint,
    cause text,
    text text
);
CREATE VIEW tg."It's Stale_bad_rows" AS
 SELECT bad_rows_cceec9fbdbe04de59ad25382e44d1ada.source,
    bad_rows_cceec9fbdbe04de59ad25382e44d1ada.line,
    bad_rows_cceec9fbdbe04de59ad25382e44d1ada.cause,
    bad_rows_cceec9fbdbe04de59ad25382e44d1ada.text
   FROM tg_store.bad_rows_cceec9fbdbe04de59ad25382e44d1ada;
CREATE TABLE tg_store.closure_cceec9fbdbe04de59ad25382e44d1ada (
    src text,
    dst text,
    arrival_step bigint,
    departure_step bigint
);
CREATE VIEW tg."It's Stale_closure" AS
 SELECT closure_cceec9fbdbe04de59ad25382e44d1ada.src,
    closure_cceec9fbdbe04de59ad25382e44d1ada.dst,
    closure_cceec9fbdbe04de59ad25382e44d1ada.arrival_step,
    closure_cceec9fbdbe04de59ad25382e44d1ada.departure_step,
    (('1970-01-01 00:00:00+00'::timestamp with time zone + (((('1711843200000000'::bigint + ((closure_cceec9fbdbe04de59ad25382e44d1ada.arrival_step - 1) * '3600000000'::bigint)) / 1000000))::double precision * '00:00:01'::interval)) + (((('1711843200000000'::bigint + ((closure_cceec9fbdbe04de59ad25382e44d1ada.arrival_step - 1) * '3600000000'::bigint)) % (1000000)::bigint))::double precision * '00:00:00.000001'::interval)) AS arrival_time,
    (('1970-01-01 00:00:00+00'::timestamp with time zone + (((('1711843200000000'::bigint + ((closure_cceec9fbdbe04de59ad25382e44d1ada.departure_step - 1) * '3600000000'::bigint)) / 1000000))::double precision * '00:00:01'::interval)) + (((('1711843200000000'::bigint + ((closure_cceec9fbdbe04de59ad25382e44d1ada.departure_step - 1) * '3600000000'::bigint)) % (1000000)::bigint))::double precision * '00:00:00.000001'::interval)) AS departure_time
   FROM tg_store.closure_cceec9fbdbe04de59ad25382e44d1ada;
CREATE TABLE tg_store.contacts_cceec9fbdbe04de59ad25382e44d1ada (
    src integer,
    dst integer,
    first_step bigint,
    last_step bigint,
    "time" bigint,
    end_time bigint
);
CREATE TABLE tg_store.graphs (
    graph text NOT NULL,
    directed boolean NOT NULL,
    strict boolean NOT NULL,
    vertices bigint NOT NULL,
    steps bigint NOT NULL,
    contacts bigint NOT NULL,
    stale boolean NOT NULL,
    origin text NOT NULL,
    width text NOT NULL,
    duration bigint NOT NULL,
    bad_rows bigint NOT NULL,
    format_version integer NOT NULL,
    storage text NOT NULL,
    record text NOT NULL
);
CREATE TABLE tg_store.vertices_cceec9fbdbe04de59ad25382e44d1ada (
    number integer,
    vertex text
);
CREATE VIEW tg."It's Stale_edges" AS
 SELECT DISTINCT presences.step,
    (('1970-01-01 00:00:00+00'::timestamp with time zone + (((('1711843200000000'::bigint + ((presences.step - 1) * '3600000000'::bigint)) / 1000000))::double precision * '00:00:01'::interval)) + (((('1711843200000000'::bigint + ((presences.step - 1) * '3600000000'::bigint)) % (1000000)::bigint))::double precision * '00:00:00.000001'::interval)) AS "time",
        CASE
            WHEN (true OR ((a.vertex COLLATE "C") < (b.vertex COLLATE "C"))) THEN a.vertex
            ELSE b.vertex
        END AS src,
        CASE
            WHEN (true OR ((a.vertex COLLATE "C") < (b.vertex COLLATE "C"))) THEN b.vertex
            ELSE a.vertex
        END AS dst
   FROM ((( SELECT contacts_cceec9fbdbe04de59ad25382e44d1ada.first_step AS step,
            contacts_cceec9fbdbe04de59ad25382e44d1ada.src,
            contacts_cceec9fbdbe04de59ad25382e44d1ada.dst
           FROM tg_store.contacts_cceec9fbdbe04de59ad25382e44d1ada
          WHERE (((contacts_cceec9fbdbe04de59ad25382e44d1ada.last_step - contacts_cceec9fbdbe04de59ad25382e44d1ada.first_step) <= 0) AND (contacts_cceec9fbdbe04de59ad25382e44d1ada.last_step >= 1))
        UNION ALL
         SELECT generate_series(GREATEST(contacts_cceec9fbdbe04de59ad25382e44d1ada.first_step, (1)::bigint), LEAST(contacts_cceec9fbdbe04de59ad25382e44d1ada.last_step, ( SELECT graphs.steps
                   FROM tg_store.graphs
                  WHERE (graphs.storage = 'cceec9fbdbe04de59ad25382e44d1ada'::text)))) AS generate_series,
            contacts_cceec9fbdbe04de59ad25382e44d1ada.src,
            contacts_cceec9fbdbe04de59ad25382e44d1ada.dst
           FROM tg_store.contacts_cceec9fbdbe04de59ad25382e44d1ada
          WHERE ((contacts_cceec9fbdbe04de59ad25382e44d1ada.last_step - contacts_cceec9fbdbe04de59ad25382e44d1ada.first_step) > 0)) presences
     JOIN tg_store.vertices_cceec9fbdbe04de59ad25382e44d1ada a ON ((a.number = presences.src)))
     JOIN tg_store.vertices_cceec9fbdbe04de59ad25382e44d1ada b ON ((b.number = presences.dst)))
  WHERE ((presences.src <> presences.dst) AND (presences.step <= ( SELECT graphs.steps
           FROM tg_store.graphs
          WHERE (graphs.storage = 'cceec9fbdbe04de59ad25382e44d1ada'::text))));
CREATE TABLE tg_store.parameters_cceec9fbdbe04de59ad25382e44d1ada (
    parameter text,
    value bigint,
    witness_src text,
    witness_dst text,
    witness_first_step bigint,
    witness_last_step bigint,
    method text,
    compositions bigint,
    tests bigint
);
CREATE VIEW tg."It's Stale_parameters" AS
 SELECT parameters_cceec9fbdbe04de59ad25382e44d1ada.parameter,
    parameters_cceec9fbdbe04de59ad25382e44d1ada.value,
    parameters_cceec9fbdbe04de59ad25382e44d1ada.witness_src,
    parameters_cceec9fbdbe04de59ad25382e44d1ada.witness_dst,
    parameters_cceec9fbdbe04de59ad25382e44d1ada.witness_first_step,
    parameters_cceec9fbdbe04de59ad25382e44d1ada.witness_last_step,
    parameters_cceec9fbdbe04de59ad25382e44d1ada.method,
    parameters_cceec9fbdbe04de59ad25382e44d1ada.compositions,
    parameters_cceec9fbdbe04de59ad25382e44d1ada.tests
   FROM tg_store.parameters_cceec9fbdbe04de59ad25382e44d1ada;
CREATE TABLE tg_store.pcc_cceec9fbdbe04de59ad25382e44d1ada (
    pcc bigint,
    size bigint,
    length bigint,
    first_step bigint,
    last_step bigint,
    dominant boolean
);
CREATE VIEW tg."It's Stale_pcc" AS
 SELECT pcc_cceec9fbdbe04de59ad25382e44d1ada.pcc,
    pcc_cceec9fbdbe04de59ad25382e44d1ada.size,
    pcc_cceec9fbdbe04de59ad25382e44d1ada.length,
    pcc_cceec9fbdbe04de59ad25382e44d1ada.first_step,
    pcc_cceec9fbdbe04de59ad25382e44d1ada.last_step,
    (('1970-01-01 00:00:00+00'::timestamp with time zone + (((('1711843200000000'::bigint + ((pcc_cceec9fbdbe04de59ad25382e44d1ada.first_step - 1) * '3600000000'::bigint)) / 1000000))::double precision * '00:00:01'::interval)) + (((('1711843200000000'::bigint + ((pcc_cceec9fbdbe04de59ad25382e44d1ada.first_step - 1) * '3600000000'::bigint)) % (1000000)::bigint))::double precision * '00:00:00.000001'::interval)) AS first_time,
    (('1970-01-01 00:00:00+00'::timestamp with time zone + (((('1711843200000000'::bigint + ((pcc_cceec9fbdbe04de59ad25382e44d1ada.last_step - 1) * '3600000000'::bigint)) / 1000000))::double precision * '00:00:01'::interval)) + (((('1711843200000000'::bigint + ((pcc_cceec9fbdbe04de59ad25382e44d1ada.last_step - 1) * '3600000000'::bigint)) % (1000000)::bigint))::double precision * '00:00:00.000001'::interval)) AS last_time,
    pcc_cceec9fbdbe04de59ad25382e44d1ada.dominant,
    justify_hours((((floor((((pcc_cceec9fbdbe04de59ad25382e44d1ada.length)::numeric * 0.001) * ('3600000000000'::bigint)::numeric)))::bigint)::double precision * '00:00:00.000001'::interval)) AS duration
   FROM tg_store.pcc_cceec9fbdbe04de59ad25382e44d1ada;
CREATE TABLE tg_store.pcc_members_cceec9fbdbe04de59ad25382e44d1ada (
    pcc bigint,
    vertex text
);
CREATE VIEW tg."It's Stale_pcc_members" AS
 SELECT pcc_members_cceec9fbdbe04de59ad25382e44d1ada.pcc,
    pcc_members_cceec9fbdbe04de59ad25382e44d1ada.vertex
   FROM tg_store.pcc_members_cceec9fbdbe04de59ad25382e44d1ada;
CREATE TABLE tg_store.profile_cceec9fbdbe04de59ad25382e44d1ada (
    parameter text,
    first_step bigint,
    last_step bigint,
    value bigint,
    slope bigint
);
CREATE VIEW tg."It's Stale_profile" AS
 SELECT runs.parameter,
    runs.step,
    (('1970-01-01 00:00:00+00'::timestamp with time zone + (((('1711843200000000'::bigint + ((runs.step - 1) * '3600000000'::bigint)) / 1000000))::double precision * '00:00:01'::interval)) + (((('1711843200000000'::bigint + ((runs.step - 1) * '3600000000'::bigint)) % (1000000)::bigint))::double precision * '00:00:00.000001'::interval)) AS "time",
    (runs.value + (runs.slope * (runs.step - runs.first_step))) AS value
   FROM ( SELECT profile_cceec9fbdbe04de59ad25382e44d1ada.parameter,
            profile_cceec9fbdbe04de59ad25382e44d1ada.first_step,
            profile_cceec9fbdbe04de59ad25382e44d1ada.last_step,
            profile_cceec9fbdbe04de59ad25382e44d1ada.value,
            profile_cceec9fbdbe04de59ad25382e44d1ada.slope,
            generate_series(profile_cceec9fbdbe04de59ad25382e44d1ada.first_step, profile_cceec9fbdbe04de59ad25382e44d1ada.last_step) AS step
           FROM tg_store.profile_cceec9fbdbe04de59ad25382e44d1ada) runs;
CREATE TABLE tg_store.reach_cceec9fbdbe04de59ad25382e44d1ada (
    vertex text,
    reaches bigint,
    reached_by bigint
);
CREATE VIEW tg."It's Stale_reach" AS
 SELECT reach_cceec9fbdbe04de59ad25382e44d1ada.vertex,
    reach_cceec9fbdbe04de59ad25382e44d1ada.reaches,
    reach_cceec9fbdbe04de59ad25382e44d1ada.reached_by
   FROM tg_store.reach_cceec9fbdbe04de59ad25382e44d1ada;
CREATE VIEW tg."It's Stale_steps" AS
 SELECT steps.step,
    (('1970-01-01 00:00:00+00'::timestamp with time zone + (((('1711843200000000'::bigint + ((steps.step - 1) * '3600000000'::bigint)) / 1000000))::double precision * '00:00:01'::interval)) + (((('1711843200000000'::bigint + ((steps.step - 1) * '3600000000'::bigint)) % (1000000)::bigint))::double precision * '00:00:00.000001'::interval)) AS "time"
   FROM ( SELECT generate_series((1)::bigint, ( SELECT graphs.steps
                   FROM tg_store.graphs
                  WHERE (graphs.storage = 'cceec9fbdbe04de59ad25382e44d1ada'::text))) AS step) steps;
CREATE VIEW tg."It's Stale_vertices" AS
 SELECT vertices_cceec9fbdbe04de59ad25382e44d1ada.vertex
   FROM tg_store.vertices_cceec9fbdbe04de59ad25382e44d1ada;
CREATE TABLE tg_store.bad_rows_a915ca23d04548cc95330a6417ea0c5a (
    source text,
    line bigint,
    cause text,
    text text
);
CREATE VIEW tg.bare_bad_rows AS
 SELECT bad_rows_a915ca23d04548cc95330a6417ea0c5a.source,
    bad_rows_a915ca23d04548cc95330a6417ea0c5a.line,
    bad_rows_a915ca23d04548cc95330a6417ea0c5a.cause,
    bad_rows_a915ca23d04548cc95330a6417ea0c5a.text
   FROM tg_store.bad_rows_a915ca23d04548cc95330a6417ea0c5a;
CREATE TABLE tg_store.closure_a915ca23d04548cc95330a6417ea0c5a (
    src bigint,
    dst bigint,
    arrival_step bigint,
    departure_step bigint
);
CREATE VIEW tg.bare_closure AS
 SELECT closure_a915ca23d04548cc95330a6417ea0c5a.src,
    closure_a915ca23d04548cc95330a6417ea0c5a.dst,
    closure_a915ca23d04548cc95330a6417ea0c5a.arrival_step,
    closure_a915ca23d04548cc95330a6417ea0c5a.departure_step,
    (((0 + ((closure_a915ca23d04548cc95330a6417ea0c5a.arrival_step - 1) * 25)))::double precision / ('100'::numeric)::double precision) AS arrival_time,
    (((0 + ((closure_a915ca23d04548cc95330a6417ea0c5a.departure_step - 1) * 25)))::double precision / ('100'::numeric)::double precision) AS departure_time
   FROM tg_store.closure_a915ca23d04548cc95330a6417ea0c5a;
CREATE TABLE tg_store.contacts_a915ca23d04548cc95330a6417ea0c5a (
    src integer,
    dst integer,
    first_step bigint,
    last_step bigint,
    "time" bigint,
    end_time bigint
);
CREATE TABLE tg_store.vertices_a915ca23d04548cc95330a6417ea0c5a (
    number integer,
    vertex bigint
);
CREATE VIEW tg.bare_edges AS
 SELECT DISTINCT presences.step,
    (((0 + ((presences.step - 1) * 25)))::double precision / ('100'::numeric)::double precision) AS "time",
        CASE
            WHEN (false OR (a.vertex < b.vertex)) THEN a.vertex
            ELSE b.vertex
        END AS src,
        CASE
            WHEN (false OR (a.vertex < b.vertex)) THEN b.vertex
            ELSE a.vertex
        END AS dst
   FROM ((( SELECT contacts_a915ca23d04548cc95330a6417ea0c5a.first_step AS step,
            contacts_a915ca23d04548cc95330a6417ea0c5a.src,
            contacts_a915ca23d04548cc95330a6417ea0c5a.dst
           FROM tg_store.contacts_a915ca23d04548cc95330a6417ea0c5a
          WHERE (((contacts_a915ca23d04548cc95330a6417ea0c5a.last_step - contacts_a915ca23d04548cc95330a6417ea0c5a.first_step) <= 0) AND (contacts_a915ca23d04548cc95330a6417ea0c5a.last_step >= 1))
        UNION ALL
         SELECT generate_series(GREATEST(contacts_a915ca23d04548cc95330a6417ea0c5a.first_step, (1)::bigint), LEAST(contacts_a915ca23d04548cc95330a6417ea0c5a.last_step, ( SELECT graphs.steps
                   FROM tg_store.graphs
                  WHERE (graphs.storage = 'a915ca23d04548cc95330a6417ea0c5a'::text)))) AS generate_series,
            contacts_a915ca23d04548cc95330a6417ea0c5a.src,
            contacts_a915ca23d04548cc95330a6417ea0c5a.dst
           FROM tg_store.contacts_a915ca23d04548cc95330a6417ea0c5a
          WHERE ((contacts_a915ca23d04548cc95330a6417ea0c5a.last_step - contacts_a915ca23d04548cc95330a6417ea0c5a.first_step) > 0)) presences
     JOIN tg_store.vertices_a915ca23d04548cc95330a6417ea0c5a a ON ((a.number = presences.src)))
     JOIN tg_store.vertices_a915ca23d04548cc95330a6417ea0c5a b ON ((b.number = presences.dst)))
  WHERE ((presences.src <> presences.dst) AND (presences.step <= ( SELECT graphs.steps
           FROM tg_store.graphs
          WHERE (graphs.storage = 'a915ca23d04548cc95330a6417ea0c5a'::text))));
CREATE TABLE tg_store.parameters_a915ca23d04548cc95330a6417ea0c5a (
    parameter text,
    value bigint,
    witness_src bigint,
    witness_dst bigint,
    witness_first_step bigint,
    witness_last_step bigint,
    method text,
    compositions bigint,
    tests bigint
);
CREATE VIEW tg.bare_parameters AS
 SELECT parameters_a915ca23d04548cc95330a6417ea0c5a.parameter,
    parameters_a915ca23d04548cc95330a6417ea0c5a.value,
    parameters_a915ca23d04548cc95330a6417ea0c5a.witness_src,
    parameters_a915ca23d04548cc95330a6417ea0c5a.witness_dst,
    parameters_a915ca23d04548cc95330a6417ea0c5a.witness_first_step,
    parameters_a915ca23d04548cc95330a6417ea0c5a.witness_last_step,
    parameters_a915ca23d04548cc95330a6417ea0c5a.method,
    parameters_a915ca23d04548cc95330a6417ea0c5a.compositions,
    parameters_a915ca23d04548cc95330a6417ea0c5a.tests
   FROM tg_store.parameters_a915ca23d04548cc95330a6417ea0c5a;
CREATE TABLE tg_store.pcc_a915ca23d04548cc95330a6417ea0c5a (
    pcc bigint,
    size bigint,
    length bigint,
    first_step bigint,
    last_step bigint,
    dominant boolean
);
CREATE VIEW tg.bare_pcc AS
 SELECT pcc_a915ca23d04548cc95330a6417ea0c5a.pcc,
    pcc_a915ca23d04548cc95330a6417ea0c5a.size,
    pcc_a915ca23d04548cc95330a6417ea0c5a.length,
    pcc_a915ca23d04548cc95330a6417ea0c5a.first_step,
    pcc_a915ca23d04548cc95330a6417ea0c5a.last_step,
    (((0 + ((pcc_a915ca23d04548cc95330a6417ea0c5a.first_step - 1) * 25)))::double precision / ('100'::numeric)::double precision) AS first_time,
    (((0 + ((pcc_a915ca23d04548cc95330a6417ea0c5a.last_step - 1) * 25)))::double precision / ('100'::numeric)::double precision) AS last_time,
    pcc_a915ca23d04548cc95330a6417ea0c5a.dominant,
    (((pcc_a915ca23d04548cc95330a6417ea0c5a.length * 25))::double precision / ('100'::numeric)::double precision) AS duration
   FROM tg_store.pcc_a915ca23d04548cc95330a6417ea0c5a;
CREATE TABLE tg_store.pcc_members_a915ca23d04548cc95330a6417ea0c5a (
    pcc bigint,
    vertex bigint
);
CREATE VIEW tg.bare_pcc_members AS
 SELECT pcc_members_a915ca23d04548cc95330a6417ea0c5a.pcc,
    pcc_members_a915ca23d04548cc95330a6417ea0c5a.vertex
   FROM tg_store.pcc_members_a915ca23d04548cc95330a6417ea0c5a;
CREATE TABLE tg_store.profile_a915ca23d04548cc95330a6417ea0c5a (
    parameter text,
    first_step bigint,
    last_step bigint,
    value bigint,
    slope bigint
);
CREATE VIEW tg.bare_profile AS
 SELECT runs.parameter,
    runs.step,
    (((0 + ((runs.step - 1) * 25)))::double precision / ('100'::numeric)::double precision) AS "time",
    (runs.value + (runs.slope * (runs.step - runs.first_step))) AS value
   FROM ( SELECT profile_a915ca23d04548cc95330a6417ea0c5a.parameter,
            profile_a915ca23d04548cc95330a6417ea0c5a.first_step,
            profile_a915ca23d04548cc95330a6417ea0c5a.last_step,
            profile_a915ca23d04548cc95330a6417ea0c5a.value,
            profile_a915ca23d04548cc95330a6417ea0c5a.slope,
            generate_series(profile_a915ca23d04548cc95330a6417ea0c5a.first_step, profile_a915ca23d04548cc95330a6417ea0c5a.last_step) AS step
           FROM tg_store.profile_a915ca23d04548cc95330a6417ea0c5a) runs;
CREATE TABLE tg_store.reach_a915ca23d04548cc95330a6417ea0c5a (
    vertex bigint,
    reaches bigint,
    reached_by bigint
);
CREATE VIEW tg.bare_reach AS
 SELECT reach_a915ca23d04548cc95330a6417ea0c5a.vertex,
    reach_a915ca23d04548cc95330a6417ea0c5a.reaches,
    reach_a915ca23d04548cc95330a6417ea0c5a.reached_by
   FROM tg_store.reach_a915ca23d04548cc95330a6417ea0c5a;
CREATE VIEW tg.bare_steps AS
 SELECT steps.step,
    (((0 + ((steps.step - 1) * 25)))::double precision / ('100'::numeric)::double precision) AS "time"
   FROM ( SELECT generate_series((1)::bigint, ( SELECT graphs.steps
                   FROM tg_store.graphs
                  WHERE (graphs.storage = 'a915ca23d04548cc95330a6417ea0c5a'::text))) AS step) steps;
CREATE VIEW tg.bare_vertices AS
 SELECT vertices_a915ca23d04548cc95330a6417ea0c5a.vertex
   FROM tg_store.vertices_a915ca23d04548cc95330a6417ea0c5a;
CREATE TABLE tg_store.bad_rows_484436246c67464c974d0b032cfbd07b (
    source text,
    line bigint,
    cause text,
    text text
);
CREATE VIEW tg.days_bad_rows AS
 SELECT bad_rows_484436246c67464c974d0b032cfbd07b.source,
    bad_rows_484436246c67464c974d0b032cfbd07b.line,
    bad_rows_484436246c67464c974d0b032cfbd07b.cause,
    bad_rows_484436246c67464c974d0b032cfbd07b.text
   FROM tg_store.bad_rows_484436246c67464c974d0b032cfbd07b;
CREATE TABLE tg_store.closure_484436246c67464c974d0b032cfbd07b (
    src uuid,
    dst uuid,
    arrival_step bigint,
    departure_step bigint
);
CREATE VIEW tg.days_closure AS
 SELECT closure_484436246c67464c974d0b032cfbd07b.src,
    closure_484436246c67464c974d0b032cfbd07b.dst,
    closure_484436246c67464c974d0b032cfbd07b.arrival_step,
    closure_484436246c67464c974d0b032cfbd07b.departure_step,
    ('1970-01-01'::date + ((19778 + ((closure_484436246c67464c974d0b032cfbd07b.arrival_step - 1) * 1)))::integer) AS arrival_time,
    ('1970-01-01'::date + ((19778 + ((closure_484436246c67464c974d0b032cfbd07b.departure_step - 1) * 1)))::integer) AS departure_time
   FROM tg_store.closure_484436246c67464c974d0b032cfbd07b;
CREATE TABLE tg_store.contacts_484436246c67464c974d0b032cfbd07b (
    src integer,
    dst integer,
    first_step bigint,
    last_step bigint,
    "time" bigint,
    end_time bigint
);
CREATE TABLE tg_store.vertices_484436246c67464c974d0b032cfbd07b (
    number integer,
    vertex uuid
);
CREATE VIEW tg.days_edges AS
 SELECT DISTINCT presences.step,
    ('1970-01-01'::date + ((19778 + ((presences.step - 1) * 1)))::integer) AS "time",
        CASE
            WHEN (false OR (a.vertex < b.vertex)) THEN a.vertex
            ELSE b.vertex
        END AS src,
        CASE
            WHEN (false OR (a.vertex < b.vertex)) THEN b.vertex
            ELSE a.vertex
        END AS dst
   FROM ((( SELECT contacts_484436246c67464c974d0b032cfbd07b.first_step AS step,
            contacts_484436246c67464c974d0b032cfbd07b.src,
            contacts_484436246c67464c974d0b032cfbd07b.dst
           FROM tg_store.contacts_484436246c67464c974d0b032cfbd07b
          WHERE (((contacts_484436246c67464c974d0b032cfbd07b.last_step - contacts_484436246c67464c974d0b032cfbd07b.first_step) <= 0) AND (contacts_484436246c67464c974d0b032cfbd07b.last_step >= 1))
        UNION ALL
         SELECT generate_series(GREATEST(contacts_484436246c67464c974d0b032cfbd07b.first_step, (1)::bigint), LEAST(contacts_484436246c67464c974d0b032cfbd07b.last_step, ( SELECT graphs.steps
                   FROM tg_store.graphs
                  WHERE (graphs.storage = '484436246c67464c974d0b032cfbd07b'::text)))) AS generate_series,
            contacts_484436246c67464c974d0b032cfbd07b.src,
            contacts_484436246c67464c974d0b032cfbd07b.dst
           FROM tg_store.contacts_484436246c67464c974d0b032cfbd07b
          WHERE ((contacts_484436246c67464c974d0b032cfbd07b.last_step - contacts_484436246c67464c974d0b032cfbd07b.first_step) > 0)) presences
     JOIN tg_store.vertices_484436246c67464c974d0b032cfbd07b a ON ((a.number = presences.src)))
     JOIN tg_store.vertices_484436246c67464c974d0b032cfbd07b b ON ((b.number = presences.dst)))
  WHERE ((presences.src <> presences.dst) AND (presences.step <= ( SELECT graphs.steps
           FROM tg_store.graphs
          WHERE (graphs.storage = '484436246c67464c974d0b032cfbd07b'::text))));
CREATE TABLE tg_store.parameters_484436246c67464c974d0b032cfbd07b (
    parameter text,
    value bigint,
    witness_src uuid,
    witness_dst uuid,
    witness_first_step bigint,
    witness_last_step bigint,
    method text,
    compositions bigint,
    tests bigint
);
CREATE VIEW tg.days_parameters AS
 SELECT parameters_484436246c67464c974d0b032cfbd07b.parameter,
    parameters_484436246c67464c974d0b032cfbd07b.value,
    parameters_484436246c67464c974d0b032cfbd07b.witness_src,
    parameters_484436246c67464c974d0b032cfbd07b.witness_dst,
    parameters_484436246c67464c974d0b032cfbd07b.witness_first_step,
    parameters_484436246c67464c974d0b032cfbd07b.witness_last_step,
    parameters_484436246c67464c974d0b032cfbd07b.method,
    parameters_484436246c67464c974d0b032cfbd07b.compositions,
    parameters_484436246c67464c974d0b032cfbd07b.tests
   FROM tg_store.parameters_484436246c67464c974d0b032cfbd07b;
CREATE TABLE tg_store.pcc_484436246c67464c974d0b032cfbd07b (
    pcc bigint,
    size bigint,
    length bigint,
    first_step bigint,
    last_step bigint,
    dominant boolean
);
CREATE VIEW tg.days_pcc AS
 SELECT pcc_484436246c67464c974d0b032cfbd07b.pcc,
    pcc_484436246c67464c974d0b032cfbd07b.size,
    pcc_484436246c67464c974d0b032cfbd07b.length,
    pcc_484436246c67464c974d0b032cfbd07b.first_step,
    pcc_484436246c67464c974d0b032cfbd07b.last_step,
    ('1970-01-01'::date + ((19778 + ((pcc_484436246c67464c974d0b032cfbd07b.first_step - 1) * 1)))::integer) AS first_time,
    ('1970-01-01'::date + ((19778 + ((pcc_484436246c67464c974d0b032cfbd07b.last_step - 1) * 1)))::integer) AS last_time,
    pcc_484436246c67464c974d0b032cfbd07b.dominant,
    justify_hours((((floor((((pcc_484436246c67464c974d0b032cfbd07b.length)::numeric * 0.001) * ('86400000000000'::bigint)::numeric)))::bigint)::double precision * '00:00:00.000001'::interval)) AS duration
   FROM tg_store.pcc_484436246c67464c974d0b032cfbd07b;
CREATE TABLE tg_store.pcc_members_484436246c67464c974d0b032cfbd07b (
    pcc bigint,
    vertex uuid
);
CREATE VIEW tg.days_pcc_members AS
 SELECT pcc_members_484436246c67464c974d0b032cfbd07b.pcc,
    pcc_members_484436246c67464c974d0b032cfbd07b.vertex
   FROM tg_store.pcc_members_484436246c67464c974d0b032cfbd07b;
CREATE TABLE tg_store.profile_484436246c67464c974d0b032cfbd07b (
    parameter text,
    first_step bigint,
    last_step bigint,
    value bigint,
    slope bigint
);
CREATE VIEW tg.days_profile AS
 SELECT runs.parameter,
    runs.step,
    ('1970-01-01'::date + ((19778 + ((runs.step - 1) * 1)))::integer) AS "time",
    (runs.value + (runs.slope * (runs.step - runs.first_step))) AS value
   FROM ( SELECT profile_484436246c67464c974d0b032cfbd07b.parameter,
            profile_484436246c67464c974d0b032cfbd07b.first_step,
            profile_484436246c67464c974d0b032cfbd07b.last_step,
            profile_484436246c67464c974d0b032cfbd07b.value,
            profile_484436246c67464c974d0b032cfbd07b.slope,
            generate_series(profile_484436246c67464c974d0b032cfbd07b.first_step, profile_484436246c67464c974d0b032cfbd07b.last_step) AS step
           FROM tg_store.profile_484436246c67464c974d0b032cfbd07b) runs;
CREATE TABLE tg_store.reach_484436246c67464c974d0b032cfbd07b (
    vertex uuid,
    reaches bigint,
    reached_by bigint
);
CREATE VIEW tg.days_reach AS
 SELECT reach_484436246c67464c974d0b032cfbd07b.vertex,
    reach_484436246c67464c974d0b032cfbd07b.reaches,
    reach_484436246c67464c974d0b032cfbd07b.reached_by
   FROM tg_store.reach_484436246c67464c974d0b032cfbd07b;
CREATE VIEW tg.days_steps AS
 SELECT steps.step,
    ('1970-01-01'::date + ((19778 + ((steps.step - 1) * 1)))::integer) AS "time"
   FROM ( SELECT generate_series((1)::bigint, ( SELECT graphs.steps
                   FROM tg_store.graphs
                  WHERE (graphs.storage = '484436246c67464c974d0b032cfbd07b'::text))) AS step) steps;
CREATE VIEW tg.days_vertices AS
 SELECT vertices_484436246c67464c974d0b032cfbd07b.vertex
   FROM tg_store.vertices_484436246c67464c974d0b032cfbd07b;
CREATE VIEW tg.graphs AS
 SELECT graphs.graph,
    graphs.directed,
    graphs.strict,
    graphs.vertices,
    graphs.steps,
    graphs.contacts,
    graphs.stale,
    graphs.origin,
    graphs.width,
    graphs.duration,
    graphs.bad_rows,
    graphs.format_version
   FROM tg_store.graphs;
CREATE TABLE tg_store.bad_rows_046d1e7f63ed4b218e8f7644bc49cd11 (
    source text,
    line bigint,
    cause text,
    text text
);
CREATE VIEW tg.numbers_bad_rows AS
 SELECT bad_rows_046d1e7f63ed4b218e8f7644bc49cd11.source,
    bad_rows_046d1e7f63ed4b218e8f7644bc49cd11.line,
    bad_rows_046d1e7f63ed4b218e8f7644bc49cd11.cause,
    bad_rows_046d1e7f63ed4b218e8f7644bc49cd11.text
   FROM tg_store.bad_rows_046d1e7f63ed4b218e8f7644bc49cd11;
CREATE TABLE tg_store.closure_046d1e7f63ed4b218e8f7644bc49cd11 (
    src bigint,
    dst bigint,
    arrival_step bigint,
    departure_step bigint
);
CREATE VIEW tg.numbers_closure AS
 SELECT closure_046d1e7f63ed4b218e8f7644bc49cd11.src,
    closure_046d1e7f63ed4b218e8f7644bc49cd11.dst,
    closure_046d1e7f63ed4b218e8f7644bc49cd11.arrival_step,
    closure_046d1e7f63ed4b218e8f7644bc49cd11.departure_step,
    (1 + ((closure_046d1e7f63ed4b218e8f7644bc49cd11.arrival_step - 1) * 1)) AS arrival_time,
    (1 + ((closure_046d1e7f63ed4b218e8f7644bc49cd11.departure_step - 1) * 1)) AS departure_time
   FROM tg_store.closure_046d1e7f63ed4b218e8f7644bc49cd11;
CREATE TABLE tg_store.contacts_046d1e7f63ed4b218e8f7644bc49cd11 (
    src integer,
    dst integer,
    first_step bigint,
    last_step bigint,
    "time" bigint,
    end_time bigint
);
CREATE TABLE tg_store.vertices_046d1e7f63ed4b218e8f7644bc49cd11 (
    number integer,
    vertex bigint
);
CREATE VIEW tg.numbers_edges AS
 SELECT DISTINCT presences.step,
    (1 + ((presences.step - 1) * 1)) AS "time",
        CASE
            WHEN (false OR (a.vertex < b.vertex)) THEN a.vertex
            ELSE b.vertex
        END AS src,
        CASE
            WHEN (false OR (a.vertex < b.vertex)) THEN b.vertex
            ELSE a.vertex
        END AS dst
   FROM ((( SELECT contacts_046d1e7f63ed4b218e8f7644bc49cd11.first_step AS step,
            contacts_046d1e7f63ed4b218e8f7644bc49cd11.src,
            contacts_046d1e7f63ed4b218e8f7644bc49cd11.dst
           FROM tg_store.contacts_046d1e7f63ed4b218e8f7644bc49cd11
          WHERE (((contacts_046d1e7f63ed4b218e8f7644bc49cd11.last_step - contacts_046d1e7f63ed4b218e8f7644bc49cd11.first_step) <= 0) AND (contacts_046d1e7f63ed4b218e8f7644bc49cd11.last_step >= 1))
        UNION ALL
         SELECT generate_series(GREATEST(contacts_046d1e7f63ed4b218e8f7644bc49cd11.first_step, (1)::bigint), LEAST(contacts_046d1e7f63ed4b218e8f7644bc49cd11.last_step, ( SELECT graphs.steps
                   FROM tg_store.graphs
                  WHERE (graphs.storage = '046d1e7f63ed4b218e8f7644bc49cd11'::text)))) AS generate_series,
            contacts_046d1e7f63ed4b218e8f7644bc49cd11.src,
            contacts_046d1e7f63ed4b218e8f7644bc49cd11.dst
           FROM tg_store.contacts_046d1e7f63ed4b218e8f7644bc49cd11
          WHERE ((contacts_046d1e7f63ed4b218e8f7644bc49cd11.last_step - contacts_046d1e7f63ed4b218e8f7644bc49cd11.first_step) > 0)) presences
     JOIN tg_store.vertices_046d1e7f63ed4b218e8f7644bc49cd11 a ON ((a.number = presences.src)))
     JOIN tg_store.vertices_046d1e7f63ed4b218e8f7644bc49cd11 b ON ((b.number = presences.dst)))
  WHERE ((presences.src <> presences.dst) AND (presences.step <= ( SELECT graphs.steps
           FROM tg_store.graphs
          WHERE (graphs.storage = '046d1e7f63ed4b218e8f7644bc49cd11'::text))));
CREATE TABLE tg_store.parameters_046d1e7f63ed4b218e8f7644bc49cd11 (
    parameter text,
    value bigint,
    witness_src bigint,
    witness_dst bigint,
    witness_first_step bigint,
    witness_last_step bigint,
    method text,
    compositions bigint,
    tests bigint
);
CREATE VIEW tg.numbers_parameters AS
 SELECT parameters_046d1e7f63ed4b218e8f7644bc49cd11.parameter,
    parameters_046d1e7f63ed4b218e8f7644bc49cd11.value,
    parameters_046d1e7f63ed4b218e8f7644bc49cd11.witness_src,
    parameters_046d1e7f63ed4b218e8f7644bc49cd11.witness_dst,
    parameters_046d1e7f63ed4b218e8f7644bc49cd11.witness_first_step,
    parameters_046d1e7f63ed4b218e8f7644bc49cd11.witness_last_step,
    parameters_046d1e7f63ed4b218e8f7644bc49cd11.method,
    parameters_046d1e7f63ed4b218e8f7644bc49cd11.compositions,
    parameters_046d1e7f63ed4b218e8f7644bc49cd11.tests
   FROM tg_store.parameters_046d1e7f63ed4b218e8f7644bc49cd11;
CREATE TABLE tg_store.pcc_046d1e7f63ed4b218e8f7644bc49cd11 (
    pcc bigint,
    size bigint,
    length bigint,
    first_step bigint,
    last_step bigint,
    dominant boolean
);
CREATE VIEW tg.numbers_pcc AS
 SELECT pcc_046d1e7f63ed4b218e8f7644bc49cd11.pcc,
    pcc_046d1e7f63ed4b218e8f7644bc49cd11.size,
    pcc_046d1e7f63ed4b218e8f7644bc49cd11.length,
    pcc_046d1e7f63ed4b218e8f7644bc49cd11.first_step,
    pcc_046d1e7f63ed4b218e8f7644bc49cd11.last_step,
    (1 + ((pcc_046d1e7f63ed4b218e8f7644bc49cd11.first_step - 1) * 1)) AS first_time,
    (1 + ((pcc_046d1e7f63ed4b218e8f7644bc49cd11.last_step - 1) * 1)) AS last_time,
    pcc_046d1e7f63ed4b218e8f7644bc49cd11.dominant,
    (pcc_046d1e7f63ed4b218e8f7644bc49cd11.length * 1) AS duration
   FROM tg_store.pcc_046d1e7f63ed4b218e8f7644bc49cd11;
CREATE TABLE tg_store.pcc_members_046d1e7f63ed4b218e8f7644bc49cd11 (
    pcc bigint,
    vertex bigint
);
CREATE VIEW tg.numbers_pcc_members AS
 SELECT pcc_members_046d1e7f63ed4b218e8f7644bc49cd11.pcc,
    pcc_members_046d1e7f63ed4b218e8f7644bc49cd11.vertex
   FROM tg_store.pcc_members_046d1e7f63ed4b218e8f7644bc49cd11;
CREATE TABLE tg_store.profile_046d1e7f63ed4b218e8f7644bc49cd11 (
    parameter text,
    first_step bigint,
    last_step bigint,
    value bigint,
    slope bigint
);
CREATE VIEW tg.numbers_profile AS
 SELECT runs.parameter,
    runs.step,
    (1 + ((runs.step - 1) * 1)) AS "time",
    (runs.value + (runs.slope * (runs.step - runs.first_step))) AS value
   FROM ( SELECT profile_046d1e7f63ed4b218e8f7644bc49cd11.parameter,
            profile_046d1e7f63ed4b218e8f7644bc49cd11.first_step,
            profile_046d1e7f63ed4b218e8f7644bc49cd11.last_step,
            profile_046d1e7f63ed4b218e8f7644bc49cd11.value,
            profile_046d1e7f63ed4b218e8f7644bc49cd11.slope,
            generate_series(profile_046d1e7f63ed4b218e8f7644bc49cd11.first_step, profile_046d1e7f63ed4b218e8f7644bc49cd11.last_step) AS step
           FROM tg_store.profile_046d1e7f63ed4b218e8f7644bc49cd11) runs;
CREATE TABLE tg_store.reach_046d1e7f63ed4b218e8f7644bc49cd11 (
    vertex bigint,
    reaches bigint,
    reached_by bigint
);
CREATE VIEW tg.numbers_reach AS
 SELECT reach_046d1e7f63ed4b218e8f7644bc49cd11.vertex,
    reach_046d1e7f63ed4b218e8f7644bc49cd11.reaches,
    reach_046d1e7f63ed4b218e8f7644bc49cd11.reached_by
   FROM tg_store.reach_046d1e7f63ed4b218e8f7644bc49cd11;
CREATE VIEW tg.numbers_steps AS
 SELECT steps.step,
    (1 + ((steps.step - 1) * 1)) AS "time"
   FROM ( SELECT generate_series((1)::bigint, ( SELECT graphs.steps
                   FROM tg_store.graphs
                  WHERE (graphs.storage = '046d1e7f63ed4b218e8f7644bc49cd11'::text))) AS step) steps;
CREATE VIEW tg.numbers_vertices AS
 SELECT vertices_046d1e7f63ed4b218e8f7644bc49cd11.vertex
   FROM tg_store.vertices_046d1e7f63ed4b218e8f7644bc49cd11;
CREATE TABLE tg_store.state_046d1e7f63ed4b218e8f7644bc49cd11 (
    result text,
    piece bigint,
    data bytea
);
CREATE TABLE tg_store.state_484436246c67464c974d0b032cfbd07b (
    result text,
    piece bigint,
    data bytea
);
CREATE TABLE tg_store.state_a915ca23d04548cc95330a6417ea0c5a (
    result text,
    piece bigint,
    data bytea
);
CREATE TABLE tg_store.state_cceec9fbdbe04de59ad25382e44d1ada (
    result text,
    piece bigint,
    data bytea
);
INSERT INTO tg_store.closure_046d1e7f63ed4b218e8f7644bc49cd11 VALUES
	(0, 10, 1, 6),
	(0, 20, 1, 5),
	(0, 30, 2, 5),
	(0, 40, 7, 8),
	(10, 0, 1, 7),
	(10, 20, 1, 5),
	(10, 30, 2, 5),
	(10, 40, 7, 7),
	(20, 0, 1, 5),
	(20, 10, 1, 5),
	(20, 30, 2, 7),
	(20, 40, 7, 5),
	(30, 0, 3, 5),
	(30, 10, 4, 5),
	(30, 20, 2, 7),
	(30, 40, 7, 5),
	(40, 0, 8, 8),
	(40, 10, 7, 7);
INSERT INTO tg_store.closure_484436246c67464c974d0b032cfbd07b VALUES
	('00000000-0000-0000-0000-000000000001', '00000000-0000-0000-0000-000000000002', 1, 8),
	('00000000-0000-0000-0000-000000000001', '00000000-0000-0000-0000-000000000003', 1, 6),
	('00000000-0000-0000-0000-000000000001', '00000000-0000-0000-0000-000000000004', 2, 6),
	('00000000-0000-0000-0000-000000000001', '00000000-0000-0000-0000-000000000005', 7, 8),
	('00000000-0000-0000-0000-000000000002', '00000000-0000-0000-0000-000000000001', 1, 8),
	('00000000-0000-0000-0000-000000000002', '00000000-0000-0000-0000-000000000003', 1, 6),
	('00000000-0000-0000-0000-000000000002', '00000000-0000-0000-0000-000000000004', 2, 6),
	('00000000-0000-0000-0000-000000000002', '00000000-0000-0000-0000-000000000005', 7, 8),
	('00000000-0000-0000-0000-000000000003', '00000000-0000-0000-0000-000000000001', 1, 6),
	('00000000-0000-0000-0000-000000000003', '00000000-0000-0000-0000-000000000002', 1, 6),
	('00000000-0000-0000-0000-000000000003', '00000000-0000-0000-0000-000000000004', 2, 8),
	('00000000-0000-0000-0000-000000000003', '00000000-0000-0000-0000-000000000005', 7, 6),
	('00000000-0000-0000-0000-000000000004', '00000000-0000-0000-0000-000000000001', 2, 6),
	('00000000-0000-0000-0000-000000000004', '00000000-0000-0000-0000-000000000002', 2, 6),
	('00000000-0000-0000-0000-000000000004', '00000000-0000-0000-0000-000000000003', 2, 8),
	('00000000-0000-0000-0000-000000000004', '00000000-0000-0000-0000-000000000005', 7, 6),
	('00000000-0000-0000-0000-000000000005', '00000000-0000-0000-0000-000000000001', 7, 8),
	('00000000-0000-0000-0000-000000000005', '00000000-0000-0000-0000-000000000002', 7, 8);
INSERT INTO tg_store.closure_cceec9fbdbe04de59ad25382e44d1ada VALUES
	('a', 'c', 5, 2),
	('a', 'd', 1, 6),
	('a', 'é', 4, 2),
	('c', 'a', 3, 3),
	('c', 'd', 6, 3),
	('d', 'a', 3, 4),
	('d', 'c', 2, 5),
	('d', 'é', 1, 4),
	('é', 'a', 3, 5),
	('é', 'c', 2, 2),
	('é', 'd', 6, 5);
INSERT INTO tg_store.contacts_046d1e7f63ed4b218e8f7644bc49cd11 VALUES
	(0, 1, 1, 1, 1, NULL),
	(1, 2, 1, 1, 1, NULL),
	(2, 3, 2, 2, 2, NULL),
	(0, 1, 2, 2, 2, NULL),
	(3, 0, 3, 3, 3, NULL),
	(1, 2, 4, 4, 4, NULL),
	(2, 0, 5, 5, 5, NULL),
	(1, 3, 5, 5, 5, NULL),
	(0, 1, 6, 6, 6, NULL),
	(2, 3, 7, 7, 7, NULL),
	(4, 1, 7, 7, 7, NULL),
	(0, 4, 8, 8, 8, NULL);
INSERT INTO tg_store.contacts_484436246c67464c974d0b032cfbd07b VALUES
	(0, 1, 1, 2, 19778, NULL),
	(1, 2, 1, 2, 19778, NULL),
	(2, 3, 2, 3, 19779, NULL),
	(0, 1, 2, 3, 19779, NULL),
	(3, 0, 3, 4, 19780, NULL),
	(1, 2, 4, 5, 19781, NULL),
	(2, 0, 5, 6, 19782, NULL),
	(1, 3, 5, 6, 19782, NULL),
	(0, 1, 6, 7, 19783, NULL),
	(2, 3, 7, 8, 19784, NULL),
	(4, 1, 7, 8, 19784, NULL),
	(0, 4, 8, 9, 19785, NULL);
INSERT INTO tg_store.contacts_a915ca23d04548cc95330a6417ea0c5a VALUES
	(0, 1, 1, 1, 0, NULL),
	(1, 2, 1, 1, 0, NULL),
	(2, 3, 2, 2, 25, NULL),
	(0, 1, 2, 2, 25, NULL),
	(3, 0, 3, 3, 50, NULL),
	(1, 2, 4, 4, 75, NULL),
	(2, 0, 5, 5, 100, NULL),
	(1, 3, 5, 5, 100, NULL),
	(0, 1, 6, 6, 125, NULL),
	(2, 3, 7, 7, 150, NULL),
	(4, 1, 7, 7, 150, NULL),
	(0, 4, 8, 8, 175, NULL);
INSERT INTO tg_store.contacts_cceec9fbdbe04de59ad25382e44d1ada VALUES
	(0, 2, 1, 1, 1711843200000000, NULL),
	(2, 3, 1, 1, 1711843200000000, NULL),
	(3, 1, 2, 2, 1711846800000000, NULL),
	(0, 2, 2, 2, 1711846800000000, NULL),
	(1, 0, 3, 3, 1711850400000000, NULL),
	(2, 3, 4, 4, 1711854000000000, NULL),
	(3, 0, 5, 5, 1711857600000000, NULL),
	(2, 1, 5, 5, 1711857600000000, NULL),
	(0, 2, 6, 6, 1711861200000000, NULL),
	(3, 1, 7, 7, 1711864800000000, NULL),
	(4, 2, 7, 7, 1711864800000000, NULL),
	(0, 4, 8, 8, 1711868400000000, NULL);
INSERT INTO tg_store.graphs VALUES
	('numbers', false, false, 5, 8, 12, false, '1', '1', 1, 0, 1, '046d1e7f63ed4b218e8f7644bc49cd11', '{"format": 1, "name": "numbers", "directed": false, "strict": false, "timeline": {"type": "int64", "origin": 1, "width": 1, "decimals": 0, "unit": null}, "vertex_type": "int64", "vertices": 5, "steps": 8, "contacts": 12, "duration": 1, "fixed_origin": false, "fixed_steps": false, "fixed_vertices": false, "bad_rows": 0, "source": {"address": null, "reading": {}, "timing": {}, "learned": {"width": 3, "names": ["src", "dst", "time"], "columns": {"src": 0, "dst": 1, "time": 2}, "time_format": null, "decimal": null}, "snapshots": false}, "nodes": null, "results": {"interval_connectivity": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "footprint_bound": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "temporal_diameter": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "round_trip_diameter": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "connected_at": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "closure": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "reach": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "pcc": {"steps": 8, "vertices": 5, "options": {"kmin": 2, "lmin": 1, "all_pccs": false}, "changed_from": null}, "predecessors": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}}, "edition": "17742a0c93044262b073cb174210123e", "revision": "833b2a1bb7b04e779e5f43451b53ef6c"}'),
	('It''s Stale', true, true, 5, 8, 12, true, '2024-03-31 00:00:00Z', '1h', 1, 0, 1, 'cceec9fbdbe04de59ad25382e44d1ada', '{"format": 1, "name": "It''s Stale", "directed": true, "strict": true, "timeline": {"type": "timestamptz", "origin": 1711843200000000, "width": 3600000000, "decimals": 0, "unit": null}, "vertex_type": "string", "vertices": 5, "steps": 8, "contacts": 12, "duration": 1, "fixed_origin": false, "fixed_steps": false, "fixed_vertices": false, "bad_rows": 0, "source": {"address": null, "reading": {}, "timing": {"step": "1h"}, "learned": {"width": 3, "names": ["src", "dst", "time"], "columns": {"src": 0, "dst": 1, "time": 2}, "time_format": null, "decimal": null}, "snapshots": false}, "nodes": null, "results": {"interval_connectivity": {"steps": 6, "vertices": 4, "options": {}, "changed_from": 7}, "footprint_bound": {"steps": 6, "vertices": 4, "options": {}, "changed_from": 7}, "temporal_diameter": {"steps": 6, "vertices": 4, "options": {}, "changed_from": 7}, "round_trip_diameter": {"steps": 6, "vertices": 4, "options": {}, "changed_from": 7}, "connected_at": {"steps": 6, "vertices": 4, "options": {}, "changed_from": 7}, "closure": {"steps": 6, "vertices": 4, "options": {}, "changed_from": 7}, "reach": {"steps": 6, "vertices": 4, "options": {}, "changed_from": 7}, "pcc": {"steps": 6, "vertices": 4, "options": {"kmin": 2, "lmin": 1, "all_pccs": false}, "changed_from": 7}, "predecessors": {"steps": 6, "vertices": 4, "options": {}, "changed_from": 7}}, "edition": "57aff9cd6aec42b1975ca79010ee089b", "revision": "d8aa828f794f4a54bf5d72363225770b"}'),
	('days', false, false, 5, 8, 12, false, '2024-02-25', '1d', 2, 0, 1, '484436246c67464c974d0b032cfbd07b', '{"format": 1, "name": "days", "directed": false, "strict": false, "timeline": {"type": "date", "origin": 19778, "width": 1, "decimals": 0, "unit": null}, "vertex_type": "uuid", "vertices": 5, "steps": 8, "contacts": 12, "duration": 2, "fixed_origin": false, "fixed_steps": false, "fixed_vertices": false, "bad_rows": 0, "source": {"address": null, "reading": {}, "timing": {}, "learned": {"width": 3, "names": ["src", "dst", "time"], "columns": {"src": 0, "dst": 1, "time": 2}, "time_format": null, "decimal": null}, "snapshots": false}, "nodes": null, "results": {"interval_connectivity": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "footprint_bound": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "temporal_diameter": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "round_trip_diameter": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "connected_at": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "closure": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "reach": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}, "pcc": {"steps": 8, "vertices": 5, "options": {"kmin": 2, "lmin": 1, "all_pccs": false}, "changed_from": null}, "predecessors": {"steps": 8, "vertices": 5, "options": {}, "changed_from": null}}, "edition": "4e04a8d1c61b4a8ea5d45aad79703e9e", "revision": "8d4fab81a96c4f9d94082724755c180c"}'),
	('bare', false, false, 5, 8, 12, false, '0', '0.25', 1, 0, 1, 'a915ca23d04548cc95330a6417ea0c5a', '{"format": 1, "name": "bare", "directed": false, "strict": false, "timeline": {"type": "double", "origin": 0, "width": 25, "decimals": 2, "unit": null}, "vertex_type": "int64", "vertices": 5, "steps": 8, "contacts": 12, "duration": 1, "fixed_origin": false, "fixed_steps": false, "fixed_vertices": false, "bad_rows": 0, "source": {"address": null, "reading": {}, "timing": {"step": "0.25"}, "learned": {"width": 3, "names": ["src", "dst", "time"], "columns": {"src": 0, "dst": 1, "time": 2}, "time_format": null, "decimal": null}, "snapshots": false}, "nodes": null, "results": {}, "edition": "481e7d3458c248bcbc3083b8e623c880", "revision": "2650f88784cb4702be8f02bc12aa6556"}');
INSERT INTO tg_store.parameters_046d1e7f63ed4b218e8f7644bc49cd11 VALUES
	('interval_connectivity', 0, 0, 30, 1, 1, 'sweep', 0, 0),
	('footprint_bound', 8, 0, 40, 1, 7, 'sweep', 0, 0),
	('temporal_diameter', NULL, 40, 20, 1, 8, 'sweep', 0, 0),
	('round_trip_diameter', NULL, 40, 20, 1, 8, 'sweep', 0, 0),
	('connected_at', NULL, 40, 20, 1, 8, 'sweep', 0, 0);
INSERT INTO tg_store.parameters_484436246c67464c974d0b032cfbd07b VALUES
	('interval_connectivity', 0, '00000000-0000-0000-0000-000000000001', '00000000-0000-0000-0000-000000000004', 1, 1, 'sweep', 0, 0),
	('footprint_bound', 8, '00000000-0000-0000-0000-000000000001', '00000000-0000-0000-0000-000000000005', 1, 7, 'sweep', 0, 0),
	('temporal_diameter', NULL, '00000000-0000-0000-0000-000000000005', '00000000-0000-0000-0000-000000000003', 1, 8, 'sweep', 0, 0),
	('round_trip_diameter', NULL, '00000000-0000-0000-0000-000000000005', '00000000-0000-0000-0000-000000000003', 1, 8, 'sweep', 0, 0),
	('connected_at', NULL, '00000000-0000-0000-0000-000000000005', '00000000-0000-0000-0000-000000000003', 1, 8, 'sweep', 0, 0);
INSERT INTO tg_store.parameters_cceec9fbdbe04de59ad25382e44d1ada VALUES
	('interval_connectivity', 0, 'a', 'c', 1, 1, 'sweep', 0, 0),
	('footprint_bound', 5, 'd', 'c', 1, 4, 'sweep', 0, 0),
	('temporal_diameter', NULL, 'c', 'é', 1, 6, 'sweep', 0, 0),
	('round_trip_diameter', NULL, 'c', 'é', 1, 6, 'sweep', 0, 0),
	('connected_at', NULL, 'c', 'é', 1, 6, 'sweep', 0, 0);
INSERT INTO tg_store.pcc_046d1e7f63ed4b218e8f7644bc49cd11 VALUES
	(1, 3, 1, 1, 1, true),
	(2, 2, 2, 1, 2, true);
INSERT INTO tg_store.pcc_484436246c67464c974d0b032cfbd07b VALUES
	(1, 4, 2, 2, 3, true),
	(2, 3, 3, 1, 3, true),
	(3, 2, 6, 1, 6, true);
INSERT INTO tg_store.pcc_members_046d1e7f63ed4b218e8f7644bc49cd11 VALUES
	(1, 0),
	(1, 10),
	(1, 20),
	(2, 0),
	(2, 10);
INSERT INTO tg_store.pcc_members_484436246c67464c974d0b032cfbd07b VALUES
	(1, '00000000-0000-0000-0000-000000000001'),
	(1, '00000000-0000-0000-0000-000000000002'),
	(1, '00000000-0000-0000-0000-000000000003'),
	(1, '00000000-0000-0000-0000-000000000004'),
	(2, '00000000-0000-0000-0000-000000000001'),
	(2, '00000000-0000-0000-0000-000000000002'),
	(2, '00000000-0000-0000-0000-000000000003'),
	(3, '00000000-0000-0000-0000-000000000002'),
	(3, '00000000-0000-0000-0000-000000000003');
INSERT INTO tg_store.profile_046d1e7f63ed4b218e8f7644bc49cd11 VALUES
	('interval_connectivity', 1, 8, 0, 0),
	('footprint_bound', 1, 7, NULL, 0),
	('footprint_bound', 8, 8, 6, 1),
	('temporal_diameter', 1, 8, NULL, 0),
	('round_trip_diameter', 1, 8, NULL, 0);
INSERT INTO tg_store.profile_484436246c67464c974d0b032cfbd07b VALUES
	('interval_connectivity', 1, 8, 0, 0),
	('footprint_bound', 1, 7, NULL, 0),
	('footprint_bound', 8, 8, 5, 1),
	('temporal_diameter', 1, 8, NULL, 0),
	('round_trip_diameter', 1, 8, NULL, 0);
INSERT INTO tg_store.profile_cceec9fbdbe04de59ad25382e44d1ada VALUES
	('interval_connectivity', 1, 6, 0, 0),
	('footprint_bound', 1, 4, NULL, 0),
	('footprint_bound', 5, 6, 4, 1),
	('temporal_diameter', 1, 6, NULL, 0),
	('round_trip_diameter', 1, 6, NULL, 0);
INSERT INTO tg_store.reach_046d1e7f63ed4b218e8f7644bc49cd11 VALUES
	(0, 4, 4),
	(10, 4, 4),
	(20, 4, 3),
	(30, 4, 3),
	(40, 2, 4);
INSERT INTO tg_store.reach_484436246c67464c974d0b032cfbd07b VALUES
	('00000000-0000-0000-0000-000000000001', 4, 4),
	('00000000-0000-0000-0000-000000000002', 4, 4),
	('00000000-0000-0000-0000-000000000003', 4, 3),
	('00000000-0000-0000-0000-000000000004', 4, 3),
	('00000000-0000-0000-0000-000000000005', 2, 4);
INSERT INTO tg_store.reach_cceec9fbdbe04de59ad25382e44d1ada VALUES
	('a', 3, 3),
	('c', 2, 3),
	('d', 3, 3),
	('é', 3, 2);
INSERT INTO tg_store.state_046d1e7f63ed4b218e8f7644bc49cd11 VALUES
	('interval_connectivity', 0, '\x504b03042d00000000000000210034a14e86ffffffffffffffff070014007372632e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0200000004000000504b03042d00000000000000210098513a7dffffffffffffffff070014006473742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0300000001000000504b03042d0000000000000021008c9b6df2ffffffffffffffff0900140066697273742e6e70790100100090000000000000009000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a07000000000000000700000000000000504b03042d0000000000000021008c9b6df2ffffffffffffffff080014006c6173742e6e70790100100090000000000000009000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a07000000000000000700000000000000504b01022d032d00000000000000210034a14e8688000000880000000700000000000000000000008001000000007372632e6e7079504b01022d032d00000000000000210098513a7d88000000880000000700000000000000000000008001c10000006473742e6e7079504b01022d032d0000000000000021008c9b6df2900000009000000009000000000000000000000080018201000066697273742e6e7079504b01022d032d0000000000000021008c9b6df2900000009000000008000000000000000000000080014d0200006c6173742e6e7079504b05060000000004000400d7000000170300000000'),
	('footprint_bound', 0, '\x504b03042d00000000000000210087aa661fffffffffffffffff070014007372632e6e7079010010009c000000000000009c00000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028372c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a00000000010000000200000000000000000000000100000001000000504b03042d000000000000002100d618a293ffffffffffffffff070014006473742e6e7079010010009c000000000000009c00000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028372c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a01000000020000000300000003000000020000000300000004000000504b03042d000000000000002100f5b428afffffffffffffffff0900140066697273742e6e707901001000b800000000000000b800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028372c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0100000000000000010000000000000001000000000000000100000000000000010000000000000001000000000000000100000000000000504b03042d00000000000000210026275122ffffffffffffffff080014006c6173742e6e707901001000b800000000000000b800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028372c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0600000000000000040000000000000007000000000000000300000000000000050000000000000005000000000000000700000000000000504b01022d032d00000000000000210087aa661f9c0000009c0000000700000000000000000000008001000000007372632e6e7079504b01022d032d000000000000002100d618a2939c0000009c0000000700000000000000000000008001d50000006473742e6e7079504b01022d032d000000000000002100f5b428afb8000000b80000000900000000000000000000008001aa01000066697273742e6e7079504b01022d032d00000000000000210026275122b8000000b800000008000000000000000000000080019d0200006c6173742e6e7079504b05060000000004000400d70000008f0300000000'),
	('closure', 0, '\x504b03042d000000000000002100b0b7b590ffffffffffffffff0b0014006172726976616c2e6e70790100100048010000000000004801000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028352c2035292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000010000000000000001000000000000000200000000000000070000000000000001000000000000000000000000000000010000000000000002000000000000000700000000000000010000000000000001000000000000000000000000000000020000000000000007000000000000000300000000000000040000000000000002000000000000000000000000000000070000000000000000000000000000000700000000000000000000000000000000000000000000000000000000000000504b03042d000000000000002100f5478cdcffffffffffffffff0d0014006465706172747572652e6e70790100100048010000000000004801000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028352c2035292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000060000000000000005000000000000000500000000000000060000000000000006000000000000000000000000000000050000000000000005000000000000000700000000000000050000000000000005000000000000000000000000000000070000000000000005000000000000000500000000000000050000000000000007000000000000000000000000000000050000000000000000000000000000000700000000000000000000000000000000000000000000000000000000000000504b01022d032d000000000000002100b0b7b59048010000480100000b00000000000000000000008001000000006172726976616c2e6e7079504b01022d032d000000000000002100f5478cdc48010000480100000d00000000000000000000008001850100006465706172747572652e6e7079504b05060000000002000200740000000c0300000000'),
	('pcc', 0, '\x504b03042d0000000000000021006fd9bc6effffffffffffffff0e00140066726f6e745f73697a652e6e70790100100090000000000000009000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a03000000000000000200000000000000504b03042d000000000000002100effb9367ffffffffffffffff0f00140066726f6e745f66697273742e6e70790100100090000000000000009000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a01000000000000000100000000000000504b03042d0000000000000021000cfc1ce9ffffffffffffffff0e00140066726f6e745f6c6173742e6e70790100100090000000000000009000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a01000000000000000200000000000000504b03042d000000000000002100e06a5105ffffffffffffffff1200140066726f6e745f736d616c6c6573742e6e70790100100090000000000000009000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a00000000000000000000000000000000504b03042d000000000000002100036dde8bffffffffffffffff1000140066726f6e745f6f66667365742e6e70790100100090000000000000009000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a00000000000000000300000000000000504b03042d000000000000002100e40b34daffffffffffffffff1100140066726f6e745f6d656d626572732e6e70790100100094000000000000009400000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028352c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000001000000020000000000000001000000504b03042d000000000000002100c09567c8ffffffffffffffff0c001400616c6c5f73697a652e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0d001400616c6c5f66697273742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0c001400616c6c5f6c6173742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff10001400616c6c5f736d616c6c6573742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0e001400616c6c5f6f66667365742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d0000000000000021003b065547ffffffffffffffff0f001400616c6c5f6d656d626572732e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d00000000000000210058f0ddacffffffffffffffff090014006f726465722e6e70790100100090000000000000009000000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028342c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a02000000030000000100000004000000504b03042d000000000000002100f422b207ffffffffffffffff0900140073696e63652e6e707901001000a000000000000000a000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028342c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000040070000000000000000000000000000400700000000000000504b01022d032d0000000000000021006fd9bc6e90000000900000000e000000000000000000000080010000000066726f6e745f73697a652e6e7079504b01022d032d000000000000002100effb936790000000900000000f00000000000000000000008001d000000066726f6e745f66697273742e6e7079504b01022d032d0000000000000021000cfc1ce990000000900000000e00000000000000000000008001a101000066726f6e745f6c6173742e6e7079504b01022d032d000000000000002100e06a5105900000009000000012000000000000000000000080017102000066726f6e745f736d616c6c6573742e6e7079504b01022d032d000000000000002100036dde8b900000009000000010000000000000000000000080014503000066726f6e745f6f66667365742e6e7079504b01022d032d000000000000002100e40b34da940000009400000011000000000000000000000080011704000066726f6e745f6d656d626572732e6e7079504b01022d032d000000000000002100c09567c880000000800000000c00000000000000000000008001ee040000616c6c5f73697a652e6e7079504b01022d032d000000000000002100c09567c880000000800000000d00000000000000000000008001ac050000616c6c5f66697273742e6e7079504b01022d032d000000000000002100c09567c880000000800000000c000000000000000000000080016b060000616c6c5f6c6173742e6e7079504b01022d032d000000000000002100c09567c88000000080000000100000000000000000000000800129070000616c6c5f736d616c6c6573742e6e7079504b01022d032d000000000000002100c09567c880000000800000000e00000000000000000000008001eb070000616c6c5f6f66667365742e6e7079504b01022d032d0000000000000021003b06554780000000800000000f00000000000000000000008001ab080000616c6c5f6d656d626572732e6e7079504b01022d032d00000000000000210058f0ddac900000009000000009000000000000000000000080016c0900006f726465722e6e7079504b01022d032d000000000000002100f422b207a0000000a00000000900000000000000000000008001370a000073696e63652e6e7079504b0506000000000e000e0046030000120b00000000'),
	('predecessors', 0, '\x504b03042d000000000000002100df3a6b5affffffffffffffff08001400626974732e6e70790100100085000000000000008500000000000000934e554d5059010076007b276465736372273a20277c7531272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028352c2031292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200aefffefefff504b03042d0000000000000021003ab13566ffffffffffffffff10001400636f6e6e65637465645f61742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028292c207d20202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b01022d032d000000000000002100df3a6b5a8500000085000000080000000000000000000000800100000000626974732e6e7079504b01022d032d0000000000000021003ab1356688000000880000001000000000000000000000008001bf000000636f6e6e65637465645f61742e6e7079504b0506000000000200020074000000890100000000');
INSERT INTO tg_store.state_484436246c67464c974d0b032cfbd07b VALUES
	('interval_connectivity', 0, '\x504b03042d0000000000000021003db45902ffffffffffffffff070014007372632e6e7079010010008c000000000000008c00000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028332c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a000000000200000004000000504b03042d000000000000002100fe088862ffffffffffffffff070014006473742e6e7079010010008c000000000000008c00000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028332c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a010000000300000001000000504b03042d00000000000000210027755e41ffffffffffffffff0900140066697273742e6e70790100100098000000000000009800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028332c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a060000000000000007000000000000000700000000000000504b03042d00000000000000210000107bc0ffffffffffffffff080014006c6173742e6e70790100100098000000000000009800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028332c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a070000000000000007000000000000000700000000000000504b01022d032d0000000000000021003db459028c0000008c0000000700000000000000000000008001000000007372632e6e7079504b01022d032d000000000000002100fe0888628c0000008c0000000700000000000000000000008001c50000006473742e6e7079504b01022d032d00000000000000210027755e41980000009800000009000000000000000000000080018a01000066697273742e6e7079504b01022d032d00000000000000210000107bc0980000009800000008000000000000000000000080015d0200006c6173742e6e7079504b05060000000004000400d70000002f0300000000'),
	('footprint_bound', 0, '\x504b03042d000000000000002100879782c0ffffffffffffffff070014007372632e6e7079010010009c000000000000009c00000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028372c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a00000000010000000000000000000000010000000200000001000000504b03042d00000000000000210028c56fa6ffffffffffffffff070014006473742e6e7079010010009c000000000000009c00000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028372c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a01000000020000000300000002000000030000000300000004000000504b03042d000000000000002100f5b428afffffffffffffffff0900140066697273742e6e707901001000b800000000000000b800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028372c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0100000000000000010000000000000001000000000000000100000000000000010000000000000001000000000000000100000000000000504b03042d0000000000000021006efb2777ffffffffffffffff080014006c6173742e6e707901001000b800000000000000b800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028372c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0700000000000000050000000000000004000000000000000600000000000000060000000000000007000000000000000700000000000000504b01022d032d000000000000002100879782c09c0000009c0000000700000000000000000000008001000000007372632e6e7079504b01022d032d00000000000000210028c56fa69c0000009c0000000700000000000000000000008001d50000006473742e6e7079504b01022d032d000000000000002100f5b428afb8000000b80000000900000000000000000000008001aa01000066697273742e6e7079504b01022d032d0000000000000021006efb2777b8000000b800000008000000000000000000000080019d0200006c6173742e6e7079504b05060000000004000400d70000008f0300000000'),
	('closure', 0, '\x504b03042d00000000000000210008397624ffffffffffffffff0b0014006172726976616c2e6e70790100100048010000000000004801000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028352c2035292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000010000000000000001000000000000000200000000000000070000000000000001000000000000000000000000000000010000000000000002000000000000000700000000000000010000000000000001000000000000000000000000000000020000000000000007000000000000000200000000000000020000000000000002000000000000000000000000000000070000000000000007000000000000000700000000000000000000000000000000000000000000000000000000000000504b03042d000000000000002100cadccfc5ffffffffffffffff0d0014006465706172747572652e6e70790100100048010000000000004801000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028352c2035292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000070000000000000006000000000000000600000000000000070000000000000007000000000000000000000000000000060000000000000006000000000000000700000000000000060000000000000006000000000000000000000000000000070000000000000006000000000000000600000000000000060000000000000007000000000000000000000000000000060000000000000007000000000000000700000000000000000000000000000000000000000000000000000000000000504b01022d032d0000000000000021000839762448010000480100000b00000000000000000000008001000000006172726976616c2e6e7079504b01022d032d000000000000002100cadccfc548010000480100000d00000000000000000000008001850100006465706172747572652e6e7079504b05060000000002000200740000000c0300000000'),
	('pcc', 0, '\x504b03042d000000000000002100cbfbb404ffffffffffffffff0e00140066726f6e745f73697a652e6e70790100100098000000000000009800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028332c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a040000000000000003000000000000000200000000000000504b03042d0000000000000021001b8ba6bdffffffffffffffff0f00140066726f6e745f66697273742e6e70790100100098000000000000009800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028332c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a020000000000000001000000000000000100000000000000504b03042d00000000000000210046c2e6b1ffffffffffffffff0e00140066726f6e745f6c6173742e6e70790100100098000000000000009800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028332c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a030000000000000003000000000000000600000000000000504b03042d00000000000000210085d6f5caffffffffffffffff1200140066726f6e745f736d616c6c6573742e6e70790100100098000000000000009800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028332c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a000000000000000000000000000000000100000000000000504b03042d0000000000000021008593abd8ffffffffffffffff1000140066726f6e745f6f66667365742e6e70790100100098000000000000009800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028332c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a000000000000000004000000000000000700000000000000504b03042d000000000000002100b1d23fdeffffffffffffffff1100140066726f6e745f6d656d626572732e6e707901001000a400000000000000a400000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028392c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a000000000100000002000000030000000000000001000000020000000100000002000000504b03042d000000000000002100c09567c8ffffffffffffffff0c001400616c6c5f73697a652e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0d001400616c6c5f66697273742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0c001400616c6c5f6c6173742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff10001400616c6c5f736d616c6c6573742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0e001400616c6c5f6f66667365742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d0000000000000021003b065547ffffffffffffffff0f001400616c6c5f6d656d626572732e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100090633a9ffffffffffffffff090014006f726465722e6e70790100100094000000000000009400000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028352c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000001000000040000000300000002000000504b03042d000000000000002100b8230adaffffffffffffffff0900140073696e63652e6e707901001000a800000000000000a800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028352c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a00000000000000400500000000000000070000000000000000000000000000400500000000000000504b01022d032d000000000000002100cbfbb40498000000980000000e000000000000000000000080010000000066726f6e745f73697a652e6e7079504b01022d032d0000000000000021001b8ba6bd98000000980000000f00000000000000000000008001d800000066726f6e745f66697273742e6e7079504b01022d032d00000000000000210046c2e6b198000000980000000e00000000000000000000008001b101000066726f6e745f6c6173742e6e7079504b01022d032d00000000000000210085d6f5ca980000009800000012000000000000000000000080018902000066726f6e745f736d616c6c6573742e6e7079504b01022d032d0000000000000021008593abd8980000009800000010000000000000000000000080016503000066726f6e745f6f66667365742e6e7079504b01022d032d000000000000002100b1d23fdea4000000a400000011000000000000000000000080013f04000066726f6e745f6d656d626572732e6e7079504b01022d032d000000000000002100c09567c880000000800000000c0000000000000000000000800126050000616c6c5f73697a652e6e7079504b01022d032d000000000000002100c09567c880000000800000000d00000000000000000000008001e4050000616c6c5f66697273742e6e7079504b01022d032d000000000000002100c09567c880000000800000000c00000000000000000000008001a3060000616c6c5f6c6173742e6e7079504b01022d032d000000000000002100c09567c88000000080000000100000000000000000000000800161070000616c6c5f736d616c6c6573742e6e7079504b01022d032d000000000000002100c09567c880000000800000000e0000000000000000000000800123080000616c6c5f6f66667365742e6e7079504b01022d032d0000000000000021003b06554780000000800000000f00000000000000000000008001e3080000616c6c5f6d656d626572732e6e7079504b01022d032d000000000000002100090633a994000000940000000900000000000000000000008001a40900006f726465722e6e7079504b01022d032d000000000000002100b8230adaa8000000a80000000900000000000000000000008001730a000073696e63652e6e7079504b0506000000000e000e0046030000560b00000000'),
	('predecessors', 0, '\x504b03042d0000000000000021005dad8b3affffffffffffffff08001400626974732e6e70790100100085000000000000008500000000000000934e554d5059010076007b276465736372273a20277c7531272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028352c2031292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200affffefefff504b03042d0000000000000021003ab13566ffffffffffffffff10001400636f6e6e65637465645f61742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028292c207d20202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b01022d032d0000000000000021005dad8b3a8500000085000000080000000000000000000000800100000000626974732e6e7079504b01022d032d0000000000000021003ab1356688000000880000001000000000000000000000008001bf000000636f6e6e65637465645f61742e6e7079504b0506000000000200020074000000890100000000');
INSERT INTO tg_store.state_cceec9fbdbe04de59ad25382e44d1ada VALUES
	('interval_connectivity', 0, '\x504b03042d00000000000000210076fe8f6fffffffffffffffff070014007372632e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0300000002000000504b03042d0000000000000021007b56b5f3ffffffffffffffff070014006473742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000001000000504b03042d00000000000000210092b9e837ffffffffffffffff0900140066697273742e6e70790100100090000000000000009000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a05000000000000000500000000000000504b03042d00000000000000210092b9e837ffffffffffffffff080014006c6173742e6e70790100100090000000000000009000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a05000000000000000500000000000000504b01022d032d00000000000000210076fe8f6f88000000880000000700000000000000000000008001000000007372632e6e7079504b01022d032d0000000000000021007b56b5f388000000880000000700000000000000000000008001c10000006473742e6e7079504b01022d032d00000000000000210092b9e837900000009000000009000000000000000000000080018201000066697273742e6e7079504b01022d032d00000000000000210092b9e837900000009000000008000000000000000000000080014d0200006c6173742e6e7079504b05060000000004000400d7000000170300000000'),
	('footprint_bound', 0, '\x504b03042d00000000000000210020698d29ffffffffffffffff070014007372632e6e70790100100098000000000000009800000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028362c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a010000000200000002000000030000000300000000000000504b03042d0000000000000021005acddb36ffffffffffffffff070014006473742e6e70790100100098000000000000009800000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028362c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a000000000100000003000000000000000100000002000000504b03042d000000000000002100f055b0e9ffffffffffffffff0900140066697273742e6e707901001000b000000000000000b000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028362c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a010000000000000001000000000000000100000000000000010000000000000001000000000000000100000000000000504b03042d00000000000000210059fd430cffffffffffffffff080014006c6173742e6e707901001000b000000000000000b000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028362c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a030000000000000005000000000000000400000000000000050000000000000002000000000000000200000000000000504b01022d032d00000000000000210020698d2998000000980000000700000000000000000000008001000000007372632e6e7079504b01022d032d0000000000000021005acddb3698000000980000000700000000000000000000008001d10000006473742e6e7079504b01022d032d000000000000002100f055b0e9b0000000b00000000900000000000000000000008001a201000066697273742e6e7079504b01022d032d00000000000000210059fd430cb0000000b000000008000000000000000000000080018d0200006c6173742e6e7079504b05060000000004000400d7000000770300000000'),
	('closure', 0, '\x504b03042d0000000000000021003e51f56fffffffffffffffff0b0014006172726976616c2e6e70790100100000010000000000000001000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028342c2034292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000050000000000000001000000000000000400000000000000030000000000000000000000000000000000000000000000000000000000000003000000000000000200000000000000000000000000000001000000000000000300000000000000020000000000000000000000000000000000000000000000504b03042d0000000000000021003f76b92affffffffffffffff0d0014006465706172747572652e6e70790100100000010000000000000001000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028342c2034292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000020000000000000002000000000000000200000000000000030000000000000000000000000000000000000000000000000000000000000004000000000000000500000000000000000000000000000004000000000000000500000000000000020000000000000000000000000000000000000000000000504b01022d032d0000000000000021003e51f56f00010000000100000b00000000000000000000008001000000006172726976616c2e6e7079504b01022d032d0000000000000021003f76b92a00010000000100000d000000000000000000000080013d0100006465706172747572652e6e7079504b05060000000002000200740000007c0200000000'),
	('pcc', 0, '\x504b03042d000000000000002100c09567c8ffffffffffffffff0e00140066726f6e745f73697a652e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0f00140066726f6e745f66697273742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0e00140066726f6e745f6c6173742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff1200140066726f6e745f736d616c6c6573742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff1000140066726f6e745f6f66667365742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d0000000000000021003b065547ffffffffffffffff1100140066726f6e745f6d656d626572732e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0c001400616c6c5f73697a652e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0d001400616c6c5f66697273742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0c001400616c6c5f6c6173742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff10001400616c6c5f736d616c6c6573742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0e001400616c6c5f6f66667365742e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d0000000000000021003b065547ffffffffffffffff0f001400616c6c5f6d656d626572732e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d0000000000000021003b065547ffffffffffffffff090014006f726465722e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6934272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b03042d000000000000002100c09567c8ffffffffffffffff0900140073696e63652e6e70790100100080000000000000008000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028302c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a504b01022d032d000000000000002100c09567c880000000800000000e000000000000000000000080010000000066726f6e745f73697a652e6e7079504b01022d032d000000000000002100c09567c880000000800000000f00000000000000000000008001c000000066726f6e745f66697273742e6e7079504b01022d032d000000000000002100c09567c880000000800000000e000000000000000000000080018101000066726f6e745f6c6173742e6e7079504b01022d032d000000000000002100c09567c8800000008000000012000000000000000000000080014102000066726f6e745f736d616c6c6573742e6e7079504b01022d032d000000000000002100c09567c8800000008000000010000000000000000000000080010503000066726f6e745f6f66667365742e6e7079504b01022d032d0000000000000021003b06554780000000800000001100000000000000000000008001c703000066726f6e745f6d656d626572732e6e7079504b01022d032d000000000000002100c09567c880000000800000000c000000000000000000000080018a040000616c6c5f73697a652e6e7079504b01022d032d000000000000002100c09567c880000000800000000d0000000000000000000000800148050000616c6c5f66697273742e6e7079504b01022d032d000000000000002100c09567c880000000800000000c0000000000000000000000800107060000616c6c5f6c6173742e6e7079504b01022d032d000000000000002100c09567c880000000800000001000000000000000000000008001c5060000616c6c5f736d616c6c6573742e6e7079504b01022d032d000000000000002100c09567c880000000800000000e0000000000000000000000800187070000616c6c5f6f66667365742e6e7079504b01022d032d0000000000000021003b06554780000000800000000f0000000000000000000000800147080000616c6c5f6d656d626572732e6e7079504b01022d032d0000000000000021003b06554780000000800000000900000000000000000000008001080900006f726465722e6e7079504b01022d032d000000000000002100c09567c880000000800000000900000000000000000000008001c309000073696e63652e6e7079504b0506000000000e000e00460300007e0a00000000'),
	('predecessors', 0, '\x504b03042d000000000000002100c3b63ba8ffffffffffffffff08001400626974732e6e70790100100084000000000000008400000000000000934e554d5059010076007b276465736372273a20277c7531272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028342c2031292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200afffff5fd504b03042d0000000000000021003ab13566ffffffffffffffff10001400636f6e6e65637465645f61742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028292c207d20202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b01022d032d000000000000002100c3b63ba88400000084000000080000000000000000000000800100000000626974732e6e7079504b01022d032d0000000000000021003ab1356688000000880000001000000000000000000000008001be000000636f6e6e65637465645f61742e6e7079504b0506000000000200020074000000880100000000');
INSERT INTO tg_store.vertices_046d1e7f63ed4b218e8f7644bc49cd11 VALUES
	(0, 0),
	(1, 10),
	(2, 20),
	(3, 30),
	(4, 40);
INSERT INTO tg_store.vertices_484436246c67464c974d0b032cfbd07b VALUES
	(0, '00000000-0000-0000-0000-000000000001'),
	(1, '00000000-0000-0000-0000-000000000002'),
	(2, '00000000-0000-0000-0000-000000000003'),
	(3, '00000000-0000-0000-0000-000000000004'),
	(4, '00000000-0000-0000-0000-000000000005');
INSERT INTO tg_store.vertices_a915ca23d04548cc95330a6417ea0c5a VALUES
	(0, 0),
	(1, 1),
	(2, 2),
	(3, 3),
	(4, 4);
INSERT INTO tg_store.vertices_cceec9fbdbe04de59ad25382e44d1ada VALUES
	(0, 'a'),
	(1, 'c'),
	(2, 'd'),
	(3, 'é'),
	(4, 'b');
ALTER TABLE ONLY tg_store.graphs
    ADD CONSTRAINT graphs_pkey PRIMARY KEY (graph);
ALTER TABLE ONLY tg_store.graphs
    ADD CONSTRAINT graphs_storage_key UNIQUE (storage);
CREATE INDEX _tg_closure_dst_046d1e7f63ed4b218e8f7644bc49cd11 ON tg_store.closure_046d1e7f63ed4b218e8f7644bc49cd11 USING btree (dst);
CREATE INDEX _tg_closure_dst_484436246c67464c974d0b032cfbd07b ON tg_store.closure_484436246c67464c974d0b032cfbd07b USING btree (dst);
CREATE INDEX _tg_closure_dst_cceec9fbdbe04de59ad25382e44d1ada ON tg_store.closure_cceec9fbdbe04de59ad25382e44d1ada USING btree (dst);
CREATE INDEX _tg_closure_src_046d1e7f63ed4b218e8f7644bc49cd11 ON tg_store.closure_046d1e7f63ed4b218e8f7644bc49cd11 USING btree (src, dst);
CREATE INDEX _tg_closure_src_484436246c67464c974d0b032cfbd07b ON tg_store.closure_484436246c67464c974d0b032cfbd07b USING btree (src, dst);
CREATE INDEX _tg_closure_src_cceec9fbdbe04de59ad25382e44d1ada ON tg_store.closure_cceec9fbdbe04de59ad25382e44d1ada USING btree (src, dst);
CREATE INDEX _tg_contacts_first_step_046d1e7f63ed4b218e8f7644bc49cd11 ON tg_store.contacts_046d1e7f63ed4b218e8f7644bc49cd11 USING btree (first_step);
CREATE INDEX _tg_contacts_first_step_484436246c67464c974d0b032cfbd07b ON tg_store.contacts_484436246c67464c974d0b032cfbd07b USING btree (first_step);
CREATE INDEX _tg_contacts_first_step_a915ca23d04548cc95330a6417ea0c5a ON tg_store.contacts_a915ca23d04548cc95330a6417ea0c5a USING btree (first_step);
CREATE INDEX _tg_contacts_first_step_cceec9fbdbe04de59ad25382e44d1ada ON tg_store.contacts_cceec9fbdbe04de59ad25382e44d1ada USING btree (first_step);
CREATE INDEX _tg_lasting_046d1e7f63ed4b218e8f7644bc49cd11 ON tg_store.contacts_046d1e7f63ed4b218e8f7644bc49cd11 USING btree (last_step) WHERE ((last_step - first_step) > 0);
CREATE INDEX _tg_lasting_484436246c67464c974d0b032cfbd07b ON tg_store.contacts_484436246c67464c974d0b032cfbd07b USING btree (last_step) WHERE ((last_step - first_step) > 0);
CREATE INDEX _tg_lasting_a915ca23d04548cc95330a6417ea0c5a ON tg_store.contacts_a915ca23d04548cc95330a6417ea0c5a USING btree (last_step) WHERE ((last_step - first_step) > 0);
CREATE INDEX _tg_lasting_cceec9fbdbe04de59ad25382e44d1ada ON tg_store.contacts_cceec9fbdbe04de59ad25382e44d1ada USING btree (last_step) WHERE ((last_step - first_step) > 0);
CREATE INDEX _tg_pcc_members_pcc_046d1e7f63ed4b218e8f7644bc49cd11 ON tg_store.pcc_members_046d1e7f63ed4b218e8f7644bc49cd11 USING btree (pcc);
CREATE INDEX _tg_pcc_members_pcc_484436246c67464c974d0b032cfbd07b ON tg_store.pcc_members_484436246c67464c974d0b032cfbd07b USING btree (pcc);
CREATE INDEX _tg_pcc_members_pcc_cceec9fbdbe04de59ad25382e44d1ada ON tg_store.pcc_members_cceec9fbdbe04de59ad25382e44d1ada USING btree (pcc);
CREATE INDEX _tg_vertices_number_046d1e7f63ed4b218e8f7644bc49cd11 ON tg_store.vertices_046d1e7f63ed4b218e8f7644bc49cd11 USING btree (number);
CREATE INDEX _tg_vertices_number_484436246c67464c974d0b032cfbd07b ON tg_store.vertices_484436246c67464c974d0b032cfbd07b USING btree (number);
CREATE INDEX _tg_vertices_number_a915ca23d04548cc95330a6417ea0c5a ON tg_store.vertices_a915ca23d04548cc95330a6417ea0c5a USING btree (number);
CREATE INDEX _tg_vertices_number_cceec9fbdbe04de59ad25382e44d1ada ON tg_store.vertices_cceec9fbdbe04de59ad25382e44d1ada USING btree (number);
CREATE STATISTICS tg_store.lengths_046d1e7f63ed4b218e8f7644bc49cd11 ON (last_step - first_step) FROM tg_store.contacts_046d1e7f63ed4b218e8f7644bc49cd11;
CREATE STATISTICS tg_store.lengths_484436246c67464c974d0b032cfbd07b ON (last_step - first_step) FROM tg_store.contacts_484436246c67464c974d0b032cfbd07b;
CREATE STATISTICS tg_store.lengths_a915ca23d04548cc95330a6417ea0c5a ON (last_step - first_step) FROM tg_store.contacts_a915ca23d04548cc95330a6417ea0c5a;
CREATE STATISTICS tg_store.lengths_cceec9fbdbe04de59ad25382e44d1ada ON (last_step - first_step) FROM tg_store.contacts_cceec9fbdbe04de59ad25382e44d1ada;
