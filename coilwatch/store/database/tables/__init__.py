"""The store's tables. A change here needs a migration in `migrations/versions`.

What people and files said is only ever added to. `asset` and `summary` hold the present state that follows from it.
Times are UTC, but for `sample.taken` and series, which are the site's clock. JSON is text, which keeps its order.
"""

# Foreign keys cross these modules, so all are loaded together.
from coilwatch.store.database.tables import accounts, notices, plans, records, summaries, work

__all__ = ["accounts", "notices", "plans", "records", "summaries", "work"]
