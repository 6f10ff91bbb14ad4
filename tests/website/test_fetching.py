"""The site's pins, and its fetching, tried on small packages made here."""

import base64
import hashlib
import json
import shutil
import tarfile
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from website import npm, wheels
from website.errors import SiteError

needs_npm = pytest.mark.skipif(not shutil.which("npm"), reason="npm is not installed")


def lock_a_package(folder, version, honest=True):
    """A project that depends on one tarball."""
    (folder / "manifest").write_text(json.dumps({"name": "tiny", "version": version}))
    with tarfile.open(path := folder / f"tiny-{version}.tgz", "w:gz") as tarball:
        tarball.add(folder / "manifest", "package/package.json")
    hashed = base64.b64encode(hashlib.sha512(path.read_bytes() * honest).digest()).decode()
    project = {"dependencies": {"tiny": f"file:{path}"}}
    entry = {"version": version, "resolved": f"file:{path}", "integrity": f"sha512-{hashed}"}
    lock = {"lockfileVersion": 3, "packages": {"": project, "node_modules/tiny": entry}}
    (folder / "package.json").write_text(json.dumps(project))
    (folder / "package-lock.json").write_text(json.dumps(lock))


@pytest.fixture
def installed(tmp_path, monkeypatch):
    monkeypatch.setenv("npm_config_offline", "true")
    monkeypatch.setenv("npm_config_cache", str(tmp_path / "cache"))

    def installed(_=None):
        modules = npm.node_modules(tmp_path, tmp_path / "kept")
        return json.loads((modules / "tiny" / "package.json").read_text())["version"]

    return installed


def test_each_npm_package_has_a_hash_and_no_address():
    _, *packages = json.loads((npm.HERE / "package-lock.json").read_text())["packages"].values()
    assert packages and all("integrity" in entry and "resolved" not in entry for entry in packages)


@needs_npm
def test_npm_runs_once_for_two_callers_and_again_for_a_new_lock(tmp_path, installed, capsys):
    lock_a_package(tmp_path, "1.0.0")
    with ThreadPoolExecutor() as pool:
        assert list(pool.map(installed, range(2))) == ["1.0.0"] * 2
    assert capsys.readouterr().out.count("Installing") == 1
    lock_a_package(tmp_path, "2.0.0")
    assert installed() == "2.0.0"


@needs_npm
def test_an_npm_package_with_the_wrong_hash_is_refused(tmp_path, installed):
    lock_a_package(tmp_path, "1.0.0", honest=False)
    with pytest.raises(SiteError, match="EINTEGRITY"):
        installed()


def test_a_missing_npm_is_named(tmp_path, installed, monkeypatch):
    lock_a_package(tmp_path, "1.0.0")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SiteError, match="There is no npm command"):
        installed()


def test_wheels_come_by_the_users_pip_settings_and_must_have_their_hashes(tmp_path, monkeypatch):
    with zipfile.ZipFile(path := tmp_path / "tiny-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("tiny-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: tiny\nVersion: 1")
        wheel.writestr("tiny-1.dist-info/WHEEL", "Wheel-Version: 1.0\nTag: py3-none-any")
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", tmp_path.as_uri())
    pins = tmp_path / "pins.txt"
    pins.write_text(f"tiny==1 --hash=sha256:{'0' * 64}")
    with pytest.raises(SiteError, match="DO NOT MATCH THE HASHES"):
        wheels.download(tmp_path / "got", pins)
    pins.write_text(f"tiny==1 --hash=sha256:{hashlib.sha256(path.read_bytes()).hexdigest()}")
    assert wheels.download(tmp_path / "got", pins) == [tmp_path / "got" / path.name]
