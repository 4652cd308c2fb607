"""Files as people have them give the clean file's contacts, or a message that names the flag."""

import bz2
import gzip
import io
import json
import lzma
import re
import tarfile
import zipfile
from datetime import date, datetime

import openpyxl
import pyarrow as pa
import pytest
from pyarrow import feather, parquet

from dbplugin.errors import InputError, LimitError
from dbplugin.ingest import limits

CLEAN = "src,dst,time\nZoë,Bob,1\nBob,Ann,2\nAnn,Zoë,4\n"
BODY = CLEAN.partition("\n")[2]
CONTACTS = [("Ann", "Zoë", 4), ("Bob", "Ann", 2), ("Zoë", "Bob", 1)]
RECORDS = [{"src": src, "dst": dst, "time": time} for src, dst, time in CONTACTS]


def zipped(text):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("contacts.csv", text)
    return buffer.getvalue()


def tarred(**files):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        for name, text in files.items():
            member = tarfile.TarInfo(f"data/{name}")
            member.size = len(text.encode())
            archive.addfile(member, io.BytesIO(text.encode()))
    return buffer.getvalue()


def columnar(write):
    write(pa.Table.from_pylist(RECORDS), buffer := io.BytesIO())
    return buffer.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


SAME = {
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page in an unused column": CLEAN.replace("\n", ",x\n").encode().replace(b"x", b"\xe9"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(";1", ";1,0"),
    "pipes": CLEAN.replace(",", " | "),
    "runs of spaces": "  " + CLEAN.replace(",", "  \t "),
    "crlf": CLEAN.replace("\n", "\r\n") + "\x1a",
    "cr": CLEAN.replace("\n", "\r").rstrip(),
    "comments": '# made, by, "hand\n% 3 3 3\n' + CLEAN + "#the end\n",
    "header as a comment": "# about\n# time src dst\n1 Zoë Bob\n2 Bob Ann\n4 Ann Zoë\n",
    "title": "Contacts, 2024,\nExported by Ann\n\nsep=,\n" + CLEAN,
    "title without a header": "Our contacts\n" + BODY,
    "empty rows": CLEAN.replace("\n", "\n\n,,\n \n"),
    "header in any case": " Source ,TARGET,Time Stamp\n" + BODY,
    "unknown header": "who,whom,round\n" + BODY,
    "no header": BODY,
    "repeated header": CLEAN.replace("Bob,Ann", "\ufeffsrc,dst,time\nBob,Ann"),
    "spaces around values": CLEAN.replace(",", "\u00a0, "),
    "quotes": '"src","dst","time"\n"Zoë", "Bob","1"\n"Bob",Ann,2\nAnn,"Zoë",4\n',
    "trailing separators": CLEAN.replace("\n", ",\n").replace("time,", "time"),
    "notes on several lines": 'src,dst,note,time\nZoë,Bob,"a\n\n# ""b"",\nc",1\nBob,Ann,5" x,2\nAnn,Zoë,,4\n',
    "empty last cells left out": "src,dst,time,note\nZoë,Bob,1,hi\nBob,Ann,2\nAnn,Zoë,4\n",
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "zip": zipped(CLEAN),
    "tar.gz": tarred(contacts=CLEAN, README="About the contacts"),
    "header as a comment with commas": "# timestamp,user_a,user_b,rssi\n"
    + "".join(f"{time},{src},{dst},-80\n" for src, dst, time in CONTACTS),
    "more cells in every row": "src,dst,time,features\n" + BODY.replace("\n", ",0.1,-2,3\n"),
    "more cells in one row": CLEAN.replace(",2", ",2,0.5,seen"),
    "more cells after the ids": "time,src,dst\n1,Zoë,Bob\n2,Bob,Ann,x\n4,Ann,Zoë\n",
    "a note that runs over": "src,dst,time,note\nZoë,Bob,1,well, yes\nBob,Ann,2,\nAnn,Zoë,4,no\n",
    "row names of R": '"src","dst","time"\n"1","Zoë","Bob",1\n"2","Bob","Ann",2\n"5","Ann","Zoë",4\n',
    "unknown header, repeated": "p,q,r\n" + BODY.replace("Bob,Ann", "p,q,r\nBob,Ann"),
    "a line of json above": '{"channels": [1, 2], "count": 3}\n' + CLEAN,
    "json": json.dumps(RECORDS, indent=2),
    "json under a comment": "// exported\n" + json.dumps(RECORDS, indent=2),
    "json in an object": json.dumps({"nodes": [{"id": "Ann"}], "links": RECORDS}),
    "json columns": json.dumps(pa.Table.from_pylist(RECORDS).to_pydict()),
    "json arrays": json.dumps(CONTACTS),
    "json lines": "\n\n".join(map(json.dumps, RECORDS)).replace("src", "Src", 1),
    "parquet": columnar(parquet.write_table),
    "arrow": columnar(feather.write_feather),
    "xlsx": workbook(
        notes=[["read me"]], data=[["Title"], [], [None, "From", "To", "t"], *([None, *c] for c in CONTACTS)]
    ),
}


