"""A guess stands only where the rest of the file agrees. Otherwise `load` stops or warns, and names the flag.

Rows are separated by " / ".
"""

import pytest

from dbplugin.errors import InputError
from tests.ingest.conftest import rows

FORWARD = [("a", "b", 1), ("b", "c", 2)]
BACKWARD = [("a", "b", 2), ("b", "c", 1)]


def in_order(contacts):
    """With the steps numbered 1, 2, 3, so that only their order counts."""
    steps = sorted({contact[2] for contact in contacts})
    return [(src, dst, steps.index(step) + 1) for src, dst, step, *_ in contacts]


@pytest.mark.parametrize(
    ("text", "message", "options", "contacts"),
    [
        (
            "source,target,date,time / a,b,2024-05-01,1715 / b,c,2024-05-02,830",
            "--time date,time",
            {"time": "date,time"},
            FORWARD,
        ),
        (
            "src,dst,date,time / a,b,2024-05-01,17 / b,c,2024-05-02,8",
            "--time date,time",
            {"time": "date,time"},
            FORWARD,
        ),
        ("src,dst,day,time / a,b,1,17:15 / b,c,2,08:30", "--time day,time", {"time": "day,time"}, FORWARD),
        (
            "src,dst,date,time / a,b,45292,0.75 / b,c,45293,0.25",
            "--time date,time",
            {"time": "date,time", "time_unit": "excel"},
            FORWARD,
        ),
        (
            "src,dst,year,mt,day / a,b,2020,1,30 / b,c,2020,2,1",
            "--time year,mt,day",
            {"time": "year,mt,day"},
            FORWARD,
        ),
        (
            "src,dst,year,month / a,b,2020,12 / b,c,2021,1",
            "--time year,month",
            {"time": "year,month"},
            FORWARD,
        ),
        ("src,dst,year,day / a,b,2020,360 / b,c,2021,2", "--time year,day", {"time": "year,day"}, FORWARD),
        (
            "src,dst,month,day / a,b,January,30 / b,c,February,1",
            '"day" goes back where column "month"',
            {"time": "day"},
            BACKWARD,
        ),
        (
            "src,dst,time,sent / a,b,50,2024-05-01 10:00 / b,c,7,2024-05-01 11:00",
            "--time sent",
            {"time": "sent"},
            FORWARD,
        ),
        (
            "from,to,value,block_number / a,b,900000000,18000001 / b,c,250000000,18000050",
            '"block_number"; pass --time',
            {"time": "block_number"},
            FORWARD,
        ),
        (
            "from,to,satoshis,height / a,b,900000000,800001 / b,c,250000000,800050",
            '"height"; pass --time',
            {"time": "height"},
            FORWARD,
        ),
        (
            "from,to,lot_date,departure_date / a,b,18/12/2018,20190208 / b,c,19/12/2018,20190207",
            '"departure_date"; pass --time',
            {"time": "departure_date", "time_format": "%Y%m%d"},
            BACKWARD,
        ),
        (
            "source,sender,receiver,time / web,a,b,1 / app,b,c,2",
            '"sender"; pass --src',
            {"src": "sender"},
            FORWARD,
        ),
        ("i,j,v,t / a,b,0.5,1 / b,c,0.7,2", '"j"; pass --dst', {"dst": "j"}, FORWARD),
        (
            'Source,Target,Id,timeset / a,b,1,"<[1.0, 3.0]>" / b,c,2,"<[2.0, 5.0]>"',
            "as GEXF",
            {"time": "Id"},
            FORWARD,
        ),
    ],
)
def test_a_guess_that_the_file_contradicts_stops(quick, text, message, options, contacts):
    with pytest.raises(InputError, match=message):
        quick.load(rows(text))
    assert quick.record() is None
    assert in_order(quick.load(rows(text), **options)) == contacts


