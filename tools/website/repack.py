"""Turn wheels into archives of bytecode, without their tests. repack.js runs this in Pyodide.

Bytecode suits only the Python that made it, and spares each reader the time to compile it.
"""

import importlib.util
import marshal
import re
import zipfile
from pathlib import Path

_ARCHIVES = {"ipython": "base", "mpmath": "base", "numpy": "base", "sympy": "sympy"}
_UNUSED = re.compile(
    r"(^|/)(tests|benchmarks|f2py|include|_examples)/|\.(pyi|pxd|a)$|_tests\.cpython|\.data/"
    r"|^IPython/(?!(lib/pretty|core/inputtransformer2|utils/tokenutil)\.py)|/RECORD$"
)


def repack(wheels: Path, folder: Path) -> None:
    for wheel in sorted(wheels.glob("*.whl")):
        target = folder / f"{_ARCHIVES[wheel.name.partition('-')[0]]}.zip"
        with zipfile.ZipFile(wheel) as source, zipfile.ZipFile(target, "a") as archive:
            for name in source.namelist():
                if not _UNUSED.search(name) and not name.endswith("/"):
                    content = source.read(name)
                    if name.endswith(".py"):
                        name, content = f"{name}c", _bytecode(name, content)
                    archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)


def _bytecode(name: str, source: bytes) -> bytes:
    header = importlib.util.MAGIC_NUMBER + bytes(12)  # no source lies beside it to be checked
    return header + marshal.dumps(compile(source, name, "exec", dont_inherit=True))
