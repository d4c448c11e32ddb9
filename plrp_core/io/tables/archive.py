"""ZIP archives, which workbooks and KMZ maps are too."""

import io
import zipfile
import zlib
from pathlib import PurePosixPath

from plrp_core.errors import InputError
from plrp_core.io.limits import MOST_UNPACKED_BYTES

ARCHIVE_MARK = b"PK\x03\x04"

Members = dict[str, bytes]


class Unpacker:
    """Opens one file's archives, which share the limit on their unpacked size."""

    def __init__(self) -> None:
        self._room = MOST_UNPACKED_BYTES

    def unpack(self, content: bytes) -> Members:
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                members = [member for member in archive.infolist() if _is_content(member)]
                self._room -= sum(member.file_size for member in members)
                if self._room < 0:
                    most = MOST_UNPACKED_BYTES // 10**6
                    raise InputError("it unpacks to more than {most} MB.", most=most)
                return {m.filename: archive.open(m).read(m.file_size + 1) for m in members}
        except InputError:
            raise
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as e:
            raise InputError("it is damaged or cut short ({detail}).", detail=str(e)) from e


def _is_content(member: zipfile.ZipInfo) -> bool:
    """A Mac packs a hidden twin of each file."""
    return not member.is_dir() and not PurePosixPath(member.filename).name.startswith("._")
