"""Reads any number of files into one fleet."""

import gc
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from typing import Any

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.hints import GIVE_ASSET, GIVE_ENCODING
from coilwatch.intake.cells.text import shown
from coilwatch.intake.files.sources import TABLE_NAME, is_in_a_code_page, listed_sources, load, load_table
from coilwatch.intake.pdf.confirming import account_for_pdfs
from coilwatch.intake.pdf.pages import is_pdf
from coilwatch.intake.pdf.report import pdf_layouts
from coilwatch.intake.reading import MemoryTable, Reading, ReadOptions, Source, Upload, options_or_default
from coilwatch.intake.rows.builder import FleetBuilder
from coilwatch.intake.rows.compartments import set_compartments_apart
from coilwatch.intake.rows.exported_work import add_work_records
from coilwatch.intake.rows.identity import Identity, identify, site_names
from coilwatch.intake.rows.logger_faults import Log, clean_logger_readings
from coilwatch.intake.rows.nameplates import read_nameplates
from coilwatch.intake.rows.ratings import settle_rating_units
from coilwatch.intake.rows.records import add_events, add_known_since, add_notes, add_traces, origins_of
from coilwatch.intake.rows.samples import Rows, add_samples, name_by_row, visits_of
from coilwatch.intake.rows.series import read_logs
from coilwatch.intake.rows.sites import SiteNames
from coilwatch.intake.rows.sources import is_one_monitor
from coilwatch.intake.rows.tanks import read_by_tank
from coilwatch.intake.rows.timeless import date_timeless_samples
from coilwatch.intake.rows.unread import UnreadColumns
from coilwatch.intake.tables.conventions import Moments, read_moments
from coilwatch.intake.tables.layout import Column, Layout
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.tables.recognition import FoundTable, layouts_of
from coilwatch.intake.traces.adding import add_touchstone_files
from coilwatch.intake.traces.touchstone import is_touchstone
from coilwatch.intake.vocabulary import Target
from coilwatch.knowledge.local import knowledge_or_default
from signatures.schema.knowledge import Knowledge

_RATINGS = {"year", "kv", "mva"}


def read_files(
    sources: Source | Iterable[Source], knowledge: Knowledge | None = None, options: ReadOptions | None = None
) -> Reading:
    """Read results, nameplates, series, events and traces, in any order, and join them by asset.

    A value that cannot be right is set aside and named in the fleet's `warnings`.

    Parameters
    ----------
    sources : path, table, or list of them
        CSV, TSV, xlsx, xls, ods, JSON, PDF or Touchstone files. A table is anything that `read_table` takes.
    knowledge : Knowledge, optional
        Limits and signatures. Default: `load_knowledge()`.
    options : ReadOptions, optional
        Answers to what a table leaves open, such as its date order or the meaning of a column.

    Returns
    -------
    Reading
        The `fleet`, and in `tables` how each column was read.

    Raises
    ------
    InputError
        If a file cannot be understood, or leaves something open that `options` must settle.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("lab.csv").write_text("Transformer;Sample date;2FAL (ppb)\\nT1;2026-05-04;80")
    >>> coilwatch.read_files(["lab.csv"]).fleet.histories["T1"].samples[0].values
    {'furfural': 0.08}
    """
    return read_with(sources, Naming(knowledge_or_default(knowledge), options_or_default(options)), [])


def read_with(sources: Source | Iterable[Source], naming: Naming, seen: list[FoundTable]) -> Reading:
    """Read files as `read_files` does. Every table is also added to `seen`, even if the files are then refused."""
    warnings: list[str] = []
    with _collector_paused(), _memory_watched():
        layouts, traces = _layouts(sources, naming, warnings, seen)
        before_values = len(warnings)
        fleet = _build_fleet(layouts, naming, FleetBuilder(naming.knowledge, warnings))
        of_traces = add_touchstone_files(traces, fleet, naming.options)
    # Warnings on a whole table or column come before those on single values.
    warnings[before_values:before_values] = dict.fromkeys(str(n) for layout in layouts for n in layout.table.notes)
    warnings += [f"no file has a column {shown(header)} to map" for header in naming.unused_mappings()]
    if _is_empty(fleet) and not all(layout.is_export for layout in layouts):
        raise InputError("\n".join([f"{layouts[0].table.name}: has no usable rows", *warnings[:5]]))
    tables = [layout.report(naming) for layout in layouts] + of_traces
    return Reading(fleet, tables, account_for_pdfs(fleet, layouts, naming))