@pytest.mark.parametrize(
    ("text", "step", "message", "options", "later"),
    [
        ("from,to,date / a,b,45292 / b,c,45300", "1h", "--time-unit excel", {"time_unit": "excel"}, 193),
        ("src,dst,time_ms / a,b,1000 / b,c,5000", "1s", "--time-unit ms", {"time_unit": "ms"}, 5),
        ("src,dst,year / a,b,2001 / b,c,2008", "1y", "--time-format %Y", {"time_format": "%Y"}, 8),
        ("src,dst,day / a,b,1 / b,c,15", "1w", "numbers of days, as in --step 7", {"step": 7}, 3),
    ],
)
def test_numbers_that_count_something_else_are_not_seconds(quick, text, step, message, options, later):
    with pytest.raises(InputError, match=message):
        quick.load(rows(text), step=step)
    assert quick.load(rows(text), **{"step": step} | options) == [("a", "b", 1), ("b", "c", later)]


WARNED = {
    "time": [
        ("src,dst,date,time / a,b,2024-05-01,1015 / b,c,2024-05-02,1130", "--time date,time"),
        ("src,dst,date,hour / a,b,2024-05-01,17 / b,c,2024-05-01,8", "--time date,hour"),
        (
            "Year,Month,Day,DepTime,Origin,Dest / 2008,1,3,2003,a,b / 2008,2,1,754,b,c",
            "--time Year,Month,Day,DepTime",
        ),
        (
            "src,dst,date,sent_at / a,b,2020-01-01,2020-01-01 10:00 / b,c,2020-01-01,2020-01-01 09:00",
            "--time sent_at",
        ),
        ("src,dst,date,frame / a,b,2020-01-01,5 / b,c,2020-01-01,3", "--time frame"),
        (
            "src,dst,sent_on,batch_date / a,b,2018-12-18,20190208 / b,c,2018-12-19,20190207",
            "--time batch_date",
        ),
        ("FL_DATE,ORIGIN,DEST,CRS_DEP_TIME / 1/13/2018 12:00:00 AM,a,b,1512", "--time FL_DATE,CRS_DEP_TIME"),
        (
            "src,dst,year,month,day,time / a,b,2020,1,30,1715 / b,c,2020,2,1,1830",
            "--time year,month,day,time",
        ),
        ("src,dst,episode,t / a,b,1,300 / b,c,2,20", '"t" starts again where column "episode" changes'),
        ("src,dst,t,account_opened / a,b,50,2020-01-01 / b,c,7,2020-01-02", "--time t to take it alone"),
        ("src,dst,created,departure_code / a,b,2020-01-01,20190208", "--time departure_code"),
        ("src,dst,date,dep / a,b,2024-05-01,1715 / b,c,2024-05-02,830", "--time date,dep"),
        ("src,dst,year,month,day,h,m,s / a,b,2020,1,30,10,5,1", "--time year,month,day,h,m,s"),
        ("von;nach;Datum;Uhrzeit / a;b;13.05.2024;17.15", "--time Datum,Uhrzeit and a --time-format"),
        ("src,dst,date,hour_of_day / a,b,2024-05-01,17", "--time date,hour_of_day"),
        ("from,to,trade_usd,yr / a,b,900000000,2001 / b,c,250000000,2002", "its numbers are unusual"),
        ("from,to,date,movement_date / a,b,2018-12-18,2019-02-08", "--time movement_date"),
        (
            "origin,destination,firstseen,day / a,b,2019-01-01 10:00:00+00:00,2019-01-01 00:00:00+00:00"
            " / b,c,2019-01-01 08:00:00+00:00,2019-01-01 00:00:00+00:00",
            "--time firstseen",
        ),
        ("src,dst,sec,usec / a,b,1700000000,900 / b,c,1700000000,100", "fraction of a second"),
        ("src,dst,run,step / a,b,1,1 / b,c,1,2 / a,c,2,1", '"step" starts again where column "run" changes'),
        ("from,to,value / a,b,900000000 / b,c,250000000", "despite its name"),
        ("from,to,birth_date / a,b,1980-01-01 / b,c,1981-01-01", "despite its name"),
        ("491511234567,b,5 / 491511234000,c,7", "column 1 is taken for the time"),
        ("1 2 0.5 / 2 3 0.2 / 3 1 0.9", "column 3 is taken for the time"),
    ],
    "form": [
        ("src,dst,time / a,b,31012024 / b,c,1022024", "--time-format %d%m%Y"),
        ("src,dst,date / a,b,202312 / b,c,202401", "--time-format %Y%m"),
        ("src,dst,date / a,b,2024366 / b,c,2025001", "--time-format %Y%j"),
        ("src,dst,date / a,b,31.01 / b,c,01.02", "--time-format %d.%m"),
        ("src,dst,time / a,b,0950 / b,c,1010", "--time-format %H%M"),
        ("src,dst,time / a,b,1.7E+09 / b,c,1.71E+09", "rounded by a spreadsheet"),
        ("src,dst,time / a,b,1700000001000 / b,c,1700000000", "different units"),
        ("src,dst,time / a,b,0 / b,c,1700000000 / c,d,1700000005", '--from "1700000000"'),
        ("src,dst,time / a,b,1900-01-01 / b,c,2020-01-01 / c,d,2020-01-02", '--from "2020-01-01"'),
        ("src,dst,time / a,b,2202-01-01 / b,c,2020-01-01 / c,d,2020-01-02", '--to "2020-01-02"'),
        ("src,dst,date,half / a,b,2024-05-01,PM / b,c,2024-05-01,AM", "tells morning from afternoon"),
        ("src,dst,time / a,b,23:50 / b,c,00:10", "the times have no date"),
        ("src,dst,time / a,b,2024-05-01 12:30 / b,c,2024-05-01 1:10", "AM and PM"),
    ],
    "zone": [
        ("src,dst,time / a,b,2024-10-27 02:50 / b,c,2024-10-27 02:10", "pass --timezone"),
        ("src,dst,time / a,b,2024-11-02 01:50-04:00 / b,c,2024-11-02 01:10", "some times have an offset"),
        ("src,dst,time,offset / a,b,2024-11-02 01:50,-4 / b,c,2024-11-02 01:10,-5", "--time time,offset"),
        (
            "src,dst,time,tz / a,b,2024-11-02 09:50,Europe/Paris / b,c,2024-11-02 08:10,America/Lima",
            "--time time,tz",
        ),
        ("src,dst,time,gmt_diff / a,b,2024-06-03 01:50,2 / b,c,2024-06-03 01:10,-5", "--time time,gmt_diff"),
        ("src,dst,t,x / a,b,2024-06-03 01:50,America/Lima / b,c,2024-06-03 01:10,Asia/Baku", "--time t,x"),
        ("src,dst,time,tz / a,b,2024-11-02 01:50,EDT / b,c,2024-11-02 01:10,EST", "write offsets"),
        (
            "src,dst,t,time_zone / a,b,2024-06-03 01:50,Pacific / b,c,2024-06-03 02:10,Eastern",
            "write offsets",
        ),
    ],
    "unused": [
        ("time,src,dst,event / 1,a,b,add / 3,b,c,add / 4,b,c,delete / 9,a,b,delete", "--action event"),
        ("1700000001 a b + / 1700000003 a b -", "--action 4"),
        ("1 2 +1 1100000000 / 2 3 +1 1100000005 / 1 2 -1 1100000009", "--action 3"),
        ("time,src,dst,type / 1,a,b,follow / 4,a,b,unfollow", "write up and down"),
        ("time,src,dst,kind / 1,a,b,EDGE_ADDED / 4,a,b,EDGE_REMOVED", "write up and down"),
        ("t,src,dst,e / 1,a,b,found / 3,b,c,found / 4,b,c,lost / 9,a,b,lost", "write up and down"),
        ("t,src,dst,state / 1,a,b,active / 4,b,a,inactive", "write up and down"),
        ("t,src,dst,op / 1,a,b,c / 3,a,b,u / 4,a,b,d", "write up and down"),
        ("t,src,dst,removed / 1,a,b,false / 4,a,b,true", "in which it is true are contacts"),
        ("src,dst,time,tripduration / a,b,1,5", "--length tripduration"),
        ("t,src,dst,connected / 1,a,b,True / 3,b,c,True / 4,b,c,False / 9,a,b,False", "--action connected"),
        ("src,dst,created_at,deleted_at / a,b,2020-01-01, / b,c,2020-01-02,2020-01-05", "--end deleted_at"),
        ("t,src,dst,flag / 1,a,b,1 / 3,b,c,1 / 4,b,c,0 / 9,a,b,0", "--action flag"),
        ("t,src,dst,change / 1,a,b,created / 4,a,b,destroyed", "--action change"),
        ("time,end,payer,payee / 1,5,a,b", "--end end"),
        ("src,dst,start,end / a,b,2020-01-01 00:00,01:30", "--end end"),
        (
            "src,dst,dep_year,dep_month,dep_day,arr_year,arr_month,arr_day / a,b,2020,1,30,2020,2,1",
            "--arrival arr_year,arr_month,arr_day",
        ),
        ("caller,callee,time,seconds / a,b,2024-05-01 10:00:00,300", "--length seconds"),
        ("caller,callee,time,seconds / a,b,2024-05-01T10:00:00Z,300", "--length seconds"),
        ("caller,callee,time,minutes / a,b,1700000000,5", "--length minutes"),
        ("src,dst,time,call_length / a,b,1,5", "--length call_length"),
        ("src,dst,time,travel_time / a,b,1,5", "pass them as --arrival"),
        ("src,dst,start,end / a,b,2020-01-01,NULL / b,c,2020-01-02,2020-01-03", "--end end"),
        ("src,dst,dep_time,arr_time / a,b,1481500000,1481500060", "--arrival arr_time"),
        ("src,dst,time,duration / a,b,1,5", "--length duration"),
        ("i,j,t,weight / 0,1,0,1 / 1,2,1,0", "in which it is 0 are contacts"),
        ("src,dst,time,status / a,b,1,ok / b,c,2,failed", "in which it is failed are contacts"),
        ("src,dst,time,cancelled / a,b,1,0 / b,c,2,1", "in which it is 1 are contacts"),
        ("Source,Target,Type,time / a,b,Directed,1", "pass --directed"),
    ],
    "vertices": [
        ("source,user,target,time / web,a,b,1 / app,b,c,2 / web,c,a,3", 'only column "user" shares ids'),
        ("1700000001 LINK a b / 1700000002 LINK c d / 1700000003 LINK e f", "column 2 is taken for the src"),
        ("id,user,time / 1,a,1 / 2,b,2 / 3,a,3", 'column "id" is taken for the src'),
        ("user,amount,time / a,5.5,1 / b,7.25,2", 'column "amount" is taken for the dst'),
    ],
    "ids": [
        ("from,to,date / 1,NA,2020-03-01 / NA,2,2020-03-04", "--missing NA"),
        ("src,dst,time / 1,-1,1 / -1,2,2 / 2,-2,3", "--missing -1,-2"),
        ("src,dst,time / 1001,0,1 / 0,1002,2", "--missing 0"),
        ("src,dst,time / 1,9999,1 / 9999,2,2", "--missing 9999"),
        ("src,dst,time / a,0,1 / 0,b,2", "--missing 0"),
        ("src,dst,time / 1,-888,1 / -1,2,2", "--missing -1,-888"),
        ("src,dst,time / a,(blank),1 / (blank),b,2", "--missing '(blank)'"),
        ("src,dst,time / a,UNKNOWN_USER,1 / UNKNOWN_USER,b,2", "--missing UNKNOWN_USER"),
        ("src,dst,time / a,aa:bb:cc:00:11:22,1 / AA-BB-CC-00-11-22,b,2", "are two vertices"),
        ("src,dst,time / a,+1 555-123-4567,1 / 15551234567,b,2", "are two vertices"),
        ("student,class,time / 1,2,1 / 2,1,2", "--bipartite"),
        ("buyer_id,seller_id,time / 1,2,1 / 2,1,2", "--bipartite"),
        ("uid,iid,ts / 1,2,1 / 2,1,2", "--bipartite"),
        ("src,dst,time / 1,65535,1 / 65535,2,2", "--missing 65535"),
        ("src,dst,time / Ann <a@x.org>,b@x.org,1 / a@x.org,c@x.org,2", "are two vertices"),
        ("src,dst,time / @ann,bob,1 / cy,ann,2", "are two vertices"),
        ("src,dst,time / a,[deleted],1 / [deleted],b,2", "--missing '[deleted]'"),
        ("src,dst,time / 10.0.0.1,0.0.0.0,1 / 0.0.0.0,10.0.0.2,2", "--missing 0.0.0.0"),
        ("user_id,item_id,time / 1,1,1 / 2,1,2", "--bipartite"),
        ("userId,movieId,rating,timestamp / 1,2,4.0,5 / 2,1,3.5,6", "--bipartite"),
        ("% bip unweighted / 1 1 1 1100000000 / 2 1 1 1100000005", "--bipartite"),
        ("src,dst,time / Ann,Bob,1 / bob,Cy,2", '"bob" and "Bob" are two vertices'),
        ("caller,callee,time / Private,a,1 / b,Private,2", "--missing Private"),
        ("src,dst,time / Paris,New_York,1 / New York,Lima,2", "are two vertices"),
        ('src,dst,time / 7,"1,234",1 / 1234,8,2', "are two vertices"),
        ("src,dst,time / a,2.0,1 / 2,b,2", '"2" and "2.0" are two vertices'),
        ("src,dst,time / a,Jose\u0301,1 / José,b,2", "are two vertices"),
        ("src,dst,time / a,<b@x.org>,1 / b@x.org,c,2", "are two vertices"),
        ("src,dst,time / a,b;c,1 / b,c,2", "if it lists several"),
        ("src,dst,time / a,4.91511E+12,1", "rounded by a spreadsheet"),
    ],
}


