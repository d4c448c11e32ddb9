"""Projects in one SQLite file. Each change is one transaction, so it is kept whole or not at all.

A project is a name and some parts, which are bytes here: contents.py knows what they hold.
"""

import hashlib
import sqlite3
import time
import uuid
import zlib
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import msgspec
from platformdirs import user_data_path

from plrp_core.errors import PlrpError
from plrp_core.language import ENGLISH, english
from plrp_core.language.message import told
from plrp_core.language.phrases import counted
from plrp_core.language.stored import Kept, Revived, kept

MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        """CREATE TABLE project (
            id TEXT PRIMARY KEY, name TEXT NOT NULL, summary TEXT NOT NULL,
            saved_at REAL NOT NULL, revision INTEGER NOT NULL, owner TEXT NOT NULL)""",
        "CREATE INDEX project_by_owner ON project (owner)",
        """CREATE TABLE part (
            project TEXT NOT NULL REFERENCES project ON DELETE CASCADE,
            name TEXT NOT NULL, content BLOB NOT NULL, PRIMARY KEY (project, name))""",
    ),
    (
        """CREATE TABLE preference (
            owner TEXT NOT NULL, name TEXT NOT NULL, choice BLOB NOT NULL,
            saved_at REAL NOT NULL, PRIMARY KEY (owner, name))""",
    ),
    ("ALTER TABLE project ADD COLUMN messages TEXT NOT NULL DEFAULT '[]'",),
)
"""The statements that lead from each version to the next. Append to it, and change no entry."""
STARTER = ""
"""The owner who starts the dashboard, whatever their key. Each other owner is a browser."""
PATIENCE_SECONDS = 10.0
CAUSES = {
    sqlite3.SQLITE_FULL: english("the disk is full"),
    sqlite3.SQLITE_IOERR: english("the disk is full or failing"),
    sqlite3.SQLITE_READONLY: english("the data folder is read-only"),
    sqlite3.SQLITE_CANTOPEN: english("the data folder is read-only or out of reach"),
    sqlite3.SQLITE_BUSY: english("another program holds the projects’ file"),
    sqlite3.SQLITE_CORRUPT: english("the projects’ file is damaged"),
    sqlite3.SQLITE_NOTADB: english("the projects’ file is damaged"),
}


class StoreError(PlrpError):
    """Its message is the cause alone, to follow such as "Not saved: "."""


class Project(NamedTuple):
    id: str
    name: str
    summary: str
    saved_at: float
    revision: int
    """Counts its saves, so that one window does not write over another's work."""


_COLUMNS = ", ".join((*Project._fields, "messages"))
"""The name and the summary are in English. `messages` has the data to say them in any language."""


def _row(project: Project) -> tuple[object, ...]:
    return (*project, msgspec.json.encode(kept((project.name, project.summary))).decode())


def _project(
    id_: str, name: str, summary: str, saved_at: float, revision: int, messages: str
) -> Project:
    revived = Revived(msgspec.json.decode(messages, type=list[Kept]))
    return Project(id_, revived(name), revived(summary), saved_at, revision)


def _saved_now(id_: str, name: str, summary: str, revision: int) -> Project:
    return Project(id_, told(name, ENGLISH), told(summary, ENGLISH), time.time(), revision)