def read_table(
    table: MemoryTable,
    knowledge: Knowledge | None = None,
    options: ReadOptions | None = None,
    *,
    name: str = TABLE_NAME,
) -> Reading:
    """Read a DataFrame or a list of dicts, with the same header, unit and range checks as a file.

    NaN, None and NaT are empty cells. A DataFrame's index is read as columns, unless it is unnamed and holds
    numbers. Messages count rows as a spreadsheet does: the header is row 1. To join several tables, such as results
    and nameplates, give them to `read_files` in a list.

    Parameters
    ----------
    table : DataFrame, list of dict, or dict of lists
        Results, nameplates, a series or events, in any layout that a file may have.
    knowledge : Knowledge, optional
        Limits and signatures. Default: `load_knowledge()`.
    options : ReadOptions, optional
        Answers to what a table leaves open, such as its date order or the meaning of a column.
    name : str, default "table"
        What messages and reports call the table.

    Returns
    -------
    Reading
        The `fleet`, and in `tables` how each column was read.

    Raises
    ------
    InputError
        If the table cannot be understood, or leaves something open that `options` must settle.

    Examples
    --------
    >>> rows = [{"Asset": "T1", "Date": "2026-05-04", "Acetylene": "<0.5", "2FAL (ppb)": 80}]
    >>> coilwatch.read_table(rows).fleet.histories["T1"].samples[0].values
    {'c2h2': 0.0, 'furfural': 0.08}
    """
    return read_files([load_table(table, name)], knowledge, options)


def _layouts(
    sources: Any, naming: Naming, warnings: list[str], seen: list[FoundTable]
) -> tuple[list[Layout], list[Upload]]:
    """Return every table's layout, and the traces. All tables are looked at before the first is refused."""
    listed = listed_sources(sources)
    naming.has_several_files = len(listed) > 1
    layouts: list[Layout] = []
    refusals, traces = [], []
    for upload in _uploads(listed, warnings):
        if is_touchstone(upload):
            traces.append(upload)
            continue
        try:
            find_layouts = pdf_layouts if is_pdf(upload.content) else layouts_of
            layouts += find_layouts(upload, naming, warnings, seen=seen)
        except InputError as refusal:
            if not naming.options.encoding and is_in_a_code_page(upload.content):
                advice = f"The file is not Unicode, so its headers may have been misread; if so, give {GIVE_ENCODING}"
                refusals.append(InputError(f"{refusal}. {advice}", *refusal.hints, GIVE_ENCODING))
            else:
                refusals.append(refusal)
    if refusals:
        raise refusals[0]
    return layouts, traces


def _build_fleet(layouts: list[Layout], naming: Naming, builder: FleetBuilder) -> Fleet:
    """Read nameplates first, so that results can be matched with assets by serial number."""
    sites = site_names(layouts, naming)
    in_nameplate_tables: set[str] = set()
    nameplates = [layout for layout in layouts if layout.kind == "nameplates"]
    for layout in sorted(nameplates, key=lambda each: _is_unsure(each, naming)):
        identities = _noting_nameless_rows(layout, identify(layout, naming, {}, sites))
        _declare_assets(layout, identities, None, naming, builder)
        _report_unread_beside_nameplates(layout, identities, naming, builder)
        add_known_since(layout, identities, builder)
        if not _is_unsure(layout, naming):
            in_nameplate_tables.update(identity.id for identity in identities)
    _read_results([layout for layout in layouts if layout.kind.endswith("results")], naming, sites, builder)
    _read_the_rest(layouts, naming, sites, builder)
    fleet = builder.finish()
    date_timeless_samples(fleet, naming.knowledge)
    fleet.described_beside_results = fleet.assets.keys() - in_nameplate_tables
    return fleet


def _is_unsure(layout: Layout, naming: Naming) -> bool:
    """Return True for a log, or a table whose ratings are all guessed. Neither may overrule a register."""
    ratings = [column for column in layout.columns if column.target.id in _RATINGS]
    return _is_a_log(layout, naming) or (bool(ratings) and all(column.is_guess for column in ratings))