@pytest.mark.parametrize("form", SAME)
def test_messy_file_gives_the_clean_contacts(bench, form):
    assert bench.load(SAME[form]) == CONTACTS


@pytest.mark.parametrize(
    ("contents", "message", "options", "contacts"),
    [
        (CLEAN.encode("cp1252"), "line 2: .* not UTF-8.*--encoding", {"encoding": "cp1252"}, CONTACTS),
        (
            "#a,#b,1\n#b,c,2\n",
            "line 1: .*--comments none",
            {"comments": "none"},
            [("#a", "#b", 1), ("#b", "c", 2)],
        ),
        ("a,b,1\n#b,c,2\n", "line 2: .* may be a comment", {"comments": "#"}, [("a", "b", 1)]),
        (
            "1 2 1\n2 3 2\n",
            "column 1 or column 2 or column 3; pass --time",
            {"time": 3},
            [(1, 2, 1), (2, 3, 2)],
        ),
        ("src,dst,weight\na,b,7\n", "pass --time", {"time": "WEIGHT"}, [("a", "b", 1)]),
        (
            "src,dst,t,time\na,b,1,1\na,c,2,3\n",
            '"t" or column "time"',
            {"time": "t"},
            [("a", "b", 1), ("a", "c", 2)],
        ),
        ("x,y,z,time\na,b,c,1\n", "pass --src and --dst", {"src": "z", "dst": "1"}, [("c", "a", 1)]),
        ("a:b:1\n", "1 column.*--separator", {"separator": ":"}, [("a", "b", 1)]),
        (
            workbook(a=CONTACTS, b=[("x", "y", 1)]),
            '--sheet with one of "a", "b"',
            {"sheet": "b"},
            [("x", "y", 1)],
        ),
    ],
    ids=range(9),
)
def test_ambiguous_file_names_the_flag_that_settles_it(bench, contents, message, options, contacts):
    with pytest.raises(InputError, match=message):
        bench.load(contents)
    assert bench.record() is None
    assert bench.load(contents, **options) == contacts


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("", "no contacts"),
        ("src,dst,time\n", "no contacts"),
        ("[]", "no contacts"),
        ("a,b\nb,c\n", "--time-from-name"),
        (gzip.compress(CLEAN.encode())[:-12], "cannot read"),
        (columnar(parquet.write_table)[:-12], "cannot read"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "is not text"),
        ('[{"src": "a",\n"dst": }]', "line 2: this is not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        ("src,dst,time\na\0,b,1\n", "line 2: an id holds a NUL"),
        ("a,b,oops\na,b,1\nb,c,2\n", 'line 1: "oops"'),
        ("x,y\na,b,1\nb,c,2\n", "line 1: it has 2 cells"),
        ("src,dst,time\nSmith, Jo,b,1\n", "line 2: it has 4 cells"),
        ("src,dst,time\na,b,1\nb,c,2,500\nc,d,3\n", "line 3: it has 4 cells"),
        ("time,src,dst\n1,a,b\n2,Smith, Jo,b\n3,b,c\n", "line 3: it has 4 cells"),
        ("src,dst,time\n" + "".join(f"{at},7,8,9\n" for at in range(5)), "line 2: it has 4 cells"),
        (tarred(one=CLEAN, two=CLEAN), r"archive of 2 files \(data/one, data/two\); unpack it"),
        (tarred(contacts=CLEAN)[:-40], "cannot read"),
        ("src dst time weight\n1 2 5 1\n1 6 1\n", "line 3: it has 3 cells"),
        ('src,dst,time\na,b,1\n"a,b,2\nb,c,3\n"c",d,4\n', "line 3: a quote is never closed; "),
        ('{"src":1,"dst":2,"t":3}\n{"src":1,\n{"src":1,"dst":2,"t":3}', "line 2: it is not a JSON object"),
        ('[{"src":1,"dst":2,"t":3},{"src":[1],"dst":2,"t":3}]', "record 2: a vertex or time is not plain"),
        (workbook(a=[["src", "dst", "time"], [], [1.2345678901234567e18, 1, 1]]), "row 3: .*Excel rounds"),
    ],
    ids=range(23),
)
def test_unusable_file_is_refused_in_one_line(bench, contents, message):
    with pytest.raises(InputError, match=message) as refusal:
        bench.load(contents)
    assert "\n" not in str(refusal.value)


