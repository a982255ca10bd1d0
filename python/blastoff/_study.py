"""A study, and its stages."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from . import _call, _errors, _native
from ._errors import InputError, Interrupted
from ._job import Job
from ._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import _settings, _types
    from ._workers import Executor

Documented = TypeVar("Documented", bound=Callable[..., Any])


def _lists_settings(stage: str) -> Callable[[Documented], Documented]:
    """Adds the stage's settings to a docstring, in the words of the command's `--help`."""

    def add(method: Documented) -> Documented:
        keys = _native.keywords(stage)
        own = [row for row in keys if row[1] != "inputs"] or keys
        lines = [f"{key}: {text or 'As in the study file'}" for key, _, _, text in own]
        lines = [line.replace("; repeatable", "; one or a list") for line in lines]
        summary = "\n".join(line.strip() for line in (method.__doc__ or "").strip().splitlines())
        method.__doc__ = "\n    ".join([f"{summary}\n\nSettings:", *lines])
        return method

    return add


class Study:
    """Satellites, targets and stations over a span, with a method for each stage.

    Arguments are named as in the study file, and what is not given comes from the built-in study.
    Wherever a file is due, a pandas or Polars DataFrame, an Arrow table or a dict of columns will
    do, and one value will do for a list. Each method also takes any input, for that call alone.

    A study reads its files when it is made, keeps its results in memory, and can be pickled with
    both. One with an `out` folder stores its results there, and reads its files for each call.
    """

    @_lists_settings("describe")
    def __init__(
        self,
        config: _types.Path | None = None,
        *,
        out: _types.Path | None = None,
        fresh: bool = False,
        format: Literal["parquet", "csv"] = "parquet",
        threads: int | None = None,
        progress: bool | None = None,
        **settings: Unpack[_settings.Sections],
    ) -> None:
        """Reads and checks the inputs.

        config: A study file, which the other arguments override
        out: An output folder, shared with the command; the inputs that it remembers are used
        fresh: Forget those inputs
        format: With "csv", also write each table into `out` as NAME.csv
        threads: Threads for each call [default: one for each core]
        progress: Show a line of progress [default: in a terminal or a notebook]

        Any other section of the study file can be given as a dict, as in site={"count": 3}.
        """
        if threads is not None and not (isinstance(threads, int) and 1 <= threads <= 1024):
            raise InputError(f"threads: {threads!r} is not a count of threads (1 to 1024)")
        if format not in ("parquet", "csv") or (format == "csv" and out is None):
            raise InputError('format: it must be "parquet", or "csv" with an out folder')
        self._wants_csv = format == "csv"
        self._progress = progress
        self._memory = _native.Memory({})
        self._warned: set[str] = set()

        folder = None if out is None else os.path.abspath(os.path.expanduser(out))
        job = Job("{}", "{}", {}, folder, threads).with_arguments("describe", settings)
        file = None if config is None else os.path.expanduser(config)
        job = job.with_study_file(file, fresh, self._warn)
        self._job = job if folder else job.self_contained()
        describing = self._job._replace(out=None).start("describe", self._memory)
        described = _call.wait(describing, self._warn_once)
        readings = [note for note in described.notes if note.startswith("read ")]
        self._description = "\n".join([f"Study: {described.text}", *readings])

    def __repr__(self) -> str:
        return self._description

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_memory": self._memory.files()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__ = state | {"_memory": _native.Memory(state["_memory"])}

    @_lists_settings("propagate")
    def propagate(self, **settings: Unpack[_settings.Propagate]) -> Result:
        """Where are the satellites? Its table is `ephemeris`."""
        return self._run("propagate", settings)

    def access(self, **settings: Unpack[_settings.Inputs]) -> Result:
        """When can they see the targets and stations? Its table has a row for each window."""
        return self._run("access", settings)

    @_lists_settings("coverage")
    def coverage(
        self,
        *,
        executor: Executor | None = None,
        parts: int | None = None,
        **settings: Unpack[_settings.Coverage],
    ) -> Result:
        """How often is a place seen, and how soon does news of a fire reach the ground?

        Its table has each target's figures. With an `executor`, such as a Dask client, the looks
        are searched there in about so many `parts` (8 by default), and the answer is the same.
        """
        return self._run("coverage", settings, executor, parts)

    @_lists_settings("hindcast")
    def hindcast(self, **settings: Unpack[_settings.Hindcast]) -> Result:
        """Does the model of detection match what the study's satellites really detected?

        The targets are real fires, each with its time of discovery. Its table has a row for each.
        """
        return self._run("hindcast", settings)

    @_lists_settings("segment")
    def segment(self, **settings: Unpack[_settings.Segment]) -> Result:
        """What are the siting model's coefficients? It has six tables."""
        return self._run("segment", settings)

    @_lists_settings("site")
    def site(
        self,
        *,
        tables: _types.Path | None = None,
        mps: _types.Path | None = None,
        **settings: Unpack[_settings.Site],
    ) -> Result:
        """Which stations should we build or lease?

        Its table is one scenario's schedule; with rules for bookings, every scenario's `contacts`;
        or for alerts, each target's figures. `tables` is a folder of coefficient tables to solve in
        place of the study's, and `mps` a file to write the extensive form to.
        """
        if tables is not None and {"phases", "drain_hours"} & settings.keys():
            raise InputError("tables: their phases and their drain period cannot be changed")
        return self._run("site", settings, paths={"tables": tables, "mps": mps})

    @_lists_settings("trade")
    def trade(
        self,
        *,
        executor: Executor | None = None,
        parts: int | None = None,
        **settings: Unpack[_settings.Trade],
    ) -> Result:
        """How few satellites, with which stations, report fires in time?

        Satellites that the study was given are already flying, and it finds what to add. Its tables
        are `trade`, a row for each design that was tried, and `trade-coverage`. With an `executor`,
        such as a Dask client, the designs are settled there in so many `parts` (8 by default; one
        for each worker is best), and the answer is the same.
        """
        return self._run("trade", settings, executor, parts)

    @_lists_settings("design")
    def design(self, **settings: Unpack[_settings.Design]) -> Result:
        """Which orbits should we launch into, and how much fuel do we budget?"""
        return self._run("design", settings)

    @_lists_settings("plan")
    def plan(self, **settings: Unpack[_settings.Plan]) -> Result:
        """A fire has started here, or a storm is on this `track`: which burns, when?

        Its tables are `burns` and `plan-ephemeris`, and `save` also writes each flight as an OEM.
        """
        return self._run("plan", settings)

    @_lists_settings("system")
    def system(
        self,
        *,
        executor: Executor | None = None,
        parts: int | None = None,
        **settings: Unpack[_settings.System],
    ) -> Result:
        """Which launch, burns and stations are best together?

        Its tables are the winner's coefficients, such as `system/download`. With an `executor`, the
        scenarios are flown there in so many `parts` (8 by default), and the answer is the same.
        """
        return self._run("system", settings, executor, parts)

    @_lists_settings("compare")
    def compare(self, **settings: Unpack[_settings.Compare]) -> Result:
        """Is that better than the satellites flying today?"""
        return self._run("compare", settings)

    def validate(
        self,
        *,
        against: _types.File | None = None,
        detections: _types.Many[_types.File] | None = None,
        site: str | None = None,
        tolerance: float | None = None,
        **settings: Unpack[_settings.Inputs],
    ) -> Result:
        """Can I trust the tables, or the looks? `ok` says whether every check passed.

        against: An STK access report, a GMAT contact report or an access table to compare with
        detections: Real detections to check the looks against, as from NASA FIRMS
        site: The site that the report is about, if it does not say
        tolerance: The largest error to accept, in seconds [default: 1, and 180 for detections]
        """
        if against is not None and detections is not None:
            raise InputError("against and detections are two checks\n  hint: give one at a time")
        if site is not None and against is None:
            raise InputError("site: it names the site of a report\n  hint: give against too")
        paths = {"against": against, "detections": detections}
        return self._run("validate", settings, paths=paths, site=site, tolerance=tolerance)

    def report(self, **settings: Unpack[_settings.Inputs]) -> Result:
        """One page of all that this study has answered so far, or of a whole `run` if nothing.

        A notebook shows it, and `save` writes it with its figures.
        """
        return self._run("report", settings)

    @_lists_settings("run")
    def run(self, *, sweep_tables: bool = False, **settings: Unpack[_settings.Run]) -> Result:
        """Every stage in order. Each one's answer is an attribute, as in `result.site.stations`.

        Give a stage's settings as a dict, as in site={"count": 3}. With `sweep_tables`, printing
        the result also gives the tables of the siting sweep.
        """
        return self._run("run", settings, sweep_tables=sweep_tables)

    @_lists_settings("update-elements")
    def update_elements(self, **settings: Unpack[_settings.UpdateElements]) -> Result:
        """Downloads current element sets from CelesTrak into the file `output`.

        This study keeps the sets that it was made with, so make a new one from that file.
        """
        if self._job.out is None and settings.get("output") is None:
            raise InputError("nothing is written to disk unless asked\n  hint: give output=FILE")
        return self._run("update-elements", settings)

    def _warn(self, message: str) -> None:
        if message not in self._warned:
            _errors.warn(message)

    def _warn_once(self, message: str) -> None:
        """For what is said of the inputs, which every later call would say again."""
        self._warn(message)
        self._warned.add(message)

    def _run(
        self,
        stage: str,
        settings: Mapping[str, Any],
        executor: Executor | None = None,
        parts: int | None = None,
        paths: Mapping[str, Any] | None = None,
        **options: Any,
    ) -> Result:
        job = self._job.with_arguments(stage, settings)
        if job.out is None:
            job = job.self_contained()
        given = {key: value for key, value in (paths or {}).items() if value is not None}
        options |= {key: job.paths_of(key, value) for key, value in given.items()}
        flags = [
            flag for key, _, flag, _ in _native.keywords(stage) if settings.get(key) is not None
        ]
        options |= {"flags": [*flags, *given], "csv": self._wants_csv}

        shows_progress = _call.has_audience() if self._progress is None else self._progress
        line = _call.ProgressLine(stage) if shows_progress else None
        if executor is not None:
            from ._workers import Workers

            workers = Workers(executor, job, parts)
            requests: dict[str, Callable[..., bytes]] = {
                "looks": workers.looks,
                "designs": workers.designs,
                "flights": workers.flights,
            }
            try:
                call = job.start(stage, self._memory, parts=workers.parts, **options)
                answer = _call.wait(call, self._warn, line, requests)
            finally:
                workers.cancel()
        elif parts is not None:
            raise InputError(
                "parts: they are the parts of an executor's work\n  hint: give executor"
            )
        else:
            answer = _call.wait(job.start(stage, self._memory, **options), self._warn, line)

        result = Result(stage, job, answer)
        if answer.was_interrupted:
            raise Interrupted(result)
        if not result.ok:
            cause = answer.json.get("error") or answer.json.get("advice") or "print it to see why"
            _errors.warn(f"the result of {stage} is not ok: {cause}")
        return result