@pytest.mark.parametrize("kind", WARNED)
def test_a_guess_that_may_be_right_is_kept_with_a_warning(quick, kind):
    for text, warning in WARNED[kind]:
        assert quick.load(rows(text))
        assert warning in quick.warnings(), text


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        ("cited,citing,time / a,b,1", {"directed": True}, 'contacts lead from "cited" to "citing"'),
        ("followee,follower,time / a,b,1", {"directed": True}, "if it is the other way"),
        ("infected,infected_by,time / a,b,1", {"directed": True}, "if it is the other way"),
        ("src,dst,time,duration_min / a,b,2024-05-01 10:00,5", {"length": 4}, "a length of 1 is 1s"),
        ("src,dst,time,duration_s / a,b,2024-05-01,500", {"length": 4}, "a length of 1 is 1d"),
        ("src,dst,time,direction / a,b,1,in", {"directed": True}, 'rows marked "in"'),
        ("a b 1700000000 1700000100 / b c 1700000050 1700000300", {"time": 3}, "pass --end 4"),
        ("src,dst,time,end / a,b,1,2147483647 / b,c,2,5", {"end": "end"}, '--to "5"'),
        ("src,dst,time / a,b,45292.25 / b,c,45300.5", {"step": "1h"}, "--time-unit excel"),
        ("src,dst,date / a,b,19700 / b,c,19708", {"step": "1h"}, "despite its name"),
        ("src,dst,year,month / a,b,2001,12 / b,c,2002,1", {"time": "month"}, "--time year,month"),
    ],
)
def test_options_bring_their_own_doubts(quick, text, options, warning):
    assert quick.load(rows(text), **options)
    assert warning in quick.warnings()