def test_a_contact_that_equals_the_header_is_loaded(bench):
    cells = [(0, 1, 2), (0, 1, 2), (1, 2, 3), (2, 0, 4)]
    for contents in (
        "".join(f"{u},{v},{t}\n" for u, v, t in cells),
        workbook(sheet=cells),
        json.dumps(cells),
    ):
        assert bench.load(contents, header=True, time=3) == [(0, 1, 1), (1, 2, 2), (2, 0, 3)]


def test_a_header_in_a_comment_is_the_one_that_the_option_means(bench):
    text = "# timestamp,user_a,user_b,rssi\n0,1,2,-80\n1,2,3,-70\n"
    assert bench.load(text, header=True) == bench.load(text) == [(1, 2, 1), (2, 3, 2)]


def test_double_colons_set_columns_apart(bench):
    assert bench.load("1::1193::5::978300760\n2::661::3::978300761\n") == [(1, 1193, 1), (2, 661, 2)]


def test_a_row_that_starts_with_a_spreadsheets_error_is_no_comment(bench):
    text = "time,src,dst\n1,a,b\n#DIV/0!,b,c\n"
    with pytest.raises(InputError, match='line 3: "#DIV/0!" in column "time"'):
        bench.load(text)
    assert bench.load(text, comments="#") == [("a", "b", 1)]


def test_cells_that_are_left_out_are_told_of(bench):
    bench.load(SAME["more cells in one row"])
    assert "line 3 is the first with more than 3 cells" in bench.warnings()


@pytest.mark.parametrize(
    "odd", ["007,8,9", "7,+8,9", "7, 8,9", "7,8,9,", "", "7,,9", "7,8", "-7,8,9", f"{2**64},8,9"]
)
def test_plain_integers_are_read_as_any_other_text(bench, odd):
    lines = [f"{at % 50},{at % 7},{at}" for at in range(9000)]
    lines[8500] = odd
    plain = bench.load("src,dst,time\n" + "\n".join(lines), skip_bad_rows=True), bench.table("bad_rows")
    quoted = ['"' + line.replace(",", '",', 1) if at % 100 == 1 else line for at, line in enumerate(lines)]
    assert bench.load("src,dst,time\n" + "\n".join(quoted), skip_bad_rows=True) == plain[0]
    assert [row["line"] for row in bench.table("bad_rows")] == [row["line"] for row in plain[1]]


def test_only_an_empty_cell_is_missing(bench):
    bench.load('src,dst,time\nNA,null,1\nNone,nan,1\n"#1","a ""b"", c",1\n-,\\N,1\n')
    assert bench.vertices() == ["#1", "-", "NA", "None", "\\N", 'a "b", c', "nan", "null"]


@pytest.mark.parametrize(
    ("ids", "vertices"),
    [
        (["10", "-9"], [-9, 10]),
        (["007", "7"], ["007", "7"]),
        (["+7", "0x7"], ["+7", "0x7"]),
        (["1.0", "1"], ["1", "1.0"]),
        ([2**53 + 1, 2**64 - 1], [2**53 + 1, 2**64 - 1]),
        ([2**64, 1], ["1", str(2**64)]),
    ],
)
def test_ids_are_integers_only_if_plainly_written(bench, caplog, ids, vertices):
    bench.load(f"src,dst,time\n{ids[0]},{ids[1]},1\n")
    assert bench.vertices() == vertices
    assert ("all ids are text" in caplog.text) == (isinstance(vertices[0], str) and "0x7" not in ids)