@dataclass(frozen=True, kw_only=True)
class Store:
    path: Path
    owner: str = STARTER
    """Whose projects it makes and, unless it is `common`, the only one whose it finds."""
    common: bool = False
    most_projects: int = 200
    most_bytes: int = 500 * 10**6
    """Both are for one owner."""
    most_bytes_in_all: int = 5 * 10**9

    def projects(self) -> list[Project]:
        """The latest first."""
        with self._transaction(write=False) as db:
            query = f"SELECT {_COLUMNS} FROM project WHERE ? OR owner = ? ORDER BY saved_at DESC"
            return [_project(*row) for row in db.execute(query, (self.common, self.owner))]

    def read(self, id_: str) -> tuple[Project, dict[str, bytes]]:
        with self._transaction(write=False) as db:
            project = self._require(db, id_)
            rows = db.execute("SELECT name, content FROM part WHERE project = ?", (id_,))
            return project, {name: zlib.decompress(content) for name, content in rows}

    def create(self, name: str, summary: str, parts: Mapping[str, bytes]) -> Project:
        project = _saved_now(uuid.uuid4().hex, name, summary, 1)
        with self._transaction(write=True) as db:
            db.execute(
                f"INSERT INTO project ({_COLUMNS}, owner) VALUES (?, ?, ?, ?, ?, ?, ?)",
                (*_row(project), self.owner),
            )
            self._put(db, project, parts)
        return project

    def update(
        self, project: Project, name: str, summary: str, parts: Mapping[str, bytes | None]
    ) -> Project | None:
        """Replace these parts, or remove those that are `None`.

        Gives `None`, and changes nothing, if it has since been saved or deleted elsewhere.
        """
        new = _saved_now(project.id, name, summary, project.revision + 1)
        with self._transaction(write=True) as db:
            if self._find(db, project.id) != project:
                return None
            db.execute(
                "UPDATE project SET name = ?, summary = ?, saved_at = ?, revision = ?, "
                "messages = ? WHERE id = ?",
                (*_row(new)[1:], new.id),
            )
            self._put(db, new, parts)
        return new

    def rename(self, id_: str, name: str) -> None:
        with self._transaction(write=True) as db:
            self._require(db, id_)
            db.execute("UPDATE project SET name = ? WHERE id = ?", (name, id_))

    def delete(self, id_: str) -> None:
        with self._transaction(write=True) as db:
            if self._find(db, id_):
                db.execute("DELETE FROM project WHERE id = ?", (id_,))

    def projects_of_others(self) -> list[Project]:
        """The latest first. They are for the starter alone, whose file this is."""
        with self._transaction(write=False) as db:
            query = f"SELECT {_COLUMNS} FROM project WHERE owner != ? ORDER BY saved_at DESC"
            return [_project(*row) for row in db.execute(query, (self.owner,))]

    def take_over(self, owner: str) -> None:
        """That owner's projects, and such of their preferences as this one lacks."""
        with self._transaction(write=self.path.exists()) as db:
            db.execute("UPDATE project SET owner = ? WHERE owner = ?", (self.owner, owner))
            db.execute(
                "INSERT OR IGNORE INTO preference "
                "SELECT ?, name, choice, saved_at FROM preference WHERE owner = ?",
                (self.owner, owner),
            )

    def preference(self, name: str) -> bytes | None:
        """Those who find the same projects share the latest choice."""
        with self._transaction(write=False) as db:
            row = db.execute(
                "SELECT choice FROM preference WHERE name = ? AND (? OR owner = ?) "
                "ORDER BY saved_at DESC",
                (name, self.common, self.owner),
            ).fetchone()
            return row[0] if row else None

    def prefer(self, name: str, choice: bytes) -> None:
        with self._transaction(write=True) as db:
            row = self.owner, name, choice, time.time()
            db.execute("REPLACE INTO preference VALUES (?, ?, ?, ?)", row)

    def close_to_other_users(self) -> None:
        """A new file is made so, but one that was copied or restored may not be."""
        with suppress(OSError):
            if self.path.is_file():
                self.path.chmod(self.path.stat().st_mode & 0o700)

    def _find(self, db: sqlite3.Connection, id_: str) -> Project | None:
        query = f"SELECT {_COLUMNS} FROM project WHERE id = ? AND (? OR owner = ?)"
        row = db.execute(query, (id_, self.common, self.owner)).fetchone()
        return _project(*row) if row else None

    def _require(self, db: sqlite3.Connection, id_: str) -> Project:
        if project := self._find(db, id_):
            return project
        raise StoreError("the project has been deleted")

    def _put(
        self, db: sqlite3.Connection, project: Project, parts: Mapping[str, bytes | None]
    ) -> None:
        for name, content in parts.items():
            db.execute("DELETE FROM part WHERE project = ? AND name = ?", (project.id, name))
            if content is not None:
                row = project.id, name, zlib.compress(content, level=1)
                db.execute("INSERT INTO part VALUES (?, ?, ?)", row)
        self._require_room(db)

    def _require_room(self, db: sqlite3.Connection) -> None:
        count, own = db.execute(
            "SELECT count(DISTINCT id), total(length(content)) "
            "FROM project JOIN part ON project = id WHERE owner = ?",
            (self.owner,),
        ).fetchone()
        (size,) = db.execute(
            "SELECT (page_count - freelist_count) * page_size "
            "FROM pragma_page_count, pragma_freelist_count, pragma_page_size"
        ).fetchone()
        if count > self.most_projects:
            raise StoreError(
                "you can keep {projects}, so delete one",
                projects=counted(self.most_projects, "project"),
            )
        if own > self.most_bytes:
            raise StoreError(
                "you can keep {most:g} MB, so delete a project", most=self.most_bytes / 1e6
            )
        if size > self.most_bytes_in_all:
            raise StoreError(
                "this dashboard keeps {most:g} GB of projects in all, and is full",
                most=self.most_bytes_in_all / 1e9,
            )

    @contextmanager
    def _transaction(self, *, write: bool) -> Iterator[sqlite3.Connection]:
        """Reading makes no file, so a visitor who only looks leaves nothing behind."""
        try:
            if write and not self.path.exists():
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self.path.touch(mode=0o600)
            place = self.path if self.path.exists() else ":memory:"
            with closing(sqlite3.connect(place, PATIENCE_SECONDS, isolation_level=None)) as db:
                db.execute("PRAGMA foreign_keys = ON")
                _migrate(db)
                db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                yield db
                db.execute("COMMIT")
        except OSError as error:
            raise StoreError(
                "the data folder cannot be used ({cause})", cause=error.strerror
            ) from error
        except sqlite3.Error as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF  # Less its extended part.
            other = english("SQLite says: {cause}", cause=str(error))
            raise StoreError(CAUSES.get(code, other)) from error
        except (zlib.error, msgspec.DecodeError) as error:
            raise StoreError(CAUSES[sqlite3.SQLITE_CORRUPT]) from error


def owner_of(cookie: str) -> str:
    """A digest, so that the file holds nothing that a browser could show."""
    return hashlib.sha256(cookie.encode()).hexdigest()


def usual_path() -> Path:
    return user_data_path("plrp", appauthor=False) / "projects.sqlite"


def _migrate(db: sqlite3.Connection) -> None:
    def version() -> int:
        (found,) = db.execute("PRAGMA user_version").fetchone()
        if found > len(MIGRATIONS):
            raise StoreError("a newer plrp wrote the projects’ file, so update this one")
        return int(found)

    if version() == len(MIGRATIONS):
        return
    db.execute("PRAGMA auto_vacuum = FULL")  # So that deleting a project frees the disk.
    db.execute("BEGIN IMMEDIATE")
    for statements in MIGRATIONS[version() :]:  # Another program may have come first.
        for statement in statements:
            db.execute(statement)
    db.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
    db.execute("COMMIT")