def _is_a_log(layout: Layout, naming: Naming) -> bool:
    """Return True for a dated table of nameplates, unless it has one row for each asset and several ratings."""
    names, ratings = layout.cells("asset"), layout.by_target("nameplate").keys() & _RATINGS
    is_a_register = len(set(names)) == len(names) and len(ratings) > 1
    return bool(layout.date_cells(naming)) and not is_a_register and not layout.is_export


def _report_unread_beside_nameplates(
    layout: Layout, identities: list[Identity], naming: Naming, builder: FleetBuilder
) -> None:
    """A table with dates passes for one of nameplates when none of its exams is known. Its results are unread."""
    headers, when = layout.table.headers, Target("field", "date")
    dates = [Column(index, when) for index, header in enumerate(headers) if naming.may_mean(header, when)]
    if _is_a_log(layout, naming):
        dated = replace(layout, columns=[*layout.columns, *dates])
        taken: list[datetime | None] = [None] * len(identities)
        with suppress(InputError):
            taken = read_moments(dated, naming).taken
        UnreadColumns(dated, taken, naming).report([identity.id for identity in identities], builder)
    else:
        UnreadColumns(layout, [], naming).warn()


def _is_empty(fleet: Fleet) -> bool:
    """Return True if the files gave neither data nor the name of any asset."""
    if fleet.excluded or any(history.samples or history.series for history in fleet.histories.values()):
        return False
    return fleet.named_by_row | fleet.named_by_file >= fleet.assets.keys()


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of objects and no cycles; looking for cycles among them would double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def _memory_watched() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise InputError("there is not enough memory to read this much at once; split it into smaller files") from None


def _uploads(listed: list[Any], warnings: list[str]) -> Iterator[Upload]:
    """Load each source, give each its own name, and leave out a second copy of a file."""
    if not listed:
        raise InputError("no file was given")
    first_names: dict[bytes, str] = {}
    times_used: Counter[str] = Counter()
    for source in listed:
        upload = load(source)
        if upload.rows is None and upload.content in first_names:
            warnings.append(f"{upload.name}: is the same as {first_names[upload.content]}, and was read once")
            continue
        first_names[upload.content] = upload.name
        times_used[upload.name] += 1
        count = times_used[upload.name]
        yield upload if count == 1 else replace(upload, name=f"{upload.name} ({count})")


def _noting_nameless_rows(layout: Layout, identities: list[Identity]) -> list[Identity]:
    nameless = [index for index, identity in enumerate(identities) if not identity.id]
    layout.table.notes.extend(layout.table.note("names no asset; the row is set aside", index) for index in nameless)
    return identities


def _declare_assets(
    layout: Layout, identities: list[Identity], moments: Moments | None, naming: Naming, builder: FleetBuilder
) -> None:
    first_rows: dict[Identity, int] = {}
    for index, identity in enumerate(identities):
        first_rows.setdefault(identity, index)
    for identity, index in first_rows.items():
        if identity.id:
            builder.declare(identity, layout.table, index)
    taken = moments.taken if moments else [None] * len(identities)
    settle_rating_units(layout, naming)
    read_nameplates(layout, [identity.id for identity in identities], taken, naming, builder)


def _moments_with_default(layout: Layout, naming: Naming) -> Moments:
    moments = read_moments(layout, naming)
    if (day := naming.options.default_date) and not layout.is_export:
        for index, taken in enumerate(moments.taken):
            if taken is None and index not in moments.problems:
                moments.taken[index] = datetime(day.year, day.month, day.day)
    return moments


