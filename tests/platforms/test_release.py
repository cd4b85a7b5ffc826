"""What the release holds, and what its binaries ask of a system."""

import hashlib
import re
import struct
import zipfile
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import pytest
from released import ENTRY_POINT, LIBRARIES, RELEASE, VERSION, artifact, command, library
from support import NATIVE, output_of, run

ARTIFACTS = ["djplus-graphwalker", "djplus-junit", "djplus-selenium", "djplus-hdl"]
both_binaries = pytest.mark.parametrize("binary", [library, command])
Binary = Callable[[str], Path]


def names_in(archive: Path) -> list[str]:
    with zipfile.ZipFile(archive) as opened:
        return [name for name in opened.namelist() if not name.endswith("/")]


def dump(file: Path, *options: str) -> str:
    return output_of(run("llvm-objdump", *options, file))


@pytest.mark.parametrize("name", ARTIFACTS)
def test_an_artifact_is_as_maven_central_wants_it(name: str) -> None:
    bundle = names_in(RELEASE / f"djplus-{VERSION}-maven.zip")
    for ending in (".jar", ".pom", "-sources.jar", "-javadoc.jar"):
        file = artifact(name, ending)
        assert str(file.relative_to(RELEASE / "maven")) in bundle
        for method in ("md5", "sha1", "sha256", "sha512"):
            assert Path(f"{file}.{method}").read_text().strip() == hashlib.new(method, file.read_bytes()).hexdigest()

    pom = ElementTree.parse(artifact(name, ".pom"))
    for field in ("name", "description", "url", "licenses/license/url", "developers/developer/name", "scm/connection"):
        assert pom.findtext("/".join(f"{{*}}{tag}" for tag in field.split("/"))), field
    assert any(file.endswith(".java") for file in names_in(artifact(name, "-sources.jar")))
    pages = names_in(artifact(name, "-javadoc.jar"))
    assert "index.html" in pages
    assert not any("/internal/" in page for page in pages)


def test_every_download_has_its_checksum() -> None:
    checked = output_of(run("sha256sum", "--check", "SHA256SUMS", cwd=RELEASE))
    assert checked.count(": OK") == len(LIBRARIES) + 2


def test_the_one_jar_has_every_library() -> None:
    libraries = {name for name in names_in(artifact("djplus-graphwalker")) if name.startswith(NATIVE)}
    assert libraries == {f"{NATIVE}/{platform}/{file}" for platform, file in LIBRARIES.items()}


def test_the_binaries_come_with_the_licences_of_what_they_hold() -> None:
    with zipfile.ZipFile(artifact("djplus-graphwalker")) as jar:
        notices = jar.read("META-INF/THIRD-PARTY.txt")
    assert b"petgraph" in notices
    assert b"Fabrice Bellard" in notices, "QuickJS's licence is missing"
    assert command("windows-x86_64").with_name("THIRD-PARTY.txt").read_bytes() == notices


@both_binaries
@pytest.mark.parametrize("platform", ["linux-x86_64", "linux-aarch64"])
def test_linux_needs_only_glibc_2_17(platform: str, binary: Binary) -> None:
    headers = dump(binary(platform), "--private-headers")
    assert max(int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", headers)) <= 17
    for needed in re.findall(r"NEEDED +(\S+)", headers):
        assert re.match(r"(libc|libm|libdl|libpthread|librt|libutil)\.so|ld-linux", needed)


@both_binaries
def test_windows_needs_only_its_own_dlls(binary: Binary) -> None:
    needed = re.findall(r"DLL Name: (\S+)\.dll", dump(binary("windows-x86_64"), "--private-headers"))
    own = "api-ms-win-core-.*|advapi32|bcryptprimitives|kernel32|msvcrt|ntdll|userenv|ws2_32"
    assert needed
    assert [name for name in needed if not re.fullmatch(own, name.lower())] == []


@both_binaries
@pytest.mark.parametrize(("platform", "processor"), [("macos-x86_64", "X86_64"), ("macos-aarch64", "ARM64")])
def test_macos_needs_only_the_system_of_version_11(platform: str, processor: str, binary: Binary) -> None:
    headers = dump(binary(platform), "--macho", "--private-headers")
    assert re.search(rf"MH_MAGIC_64 +{processor} ", headers)
    assert re.findall(r"minos (\S+)", headers) == ["11.0"]
    needed = re.findall(r"LC_LOAD_DYLIB\s+cmdsize \d+\s+name (\S+)", headers)
    assert "/usr/lib/libSystem.B.dylib" in needed
    assert all(name.startswith(("/usr/lib/", "/System/Library/")) for name in needed)


@pytest.mark.parametrize("platform", ["macos-x86_64", "macos-aarch64"])
def test_a_macos_library_exports_the_entry_point(platform: str) -> None:
    assert f"_{ENTRY_POINT}" in dump(library(platform), "--macho", "--exports-trie").split()


@both_binaries
def test_the_signature_that_apple_silicon_demands_fits_the_code(binary: Binary) -> None:
    file = binary("macos-aarch64")
    [offset] = re.findall(
        r"LC_CODE_SIGNATURE\s+cmdsize \d+\s+dataoff (\d+)", dump(file, "--macho", "--private-headers")
    )
    code, signature = file.read_bytes()[: int(offset)], file.read_bytes()[int(offset) :]
    directory = signature[signature.index(bytes.fromhex("fade0c02")) :]
    hashes, pages, length, page_bits = struct.unpack_from(">16xI8xII3xB", directory)
    assert length == len(code)
    actual = b"".join(hashlib.sha256(code[i << page_bits : (i + 1) << page_bits]).digest() for i in range(pages))
    assert directory[hashes : hashes + len(actual)] == actual
