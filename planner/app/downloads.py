"""The files of recent downloads, which the page fetches by name."""

import shutil
from collections import OrderedDict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from planner.app.files import Files
from planner.app.form import in_form_words
from planner.app.jobs import Answer
from planner.app.plan_cache import PlannedWork
from planner.app.work import DOWNLOAD_SETTINGS, refuse_unknown
from planner.common.remarks import Remarks
from planner.export.bundle import pack_bundle, write_bundle
from planner.export.folder import slug
from planner.export.options import outputs_for

_MOST_KEPT = 8


class Downloads:
    def __init__(self, files: Files) -> None:
        self._files = files
        self._kept: OrderedDict[Path, dict[str, Path]] = OrderedDict()

    def prepare(self, planned: PlannedWork, settings: Mapping[str, Any], name: str) -> Answer:
        """Write the outputs, and an archive of them all with this name or else the area's."""
        refuse_unknown(settings, DOWNLOAD_SETTINGS)
        plan, remarks = planned.plan, Remarks()
        outputs, home = outputs_for(plan.settings.pattern, **settings), self._files.new_folder()
        folder = home / "plan"
        archive = home / f"{name or slug(plan.area.name)}.zip"
        try:
            names = write_bundle(plan, folder, outputs, remarks, is_edited=bool(planned.work.draft))
            pack_bundle(folder, names, archive)
        except BaseException:
            shutil.rmtree(home, ignore_errors=True)
            raise
        self._kept[home] = paths = {archive.name: archive} | {each: folder / each for each in names}
        if len(self._kept) > _MOST_KEPT:
            shutil.rmtree(self._kept.popitem(last=False)[0], ignore_errors=True)
        return {
            "bundle": home.name,
            "files": [[each, _spell_size(path.stat().st_size)] for each, path in paths.items()],
            "warnings": list(map(in_form_words, remarks.warnings)),
        }

    def find(self, bundle: str, name: str) -> Path | None:
        kept = (paths for home, paths in list(self._kept.items()) if home.name == bundle)
        return next(kept, {}).get(name)


def _spell_size(size_bytes: int) -> str:
    return f"{size_bytes / 1e6:.1f} MB" if size_bytes >= 1e6 else f"{size_bytes // 1000 + 1} kB"
