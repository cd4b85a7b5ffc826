"""The files in build/release, taken as a user takes them, and the ways to run them as other systems would."""

import os
import re
import shutil
import tempfile
import zipfile
from functools import cache
from pathlib import Path

from support import NATIVE, ROOT, Run, output_of, run

RELEASE = ROOT / "build/release"
SYSTEMS = ROOT / "build/platforms"
[VERSION] = re.findall(r'^version = "(.*)"', (ROOT / "Cargo.toml").read_text(), re.MULTILINE)
[ENTRY_POINT] = re.findall(r"fn (Java_\w+)", (ROOT / "src/bridge/mod.rs").read_text())

LIBRARIES = {
    "linux-x86_64": "libdjplus.so",
    "linux-aarch64": "libdjplus.so",
    "linux-musl-x86_64": "libdjplus.so",
    "windows-x86_64": "djplus.dll",
    "macos-x86_64": "libdjplus.dylib",
    "macos-aarch64": "libdjplus.dylib",
}
QEMU = ("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu")

# Everything runs from here. Java on Windows takes its arguments in the system's code page, which has these letters.
_temporary = tempfile.TemporaryDirectory(prefix="djplus-")
FOLDER = Path(_temporary.name) / "Jörg Müller (tests)"
FOLDER.mkdir()


def artifact(name: str, ending: str = ".jar") -> Path:
    return RELEASE / f"maven/org/djplus/{name}/{VERSION}/{name}-{VERSION}{ending}"


@cache
def library(platform: str) -> Path:
    with zipfile.ZipFile(artifact("djplus-graphwalker")) as jar:
        return Path(jar.extract(f"{NATIVE}/{platform}/{LIBRARIES[platform]}", FOLDER / "jar"))


@cache
def command(platform: str) -> Path:
    [archive] = RELEASE.glob(f"djplus-{VERSION}-{platform}.*")
    shutil.unpack_archive(archive, FOLDER)
    [program] = (FOLDER / f"djplus-{VERSION}-{platform}").glob("djplus*")
    return program


@cache
def gw_folder() -> Path:
    # Not Python's zipfile, which drops the permissions.
    output_of(run("unzip", "-q", RELEASE / f"djplus-{VERSION}-gw.zip", "-d", FOLDER))
    return FOLDER / f"djplus-{VERSION}"


@cache
def maven_project() -> tuple[Run, list[Path]]:
    """Tests the Maven example with no cargo, and nothing of ours but the release. Gives its class path too."""
    project = shutil.copytree(ROOT / "examples/maven", FOLDER / "maven", ignore=shutil.ignore_patterns("target"))
    address = f"<id>djplus</id><url>{(RELEASE / 'maven').as_uri()}</url>"
    repositories = f"""<repositories><repository>{address}</repository></repositories>
        <pluginRepositories><pluginRepository>{address}</pluginRepository></pluginRepositories>"""
    pom = project / "pom.xml"
    pom.write_text(pom.read_text().replace("<dependencies>", repositories + "<dependencies>", 1))
    # Other projects' jars are kept from run to run.
    local = SYSTEMS / "maven"
    shutil.rmtree(local / "org/djplus", ignore_errors=True)
    path = os.pathsep.join(folder for folder in os.get_exec_path() if not shutil.which("cargo", path=folder))
    options = ["--batch-mode", "--strict-checksums", f"-Dmaven.repo.local={local}", "-Dmdep.outputFile=class-path"]
    result = run("mvn", *options, "test", "graphwalker:test", "dependency:build-classpath", cwd=project, PATH=path)
    output_of(result)
    jars = [Path(jar) for jar in (project / "class-path").read_text().split(os.pathsep)]
    return result, [project / "target/classes", project / "target/test-classes", *jars]


def on_windows(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")