def _read_results(layouts: list[Layout], naming: Naming, sites: SiteNames, builder: FleetBuilder) -> None:
    serials = builder.ids_by_serial()
    tables: list[Rows] = []
    unread = []
    named = set_compartments_apart([identify(layout, naming, serials, sites) for layout in layouts], builder.fleet)
    for layout, identities in zip(layouts, named, strict=True):
        moments = _moments_with_default(layout, naming)
        columns = UnreadColumns(layout, moments.taken, naming)
        is_nameless = not any(identity.id for identity in identities)
        if is_nameless and _is_of_one_unit(layout, moments, naming) and not columns.may_name_assets():
            identities = [Identity(_owner_of_nameless_table(layout, None, builder))] * len(identities)
        columns.warn_of_nameless_rows([identity.id for identity in identities])
        for own, results in read_by_tank(layout, identities, naming):
            if identities[0].id in builder.fleet.named_by_file:
                builder.fleet.named_by_file.update(identity.id for identity in own if identity.id)
            visits = visits_of(layout, own, moments, results)
            tables.append(Rows(layout, own, moments, results, visits, origins_of(layout)))
            unread.append(columns)
    name_by_row(tables, builder)
    for rows, columns in zip(tables, unread, strict=True):
        _declare_assets(rows.layout, rows.identities, rows.moments, naming, builder)
        add_samples(rows, naming, builder)
        columns.report([identity.id for identity in rows.identities], builder)
        if rows.layout.column("event"):
            add_events(rows.layout, rows.identities, rows.moments, naming, builder)
    builder.fleet.named_by_file.intersection_update(builder.fleet.assets)


def _is_of_one_unit(layout: Layout, moments: Moments, naming: Naming) -> bool:
    """Return True for a monitor's export, and for one test with a row for each part."""
    if any(column.tank for column in layout.columns):
        return any(moments.taken)
    parts = layout.parts(naming) if layout.kind == "results" else []
    if any(parts):
        return len(set(zip(parts, moments.taken, strict=True))) == len(parts) > 1
    return is_one_monitor(moments.taken)


def _read_the_rest(layouts: list[Layout], naming: Naming, sites: SiteNames, builder: FleetBuilder) -> None:
    """Series, events, traces and notes. They come last, because one that names no asset is the only asset's."""
    serials = builder.ids_by_serial()
    only_asset = min(builder.fleet.assets) if len(builder.fleet.assets) == 1 else None
    logs: dict[str, list[Log]] = {}
    from_exports: set[str] = set()
    about_work: list[tuple[Layout, list[str]]] = []
    for layout in layouts:
        if layout.kind not in ("series", "events", "traces", "notes", "work"):
            continue
        identities = identify(layout, naming, serials, sites)
        if not any(identity.id for identity in identities):
            identities = [Identity(_owner_of_nameless_table(layout, only_asset, builder))] * len(identities)
        _declare_assets(layout, _noting_nameless_rows(layout, identities), None, naming, builder)
        ids = [identity.id for identity in identities]
        UnreadColumns(layout, [], naming).warn()
        if layout.kind == "series":
            for asset_id, log in read_logs(layout, ids, naming, None).items():
                logs.setdefault(asset_id, []).append(log)
            from_exports.update(ids if layout.is_export else ())
        elif layout.kind == "notes":
            add_notes(layout, ids, builder)
        elif layout.kind == "work":
            about_work.append((layout, ids))
        else:
            add_rows = add_events if layout.kind == "events" else add_traces
            add_rows(layout, identities, _moments_with_default(layout, naming), naming, builder)
    add_work_records(about_work, builder.fleet, naming)
    logs.pop("", None)
    for asset_id, own_logs in logs.items():
        builder.fleet.histories[asset_id].series, notes = clean_logger_readings(
            own_logs, as_given=asset_id in from_exports
        )
        for note in notes:
            builder.note(asset_id, note)


def _owner_of_nameless_table(layout: Layout, only_asset: str | None, builder: FleetBuilder) -> str:
    """Whose a table is that names no asset: the asset that the file is named after, or else the only one."""
    table = layout.table
    stem = table.name.rsplit(".", 1)[0] if "[" not in table.name else table.name
    if stem not in builder.fleet.assets and only_asset is None:
        if layout.kind == "events":
            raise InputError(f"{table.name}: has no asset column; add one, or give {GIVE_ASSET}", GIVE_ASSET)
        builder.fleet.named_by_file.add(stem)
        table.notes.append(
            table.note(
                f"names no asset, so the asset is named after the file, {shown(stem)}; {GIVE_ASSET} gives another"
            )
        )
        return stem
    owner = stem if stem in builder.fleet.assets else only_asset
    table.notes.append(table.note(f"names no asset, and was taken to belong to {shown(owner or '')}"))
    return owner or stem