def test_ordinary_files_get_no_warning(quick):
    for text in [
        "src,dst,time,weight,type / a,b,1,0.5,call / b,c,2,0.7,text",
        "src,dst,timestamp,year,month,day / a,b,1580342400,2020,1,30 / b,c,1580515200,2020,2,1",
        "src,dst,time,offset,zone / a,b,2024-11-02 01:50,17,4 / b,c,2024-11-02 01:10,18,12",
        "src,dst,utc_time,utc_offset / a,b,2024-11-02 01:50,-04:00 / b,c,2024-11-02 01:10,-05:00",
        "src,dst,time,birth_date / a,b,1,1990-05-01 / b,c,2,1980-05-01",
        "src,dst,time,sign / a,b,1,1 / b,c,2,-1 / c,a,3,-1",
        "src,dst,time,kind / a,b,1,call / b,c,2,text / b,c,3,call / a,b,4,text",
        "src,dst,time,wave / a,b,1,1 / b,c,2,1 / b,c,3,2 / a,b,4,2",
        "src,dst,birth_year,birth_month,birth_day,wave / a,b,1990,1,30,1 / b,c,1980,1,30,2",
        "src,dst,date,sent_at / a,b,2020-01-01 10:00,2020-01-01 09:59",
        "src,dst,seen / a,b,1700000000000 / b,c,1700000005000",
        "src,dst,time,x,y / a,b,2,5,7 / b,c,1,6,9",
        "src,dst,time / -3,-7,0 / -7,0,100 / 0,4,1000",
        'src,dst,time / "Smith, Jo",Smith,1 / NA,US,2',
        "user_id,friend_id,time / 1,2,1 / 2,1,2",
        "src,dst,date,min,max,h,m / a,b,2024-05-01,3,7,1.5,70.5",
        "src,dst,time,hours,minutes,seconds / a,b,2024-05-01 10:05:07,10,5,7",
        "src,dst,time / ann_,ann,1 / _ann,a_nn,2",
        "winner_id,loser_id,time / 1,2,1 / 2,1,2",
        "rater_id,ratee_id,time / 1,2,1 / 2,1,2",
        "home_team_id,away_team_id,time / 1,2,1 / 2,1,2",
        "src,dst,time,status / a,b,1,active / a,b,2,inactive / b,c,2,inactive / c,d,3,inactive",
        "src,dst,time / 10.1.11.2,10.11.1.2,1 / 1-23,12-3,2",
        "1353303380 1 2 PC MP / 1353303400 2 3 MP PC",
    ]:
        assert quick.load(rows(text))
        assert quick.warnings() == "", text


