"""The sections of the top bar, and the pages in each."""

from dataclasses import dataclass

from coilwatch.store.accounts import Role


@dataclass(frozen=True, slots=True)
class Place:
    """A page that the navigation names. `also` are the beginnings of other paths that belong to it."""

    title: str
    path: str
    role: Role = "viewer"
    also: tuple[str, ...] = ()

    def holds(self, path: str) -> bool:
        """Return True if the page at this path is this one, or lies under it."""
        return path == self.path or path.startswith((f"{self.path}/", *self.also))


SECTIONS = {
    "Fleet": [Place("Fleet", "/", also=("/asset", "/compare", "/fleet/", "/search"))],
    "Work": [Place("Work", "/work", also=("/release",))],
    "Rounds": [Place("Rounds", "/round", "technician")],
    "Reports": [Place("Reports", "/maintenance")],
    "Plan": [Place("Plan", "/plan", also=("/plans",))],
    "Data": [
        Place("Upload", "/upload", "technician"),
        Place("Earlier uploads", "/uploads"),
        Place("Layouts", "/layouts"),
        Place("Rename and merge", "/names"),
        Place("Sweep", "/sweep"),
    ],
    "Knowledge": [
        Place("Signatures", "/knowledge"),
        Place("Limits", "/limits"),
        Place("Replay", "/replay"),
        Place("API", "/docs"),
    ],
}
"""A section with several pages shows them as tabs. Its link leads to the first that the user may open."""


def section_of(path: str) -> str:
    """Return the name of the section that a page belongs to, or nothing."""
    return next((name for name, places in SECTIONS.items() if any(each.holds(path) for each in places)), "")
