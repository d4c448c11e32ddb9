"""Saving one visitor's projects as they change, and opening those that are saved."""

from dataclasses import dataclass

from dashboard.projects.contents import Contents
from dashboard.projects.store import Project as Entry
from dashboard.projects.store import Store, StoreError
from dashboard.state.project import Project
from dashboard.state.workspace import Workspace
from plrp_core.errors import InputError, PlrpError
from plrp_core.language import english
from plrp_core.language.phrases import quoted
from plrp_core.samples import SAMPLES, load_sample


@dataclass
class Saved:
    """What the store has of a project."""

    entry: Entry | None = None
    contents: Contents | None = None
    refused: Contents | None = None
    failure: str | None = None
    """Why those are not saved."""


class Keeper:
    def __init__(self, workspace: Workspace, store: Store) -> None:
        self.workspace, self.store = workspace, store
        workspace.save = self.save
        workspace.awaits_saving = lambda project: bool(project.part(Saved).failure)

    @property
    def current(self) -> Entry | None:
        return self.workspace.project.part(Saved).entry

    @property
    def unsaved(self) -> Project | None:
        """The latest project that the store has refused."""
        return next((p for p in self.workspace.projects if p.part(Saved).failure), None)

    @property
    def failure(self) -> str | None:
        return project.part(Saved).failure if (project := self.unsaved) else None

    def save(self, *, again: bool = False) -> None:
        """Whatever has changed. What the store has refused is only tried `again` on request."""
        with self.workspace.lock:
            for project in reversed(self.workspace.projects):
                saved, now = project.part(Saved), project.contents
                if project.is_work and (again or now is not saved.refused):
                    try:
                        self._write(saved, now)
                        saved.failure = saved.refused = None
                    except StoreError as error:
                        saved.failure, saved.refused = error.message, now

    def resume(self) -> None:
        """Open the latest project, if there is one."""
        try:
            for entry in self.store.projects()[:1]:
                self.open(entry)
        except StoreError as error:
            self.workspace.problem = english(
                "Your projects cannot be opened: {cause}.", cause=error.message
            )
        except PlrpError as error:
            self.workspace.problem = error.message

    def open(self, entry: Entry) -> None:
        """As it was left, with its Undo, if it is still in memory and was not saved elsewhere."""
        entry, parts = self.store.read(entry.id)
        held = (project for project in self._held(entry) if project.part(Saved).entry == entry)
        self.workspace.turn_to(next(held, None) or _reopened(entry, parts))

    def begin(self, contents: Contents | None = None) -> None:
        """A new project, by default on the first sample."""
        if contents is None:
            self.workspace.load(load_sample(next(iter(SAMPLES))))
        else:
            self.workspace.turn_to(Project(contents, reopened=True))

    def rename(self, entry: Entry, name: str) -> None:
        if held := self._held(entry):
            held[0].rename(name)
        else:
            self.store.rename(entry.id, name.strip())

    def duplicate(self, entry: Entry) -> None:
        entry, parts = self.store.read(entry.id)
        name = english("{name} (copy)", name=entry.name or english("Your scenario"))
        self.store.create(name, entry.summary, parts)

    def delete(self, entry: Entry) -> None:
        with self.workspace.lock:
            self.store.delete(entry.id)
            if self.is_open(entry):
                self.begin()
            for project in self._held(entry):
                self.workspace.forget(project)
            self.save(again=True)  # There may be room now.

    def is_open(self, entry: Entry) -> bool:
        return self.current is not None and self.current.id == entry.id

    def _held(self, entry: Entry) -> list[Project]:
        entries = ((project, project.part(Saved).entry) for project in self.workspace.projects)
        return [project for project, own in entries if own and own.id == entry.id]

    def _write(self, saved: Saved, now: Contents) -> None:
        """If another window has saved the project meanwhile, this one's work becomes a new one."""
        name, entry = now.scenario.name, None
        if saved.entry and saved.contents:
            if not (changes := now.changes_since(saved.contents)):
                return
            entry = self.store.update(saved.entry, name, now.summary, changes)
        saved.entry = entry or self.store.create(name, now.summary, now.encoded())
        saved.contents = now


def _reopened(entry: Entry, parts: dict[str, bytes]) -> Project:
    try:
        contents = Contents.decoded(parts, entry.name)
    except InputError as error:
        raise InputError(
            "Cannot open the project {name}: {cause}", name=quoted(entry.name), cause=error.message
        ) from error
    project = Project(contents, reopened=True)
    project.part(Saved, entry, contents)
    return project