def test_a_doubt_deep_in_a_long_file_is_found(quick):
    days = [f"{at},{at + 1},{at // 10_000 + 1},{at % 10_000 // 400 + 1}\n" for at in range(30_000)]
    with pytest.raises(InputError, match='"day" goes back where column "month" goes on'):
        quick.load("src,dst,month,day\n" + "".join(days))


def test_files_of_one_day_each_are_judged_together(quick):
    files = [
        quick.file(rows(f"src,dst,date,time / a,b,2024-05-0{day},{hour}")) for day, hour in ((1, 17), (2, 8))
    ]
    with pytest.raises(InputError, match="--time date,time"):
        quick.load(files)


def test_a_later_piece_is_warned_of_once_and_never_stopped(quick):
    quick.load(rows("src,dst,month,day / a,b,1,3"))
    piece = rows("src,dst,month,day / a,b,1,30 / b,c,2,4")
    quick.load(piece, append=True)
    assert "goes back" in quick.warnings()
    assert len(quick.load(piece, append=True)) == 5
    assert quick.warnings() == ""


def test_a_new_spelling_of_a_stored_id_is_warned_of_once(quick):
    quick.load(rows("src,dst,time / Ann,Bob,1"))
    for piece, times in (("bob,Cy,2", 1), ("bob,Di,3", 0), ("Ann,ann,4", 1)):
        quick.load(rows(piece), append=True)
        assert quick.warnings().count("are two vertices") == times


