"""Writes a file that gets its name only once it is whole."""
import contextlib
import errno
import os
import stat


def write_whole(path: str | os.PathLike[str], data: bytes) -> None:
    """A link is followed, and a file that is replaced keeps its permissions. A device or a pipe is written directly."""
    path = os.fspath(path)
    try:
        old = os.stat(path)
    except FileNotFoundError:
        old = None
    if old is not None and not stat.S_ISREG(old.st_mode):
        with open(path, "wb") as stream:
            stream.write(data)
        return
    if old is not None and not os.access(path, os.W_OK):  # renaming would not ask
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    try:
        _replace(os.path.realpath(path), data, old)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None  # with the name that the caller knows


def _replace(target: str, data: bytes, old: os.stat_result | None) -> None:
    partial = os.path.join(os.path.dirname(target), f"pnmodes-{os.urandom(8).hex()}.part")
    permissions = 0o666 if old is None else 0o600
    try:
        with open(partial, "xb", opener=lambda name, flags: os.open(name, flags, permissions)) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if old is not None:
            with contextlib.suppress(OSError, AttributeError):  # where that is allowed, and the system has owners
                os.chown(partial, old.st_uid, old.st_gid)
            os.chmod(partial, old.st_mode & 0o777)
        os.replace(partial, target)
    except BaseException:
        with contextlib.suppress(OSError):
            os.remove(partial)
        raise
