"""joins.py DATABASE load FILE.csv | joins.py DATABASE two-hop | joins.py DATABASE triangles"""

import sqlite3
import sys

JOINS: dict[str, str] = {
    "two-hop": "SELECT count(*) FROM knows x JOIN knows y ON y.source = x.target",
    "triangles": """SELECT count(*) FROM knows x JOIN knows y ON y.source = x.target
                    JOIN knows z ON z.source = y.target AND z.target = x.source""",
}


def load(database: sqlite3.Connection, path: str) -> None:
    database.execute("CREATE TABLE knows (source INTEGER, target INTEGER, PRIMARY KEY (source, target)) WITHOUT ROWID")
    with open(path, encoding="utf-8") as rows:
        next(rows)
        database.executemany("INSERT OR IGNORE INTO knows VALUES (?, ?)", (row.split(",")[:2] for row in rows))
    database.execute("CREATE INDEX backwards ON knows (target, source)")
    database.execute("ANALYZE")
    database.commit()


def main(path: str, task: str, *files: str) -> None:
    database = sqlite3.connect(path)
    if task == "load":
        load(database, *files)
    else:
        print(database.execute(JOINS[task]).fetchone()[0])


main(*sys.argv[1:])