def test_a_later_piece_in_another_unit_is_warned_of_once(quick):
    quick.load(rows("src,dst,time / a,b,1700000000"))
    for time, times in ((1700000005, 0), (1700000006000, 1), (1700000007000, 0)):
        quick.load(rows(f"b,c,{time}"), append=True)
        assert quick.warnings().count("different units") == times


def test_an_offset_is_never_offered_as_the_time(quick):
    quick.load(rows("src,dst,time,utc_offset / a,b,2024-11-03 01:10,-4 / b,c,2024-11-03 01:10,-5"))
    assert quick.warnings().count("--time") == quick.warnings().count("--time time,utc_offset") == 1


def test_a_log_in_unknown_words_is_told_despite_a_stray_row(quick):
    log = "".join(f"{at},{at},{at + 1},auf\n{at + 1},{at},{at + 1},zu\n" for at in range(1, 9))
    quick.load(f"time,src,dst,was\n{log}9,20,21,zu\n")
    assert "write up and down" in quick.warnings()


def test_a_link_log_with_its_action(quick):
    quick.load(
        rows("time,src,dst,event / 1,a,b,add / 3,b,c,add / 4,b,c,delete / 9,a,b,delete"), action="event"
    )
    assert quick.contacts() == [("a", "b", 1, 8), ("b", "c", 3)]
    assert quick.warnings() == ""


