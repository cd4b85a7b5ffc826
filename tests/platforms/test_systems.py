"""The release at work: on Linux, under Wine for Windows, under qemu for AArch64, and with musl."""

import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import pytest
from released import ENTRY_POINT, FOLDER, QEMU, SYSTEMS, command, gw_folder, library, maven_project, on_windows
from support import PAIRS, ROOT, SHOP, Run, assert_walked, error_of, names_of, output_of, run, steps_of

BANK = ROOT / "examples/bank/src/test/resources/org/djplus/bank/bank.json"
WINDOWS_JAVA = SYSTEMS / "java-windows"
QUICK = ("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
JAVAS: dict[str, tuple[str | Path, ...]] = {
    "java-11": (SYSTEMS / "java-11/bin/java",),
    "aarch64": (*QEMU, SYSTEMS / "java-aarch64/bin/java", *QUICK),
    "windows": ("wine", WINDOWS_JAVA / "bin/java.exe", *QUICK),
}
# The flow alone, the searches with their random choices, and the JavaScript engine.
REQUESTS = [
    (SHOP, "--criterion edge-pair"),
    (SHOP, "--criterion prime-path --tests 3"),
    (SHOP, "--criterion edge-triple --percent 70"),
    (BANK, "--criterion edge-pair"),
]


@cache
def model(original: Path) -> Path:
    return Path(shutil.copy(original, FOLDER / f"Köroğlu's {original.name}"))


@cache
def java_model(original: Path) -> Path:
    return Path(shutil.copy(original, FOLDER / f"Jörg's {original.name}"))


def gw_cmd(arguments: str, **variables: str) -> Run:
    """Runs a line as it would be typed in cmd.exe."""
    variables = {"JAVA_HOME": on_windows(WINDOWS_JAVA), "GW": on_windows(gw_folder() / "gw.cmd")} | variables
    script = FOLDER / f"typed-{hash(arguments)}.cmd"
    if not script.exists():
        # Unlike Windows, Wine has variables that are defined and empty.
        script.write_text(f'@if "%JAVA_HOME%"=="" set JAVA_HOME=\r\n@"%GW%" {arguments}\r\n')
    return run("wine", "cmd", "/c", script.name, cwd=FOLDER, **variables)


def walk_on_windows(file: Path, **variables: str) -> Run:
    return gw_cmd(f'offline -m "%MODEL%" "{PAIRS}"', MODEL=on_windows(file), **variables)


def walk_on_linux(file: Path) -> Run:
    return run(gw_folder() / "gw", "offline", "-m", file, PAIRS)


@pytest.mark.parametrize(("original", "options"), REQUESTS)
@pytest.mark.parametrize(
    ("platform", "runner"), [("windows-x86_64", ("wine",)), ("linux-aarch64", QEMU), ("linux-musl-x86_64", ())]
)
def test_the_command_plans_as_on_linux(platform: str, runner: tuple[str, ...], original: Path, options: str) -> None:
    arguments = ["plan", model(original).name, "--format", "json", *options.split()]
    expected = output_of(run(command("linux-x86_64"), *arguments, cwd=FOLDER))
    assert '"tests"' in expected
    assert output_of(run(*runner, command(platform), *arguments, cwd=FOLDER)) == expected


def test_the_zip_walks_the_shop_on_linux() -> None:
    assert_walked(walk_on_linux(model(SHOP)))


def test_the_zip_walks_the_shop_on_windows() -> None:
    assert_walked(walk_on_windows(java_model(SHOP)))


def test_the_zip_walks_guarded_models_alike_everywhere() -> None:
    bank = java_model(BANK)
    expected = names_of(steps_of(walk_on_linux(bank)))
    assert names_of(steps_of(walk_on_windows(bank))) == expected
    on_aarch64 = run(*JAVAS["aarch64"], "-jar", gw_folder() / "lib/gw.jar", "offline", "-m", bank, PAIRS)
    assert names_of(steps_of(on_aarch64)) == expected


def test_names_are_not_garbled_on_windows() -> None:
    renamed = FOLDER / "renamed.json"
    renamed.write_text(SHOP.read_text().replace('"v_Cart"', '"v_Köroğlu"'), encoding="utf-8")
    jar_alone = run(*JAVAS["windows"], "-jar", gw_folder() / "lib/gw.jar", "offline", "-g", renamed.name, cwd=FOLDER)
    for result in (walk_on_windows(renamed), jar_alone):
        assert "v_Köroğlu" in names_of(steps_of(result))


def test_gw_cmd_gives_its_version_and_fails_with_a_message() -> None:
    assert output_of(gw_cmd("--version")).startswith("org.graphwalker version: 4.3.3")
    assert "missing.json" in error_of(walk_on_windows(FOLDER / "missing.json"))
    assert "JAVA_HOME" in error_of(walk_on_windows(java_model(SHOP), JAVA_HOME="C:\\nowhere"))


def test_gw_cmd_finds_java_on_the_path() -> None:
    assert_walked(walk_on_windows(java_model(SHOP), JAVA_HOME="", WINEPATH=on_windows(WINDOWS_JAVA / "bin")))


def test_runs_on_windows_do_not_fill_the_temp_folder(tmp_path: Path) -> None:
    def walk(_: int) -> Run:
        return walk_on_windows(java_model(SHOP), JAVA_OPTS=f"-Djava.io.tmpdir={on_windows(tmp_path)}")

    assert_walked(walk(0))
    with ThreadPoolExecutor(3) as pool:
        for result in pool.map(walk, range(3)):
            assert_walked(result)
    assert_walked(walk(0))
    assert len(list(tmp_path.glob("*djplus*"))) == 1


def test_a_maven_project_passes_with_the_release_alone() -> None:
    result, _ = maven_project()
    assert re.search(r"Downloaded from djplus: file:.*djplus-graphwalker-[^/]*\.jar", result.stdout)
    assert result.stdout.count('"edgeCoverage": 100') == 2


@pytest.mark.parametrize("system", JAVAS)
def test_that_project_walks_on_other_systems(system: str) -> None:
    _, entries = maven_project()
    class_path = ";".join(map(on_windows, entries)) if system == "windows" else ":".join(map(str, entries))
    result = run(*JAVAS[system], "-cp", class_path, "org.junit.runner.JUnitCore", "org.djplus.example.OrderTest")
    assert re.findall(r"The order ended (\w+)", output_of(result)) in (
        ["CANCELLED", "SHIPPED"],
        ["SHIPPED", "CANCELLED"],
    )
    assert "OK (1 test)" in result.stdout


def test_the_musl_library_loads_under_musl_alone(tmp_path: Path) -> None:
    output_of(run("musl-gcc", Path(__file__).with_name("load.c"), "-o", tmp_path / "load"))
    mapped = output_of(run(tmp_path / "load", library("linux-musl-x86_64"), ENTRY_POINT))
    assert re.search("/ld-musl-|-linux-musl/libc.so", mapped), "the jar would not know this process for musl's"
    assert "libc.so.6" not in mapped
