"""The `gw` scripts: where they run from, when they build, and what is published."""

import os
import shutil
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import (
    GW,
    INSTALLED,
    MODELS,
    NATIVE,
    PAIRS,
    ROOT,
    SHOP,
    Run,
    assert_walked,
    error_of,
    installed_jar,
    names_of,
    offline,
    output_of,
    run,
    steps_of,
    walk_shop,
)


def test_version() -> None:
    assert output_of(run(GW, "--version")).startswith("org.graphwalker version: 4.3.3\n")
    # With more arguments it is GraphWalker that answers, and not the script.
    assert output_of(run(GW, "--debug", "OFF", "--version")).startswith("org.graphwalker version: 4.3.3")


def test_runs_through_a_relative_symlink_from_another_folder(tmp_path: Path) -> None:
    folder = tmp_path / "my tools"
    folder.mkdir()
    (folder / "gw").symlink_to(os.path.relpath(GW, folder))
    shutil.copy(SHOP, tmp_path / "my model.json")
    assert_walked(run("my tools/gw", "offline", "-m", "my model.json", PAIRS, cwd=tmp_path))


def test_starts_no_build_tool_once_built(tmp_path: Path) -> None:
    for tool in ("gradle", "cargo"):
        (tmp_path / tool).symlink_to(str(shutil.which("false")))
    assert_walked(walk_shop(GW, PATH=f"{tmp_path}{os.pathsep}{os.environ['PATH']}"))


def test_the_installed_folder_runs_outside_the_checkout(tmp_path: Path) -> None:
    moved = shutil.copytree(INSTALLED, tmp_path / "opt/dj plus")
    (tmp_path / "gw").symlink_to(moved / "gw")
    assert_walked(walk_shop("./gw", cwd=tmp_path))


def test_a_run_takes_nearly_all_its_classes_from_the_archive(tmp_path: Path) -> None:
    assert_walked(walk_shop(GW, JAVA_OPTS=f"-Xlog:class+load:file={tmp_path}/classes.log"))
    classes = (tmp_path / "classes.log").read_text().splitlines()
    assert sum("shared objects file" in line for line in classes) > 0.9 * len(classes)


def test_a_missing_java_is_named(tmp_path: Path) -> None:
    result = walk_shop(GW, JAVA_HOME=tmp_path)
    assert result.returncode == 1
    assert "JAVA_HOME" in result.stderr


def test_jvms_at_once_share_a_temp_folder_and_leave_nothing_in_it(tmp_path: Path) -> None:
    with ThreadPoolExecutor(4) as pool:
        for result in pool.map(lambda _: walk_shop(GW, JAVA_OPTS=f"-Djava.io.tmpdir={tmp_path}"), range(4)):
            assert_walked(result)
    assert list(tmp_path.rglob("*djplus*")) == []


def test_a_new_checkout_builds_once_and_again_after_each_change(tmp_path: Path) -> None:
    checkout = tmp_path / "new checkout"
    outputs = shutil.ignore_patterns(".git", ".gradle", "build", "target")
    shutil.copytree(ROOT, checkout, ignore=outputs, symlinks=True)
    # The library that is already built, since cargo would take minutes.
    with zipfile.ZipFile(installed_jar()) as jar:
        jar.extractall(tmp_path / "jar")

    def gw() -> Run:
        return walk_shop(checkout / "gw", DJPLUS_NATIVE_DIR=tmp_path / "jar" / NATIVE)

    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: gw(), range(2))
    assert output_of(first) == output_of(second) == output_of(walk_shop(GW))
    assert (first.stderr + second.stderr).count("djplus: building") == 1
    assert "failed" not in first.stderr + second.stderr
    assert not (checkout / "target").exists(), "Gradle's daemon missed DJPLUS_NATIVE_DIR, and ran cargo"
    assert_walked(gw())

    broken = checkout / "java/launcher/src/main/java/Broken.java"
    broken.write_text("class Broken {")
    for _ in range(2):
        failure = gw()
        assert (failure.returncode, failure.stdout) == (1, "")
        assert "Broken.java" in failure.stderr

    broken.unlink()
    assert output_of(gw()) == first.stdout
    assert_walked(gw())


def test_the_jar_alone_is_quiet_and_reads_utf_8_in_any_locale(tmp_path: Path, jdk25: Path) -> None:
    model = tmp_path / "shop.json"
    model.write_text(SHOP.read_text().replace('"v_Cart"', '"v_Köroğlu"'), encoding="utf-8")
    for java in ("java", jdk25 / "bin/java"):
        result = run(java, "-jar", INSTALLED / "lib/gw.jar", "offline", "-g", model, LC_ALL="C")
        assert "v_Köroğlu" in names_of(steps_of(result))


def test_opens_a_file_whose_name_is_not_ascii_without_a_locale(tmp_path: Path) -> None:
    model = shutil.copy(SHOP, tmp_path / "Köroğlu.json")
    assert_walked(run(GW, "offline", "-m", model, PAIRS, LC_ALL="C"))


@pytest.mark.parametrize(
    ("original", "before", "encoding", "cause"),
    [
        (SHOP, "", "utf-16", "UTF-16"),
        (SHOP, "", "utf-16-be", "UTF-16"),
        (SHOP, "", "utf-32", "UTF-32"),
        (MODELS / "lamp.graphml", "", "utf-16", "UTF-16"),
        (SHOP, "// The shop\n", "utf-8", "comment"),
        (SHOP, "# The shop\r\n", "utf-8-sig", "comment"),
        (SHOP, '\n\n{"name" "shop"}', "utf-8", "line 3"),
    ],
)
def test_names_what_makes_a_file_unreadable(
    tmp_path: Path, original: Path, before: str, encoding: str, cause: str
) -> None:
    model = tmp_path / original.name
    model.write_text(before + original.read_text(), encoding=encoding)
    error = error_of(run(GW, "offline", "-m", model, PAIRS))
    assert str(model) in error
    assert cause in error


def test_files_that_only_look_unreadable_are_walked(tmp_path: Path) -> None:
    shop, lamp = tmp_path / "shop.json", tmp_path / "lamp.graphml"
    shop.write_text(f"/* http://shop */\n{SHOP.read_text()}", encoding="utf-8-sig")
    assert_walked(run(GW, "offline", "-m", shop, PAIRS))
    lamp.write_text((MODELS / lamp.name).read_text().replace("UTF-8", "UTF-16"), encoding="utf-16")
    assert offline(lamp, PAIRS)[0] == "e_PlugIn"


@pytest.mark.parametrize(
    ("version", "chosen"),
    [("4.3", "wrapper"), ("4.4", "path"), ("8.14.3", "path"), ("9.6.1", "path"), ("9.10", "wrapper"), ("", "wrapper")],
)
def test_gradle_on_the_path_is_used_unless_the_build_is_not_written_for_it(
    tmp_path: Path, version: str, chosen: str
) -> None:
    shutil.copytree(ROOT / "gradle", tmp_path / "gradle")
    (tmp_path / "bin").mkdir()
    scripts = {"gradlew": "echo wrapper", "bin/gradle": f'[ "$1" = --version ] && echo Gradle {version} || echo path'}
    for name, script in scripts.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    result = run(tmp_path / "gradle/run", "jar", PATH=f"{tmp_path}/bin:{os.environ['PATH']}")
    assert result.stderr.split() == [chosen]