def test_the_connection_events_of_the_one_simulator(quick):
    log = rows("1.0 CONN p1 p2 up / 3.0 CONN p3 p4 up / 5.0 CONN p2 p1 down / 9.0 CONN p3 p4 down")
    assert quick.load(log, action=5) == [("p1", "p2", 1, 4), ("p3", "p4", 3, 8)]
    assert quick.warnings() == ""


def test_one_warning_is_enough_for_contacts_that_last(quick):
    quick.load(rows("onset,terminus,tail,head,duration / 0,5,1,2,5"))
    assert quick.warnings().count("is not used") == 1


def test_missing_ids_are_empty_cells(quick):
    text = rows("from,to,time / 1,NA,1 / -1,2,2 / 1,2,3")
    with pytest.raises(InputError, match='line 2: column "to" is empty, or one of --missing'):
        quick.load(text, missing="NA,-1")
    assert quick.load(text, missing="NA,-1", skip_bad_rows=True) == [(1, 2, 1)]
    assert quick.load(rows("from,to,time / NA,3,4 / 2,3,4"), append=True) == [(1, 2, 1), (2, 3, 2)]
    assert quick.record().bad_rows == 3
    assert quick.load({"src": [1.0, -1.0], "dst": [2, 3], "t": [1, 2]}, missing=[-1], skip_bad_rows=True) == [
        (1, 2, 1)
    ]


def test_two_kinds_of_id_stay_apart(quick):
    assert quick.load(rows("user,item,time / 1,1,1 / 2,1,2"), bipartite=True) == [
        ("user:1", "item:1", 1),
        ("user:2", "item:1", 2),
    ]
    assert quick.warnings() == ""
    assert ("user:1", "item:2", 3) in quick.load("1,2,3\n", append=True)
    assert quick.load("1,1,1700000000\n", bipartite=True) == [("1:1", "2:1", 1)]


def test_load_names_the_columns_that_it_leaves_out(quick, caplog):
    quick.load(rows("src,dst,time,amount,memo,fee / a,b,1,5,x,1"), keep="amount")
    assert 'left out columns "memo", "fee"; --keep' in caplog.text
