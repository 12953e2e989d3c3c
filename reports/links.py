"""Where pages live, and how they point to one another."""

import hashlib
import re
import unicodedata

FLEET_PAGE = "index.html"
MAINTENANCE_PAGE = "maintenance.html"
PLAN_PAGE = "plan.html"
PLAN_WORKBOOK = "plan.xlsx"

_LONGEST_STEM = 60
_PLAIN = re.compile(r"[A-Z0-9]+([-_][A-Z0-9]+)*")
_RESERVED = re.compile(r"INDEX|MAINTENANCE|PLAN|CON|PRN|AUX|NUL|COM\d|LPT\d")


def page_name(asset_id: str) -> str:
    """`T1.html` for an id in capitals and digits; any other id gets what is readable of it, and a digest.

    Only one case can go without a digest, since `T1.html` and `t1.html` are one file on Windows and macOS.
    """
    if len(asset_id) <= _LONGEST_STEM and _PLAIN.fullmatch(asset_id) and not _RESERVED.fullmatch(asset_id):
        return f"{asset_id}.html"
    unaccented = "".join(c for c in unicodedata.normalize("NFKD", asset_id[:200]) if not unicodedata.combining(c))
    readable = "-".join(re.findall(r"[A-Za-z0-9_]+", unaccented))[:_LONGEST_STEM].rstrip("-")
    digest = hashlib.sha256(asset_id.encode("utf-8", "surrogatepass")).hexdigest()[:16]
    return f"{readable or 'asset'}--{digest}.html"


def numbered_page(first_page: str, number: int) -> str:
    """A long list runs on in `index--2.html` and so on, which no asset's page can be called."""
    return first_page if number == 1 else f"{first_page.removesuffix('.html')}--{number}.html"


class Links:
    """The links of pages that lie in one folder. A server overrides these with its own routes."""

    def asset(self, asset_id: str) -> str:
        return page_name(asset_id)

    def exam(self, asset_id: str, exam_id: str) -> str | None:
        """The form on which this exam's result is entered, if there is one."""
        return None

    def work(self, item_id: int) -> str | None:
        """The page of a work item, if there is one."""
        return None

    def release(self, asset_id: str) -> str | None:
        """The form on which this asset's instructions are released, if there is one."""
        return None

    def section(self, asset_id: str, name: str) -> str:
        """A section of the report that is being read."""
        return f"#{name}"

    def result(self, asset_id: str, sample_id: int | None, exam_id: str) -> str | None:
        """The form on which one result is corrected or excluded, if there is one."""
        return None

    def limit(self, exam_id: str) -> str | None:
        """The page of an exam's limits, if there is one."""
        return None

    def switching_off(self, asset_id: str) -> str | None:
        """The form on which it is recorded that the asset was switched off, if there is one."""
        return None


class NoLinks(Links):
    """For a page that is sent by itself."""

    def asset(self, asset_id: str) -> str:
        return ""