def test_late_oddities_keep_their_text_and_their_line(bench):
    rows = "".join(f'7,8,{n},"two\nlines"\n' if n % 500 == 0 else f"7,8,{n},x\n" for n in range(100_000))
    path = bench.file(f"# about\nsrc,dst,time,note\n{rows}\n007,8,5,x\n7,8,soon,x\n")
    with pytest.raises(InputError, match=r'line 100205: "soon" in column "time" is not a number'):
        bench.db.load("g", path)
    bench.db.load("g", path, skip_bad_rows=True)
    assert (bench.vertices(), bench.record().contacts) == (["007", "7", "8"], 100_001)


def test_quoted_cell_may_cross_from_one_block_to_the_next(bench):
    note = '"' + "line\n" * 300 + '"'
    bench.db.load("g", bench.file("src,dst,time,note\n" + f"a,b,1,{note}\n" * 100))
    assert bench.record().contacts == 100


def test_bad_rows_are_kept_and_shape_nothing(bench, caplog):
    assert bench.load("src,dst,time,end\n1,2,5,5\nx,,0,0\n\n1,2,10,3\n", end="end", skip_bad_rows=True) == [
        (1, 2, 1)
    ]
    assert sorted((row["line"], row["cause"], row["text"]) for row in bench.table("bad_rows")) == [
        (3, 'column "dst" is empty', "x,,0,0"),
        (5, "it ends before it starts", "1,2,10,3"),
    ]
    assert bench.record().bad_rows == 2
    assert "skipped 2 bad rows" in caplog.text


def test_bad_row_is_kept_whatever_its_characters(bench, caplog):
    bench.load(
        '{"u":1,"v":2,"t":1,"\\ud800":1}\n{"u":"\\ud800","v":2,"t":1}\n{"u":"\0"}\n', skip_bad_rows=True
    )
    assert [row["text"] for row in bench.table("bad_rows")][1] == '{"u":"\\0"}'
    assert 'left out column "\\ud800"' in caplog.text


def test_files_of_a_glob_are_read_each_by_its_own_header(bench):
    bench.file("time;dst;src\n1;Bob;Zoë\n", "part[1].csv")
    bench.file("2;Ann;Bob\n", "part[2].csv")
    bench.file("", "part[3].csv")
    bench.file(json.dumps(RECORDS[:1]), "part[4].csv")
    assert bench.load([bench.folder / "part[1].csv", bench.folder / "part*.csv"]) == CONTACTS
    with pytest.raises(InputError, match="there is no file"):
        bench.load(bench.folder / "other*")


def test_standard_input(bench, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(CLEAN.encode()))))
    assert bench.load(["-"]) == CONTACTS


def test_one_file_a_snapshot(bench):
    for name, contents in {"day2.txt": "1 2\n", "day10.txt": "src dst\n2 3\n", "day12.txt": ""}.items():
        bench.file(contents, name)
    assert bench.load(bench.folder / "day*", time_from_name=True) == [(1, 2, 1), (2, 3, 9)]
    assert bench.record().steps == 11
    dated = bench.file("a,b\n", "v2_2024-03-01T10-30.csv.gz")
    bench.load(dated, time_from_name=True)
    assert bench.start() == datetime(2024, 3, 1, 10, 30)
    with pytest.raises(InputError, match="several times"):
        bench.load(bench.file("a,b\n", "run3_t7.csv"), time_from_name=True)
    bench.load(bench.folder / "run3_t7.csv", time_from_name=r"t(\d+)")
    assert bench.start() == 7


def test_workbook_dates_and_whole_numbers(bench):
    rows = [["src", "dst", "date"], [1.0, 2, datetime(2024, 3, 1)], ["2", 3, date(2024, 3, 3)]]
    assert bench.load(workbook(a=rows)) == [(1, 2, 1), (2, 3, 3)]
    assert bench.start() == date(2024, 3, 1)


def test_endless_line_is_refused(bench):
    with pytest.raises(LimitError, match="line 2 is longer"):
        bench.load(gzip.compress(b"a,b,1\n" + b"x" * (limits.LINE_LENGTH + 1), 1))


def test_a_formula_gives_its_value_or_a_bad_row(bench):
    written = workbook(data=[("src", "dst", "time", "note"), ("a", "b", 1, "=1+1"), ("=B2", "=A2", "=C2+1")])
    with pytest.raises(InputError, match="row 3: a formula has no value"):
        bench.load(written)
    with zipfile.ZipFile(io.BytesIO(written)) as old, zipfile.ZipFile(saved := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"</f><v(?: ?/>|></v>)", b"</f><v>2</v>", old.read(name)))
    assert bench.load(saved.getvalue()) == [("2", "2", 2), ("a", "b", 1)]
