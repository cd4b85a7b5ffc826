"""The Maven and Gradle examples, each copied out of the checkout and built from the local Maven repository."""

import os
import re
import shutil
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import GW, NATIVE, PAIRS, ROOT, Run, installed_jar, output_of, run

ANNOTATION = f'@GraphWalker("{PAIRS}")'
BY_CLASS = """@GraphWalker(pathGenerator = org.djplus.graphwalker.DJPlus.class,
    stopCondition = org.djplus.graphwalker.EdgePairCoverage.class)"""
RUNNER = """package org.djplus.example;
public class Runner {
    public static void main(String[] arguments) throws java.io.IOException {
        var executor = new org.graphwalker.java.test.TestExecutor(OrderSteps.class);
        System.out.println(executor.execute().getResultsAsString());
    }
}"""
JUPITER_TEST = """package org.djplus.example;
class PlannedTest {
    @org.junit.jupiter.api.TestFactory
    Iterable<org.junit.jupiter.api.DynamicTest> orders() {
        return org.djplus.junit.PlannedTests.of(OrderSteps.class);
    }
}"""


@pytest.fixture(scope="module", autouse=True)
def published() -> None:
    output_of(run(ROOT / "gradle/run", ":djplus-graphwalker:publishToMavenLocal", ":djplus-junit:publishToMavenLocal"))


class Example:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        for name in ("maven", "gradle"):
            outputs = shutil.ignore_patterns("target", "build", ".gradle")
            shutil.copytree(ROOT / "examples" / name, folder / name, ignore=outputs)

    def replace(self, file_name: str, old: str, new: str) -> None:
        [file] = (self.folder / "maven").rglob(file_name)
        assert old in file.read_text()
        file.write_text(file.read_text().replace(old, new, 1))

    def add_class(self, name: str, source: str) -> None:
        (self.folder / f"maven/src/test/java/org/djplus/example/{name}.java").write_text(source)

    def move_generator_to_model(self) -> None:
        self.replace("OrderSteps.java", ANNOTATION, "@GraphWalker")
        self.replace("OrderModel.json", '"startElementId"', f'"generator": "{PAIRS}", "startElementId"')

    def maven(self, *goals: str, **variables: Path) -> Run:
        command = ["mvn", "--batch-mode", "--no-transfer-progress", *goals]
        return run(*command, cwd=self.folder / "maven", MAVEN_OPTS="-XX:TieredStopAtLevel=1", **variables)


@pytest.fixture
def example(tmp_path: Path) -> Example:
    return Example(tmp_path / "a project")


def assert_suite_ran(result: Run, times: int) -> None:
    """Two tests, each on a new order, which take 2 + 3 edges to end and 7 more to cover the ten pairs."""
    output = output_of(result)
    assert sorted(re.findall(r"The order ended (\w+)", output)) == ["CANCELLED"] * times + ["SHIPPED"] * times
    assert output.count('"edgeCoverage": 100') == times


def test_maven_with_the_generator_in_the_annotation(example: Example) -> None:
    assert_suite_ran(example.maven("test", "graphwalker:test"), times=2)


def test_maven_with_the_generator_in_the_model_file(example: Example) -> None:
    example.move_generator_to_model()
    assert_suite_ran(example.maven("test", "graphwalker:test"), times=2)


def test_maven_with_the_generator_as_a_class(example: Example) -> None:
    example.replace("OrderSteps.java", ANNOTATION, BY_CLASS)
    assert_suite_ran(example.maven("test", "graphwalker:test"), times=2)


def test_maven_as_graphwalkers_archetype_has_it_with_no_annotation_and_by_exec_java(example: Example) -> None:
    example.move_generator_to_model()
    example.replace("OrderSteps.java", "@GraphWalker\n", "")
    example.add_class("Runner", RUNNER)
    options = ["-Dexec.mainClass=org.djplus.example.Runner", "-Dexec.classpathScope=test"]
    assert_suite_ran(example.maven("test-compile", "org.codehaus.mojo:exec-maven-plugin:3.5.0:java", *options), times=1)


@pytest.mark.parametrize("junit", ["5.10.0", "6.1.3"])
def test_the_junit_adapter_listed_first_leaves_a_project_its_own_junit(example: Example, junit: str) -> None:
    dependencies = f"""<dependencies>
        <dependency><groupId>org.djplus</groupId><artifactId>djplus-junit</artifactId>
            <version>${{djplus.version}}</version></dependency>
        <dependency><groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId>
            <version>{junit}</version></dependency>"""
    example.replace("pom.xml", "<dependencies>", dependencies)
    example.add_class("PlannedTest", JUPITER_TEST)
    result = example.maven("test", "-Dtest=PlannedTest", "-Dmaven.compiler.release=17")
    assert "Tests run: 2, Failures: 0, Errors: 0" in output_of(result)


def test_maven_on_jdk_25(example: Example, jdk25: Path) -> None:
    example.move_generator_to_model()
    assert_suite_ran(example.maven("test", "graphwalker:test", JAVA_HOME=jdk25), times=2)


def test_maven_reports_a_failing_step(example: Example) -> None:
    example.replace("Order.java", "move(State.PAID, State.SHIPPED)", "move(State.PAID, State.PAID)")
    result = example.maven("graphwalker:test")
    assert result.returncode != 0
    assert "expected:<SHIPPED> but was:<PAID>" in result.stdout
    assert '"totalFailedNumberOfModels": 1' in result.stdout


def test_maven_names_the_remedy_for_the_wrong_order(example: Example) -> None:
    graphwalker = """<dependency><groupId>org.graphwalker</groupId><artifactId>graphwalker-dsl</artifactId>
        <version>${graphwalker.version}</version></dependency>"""
    example.replace("pom.xml", "<dependencies>", "<dependencies>" + graphwalker)
    result = example.maven("test")
    assert result.returncode != 0
    assert re.search(r"djplus-graphwalker.* before ", result.stdout)


def test_gradle_with_the_generator_in_the_annotation_and_in_the_model_file(example: Example) -> None:
    assert_suite_ran(run("gradle", "--console=plain", "test", cwd=example.folder / "gradle"), times=1)
    example.move_generator_to_model()
    shutil.rmtree(example.folder / "gradle/build/generated")
    assert_suite_ran(run("gradle", "--console=plain", "test", cwd=example.folder / "gradle"), times=1)


def test_the_published_jar_has_its_library_pom_and_sources() -> None:
    version = output_of(run(GW, "--version")).split()[-1]
    stem = Path.home() / f".m2/repository/org/djplus/djplus-graphwalker/{version}/djplus-graphwalker-{version}"

    dependencies = ElementTree.parse(f"{stem}.pom").findall(".//{*}dependency")
    assert {(d.findtext("{*}groupId"), d.findtext("{*}version")) for d in dependencies} == {
        ("org.graphwalker", "4.3.3")
    }
    with zipfile.ZipFile(f"{stem}.jar") as jar, zipfile.ZipFile(f"{stem}-sources.jar") as sources:
        assert any(name.startswith(NATIVE) and not name.endswith("/") for name in jar.namelist())
        assert jar.read("org/djplus/graphwalker/DJPlus.class")[6:8] == bytes([0, 55]), "not Java 11"
        assert "org/djplus/graphwalker/DJPlus.java" in sources.namelist()


def test_an_older_graphwalker_is_named_in_one_line(tmp_path: Path) -> None:
    for module in ("core", "dsl"):
        artifact = f"-Dartifact=org.graphwalker:graphwalker-{module}:4.2.0"
        output_of(
            run("mvn", "--batch-mode", "dependency:copy", artifact, f"-DoutputDirectory={tmp_path}", cwd=tmp_path)
        )
    parse = f'org.graphwalker.dsl.antlr.generator.GeneratorFactory.parse("{PAIRS}");'
    (tmp_path / "Main.java").write_text(f"class Main {{ public static void main(String[] a) {{ {parse} }} }}")
    libraries = [jar for jar in installed_jar().parent.glob("*.jar") if jar.name.startswith(("antlr", "slf4j"))]
    class_path = os.pathsep.join(map(str, [installed_jar(), *tmp_path.glob("*.jar"), *libraries]))
    error = run("java", "-cp", class_path, tmp_path / "Main.java").stderr
    assert "djplus needs GraphWalker 4.3.0 or later, but found 4.2.0" in error
