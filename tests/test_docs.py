"""The manual's examples run, and its links lead somewhere."""

import doctest
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from inspections.plans.unfolding import unfold
from qa_site import cli
from tests.processes import environment, gaugebook
from tests.shop import pdf_of

ROOT = Path(__file__).parent.parent
PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}


def blocks(language, page=""):
    texts = (text for path, text in sorted(PAGES.items()) if path.name.startswith(page))
    return [block for text in texts for block in re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)]


def test_links_lead_to_a_file_and_a_heading():
    for page, text in PAGES.items():
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = (page.parent / name).resolve() if name else page
            assert target.exists(), (page.name, name)
            if anchor:
                headings = re.findall(r"^#+ (.*)", PAGES[target], re.M)
                assert anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}


def test_the_readme_lists_every_page():
    assert {path.name for path in ROOT.glob("docs/*.md")} == set(
        re.findall(r"docs/([\w.-]+\.md)", PAGES[ROOT / "README.md"])
    )


@pytest.mark.parametrize("block", [block for block in blocks("python") if ">>>" in block], ids=len)
def test_an_interactive_example_prints_what_it_shows(block):
    results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(block, {}, "docs", None, 0))
    assert (results.failed, bool(results.attempted)) == (0, True)


@pytest.mark.parametrize("block", blocks("console"), ids=len)
def test_a_command_prints_what_is_shown(block, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    command, _, shown = block.partition("\n")
    printed = gaugebook(tmp_path, *shlex.split(command)[2:]).stdout
    assert doctest.OutputChecker().check_output(
        shown, printed, doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    )


def test_each_command_option_and_setting_that_is_named_exists():
    lines = "\n".join(blocks("sh")).translate(str.maketrans("", "", "[]")).replace("--port N", "--port 1")
    commands = {
        tuple(shlex.split(line, comments=True))
        for line in re.findall(r"(?:^| )gaugebook (\w.*)", lines, re.M)
    }
    assert len(commands) > 10
    for words in commands - {("check", "--deploy"), ("migrate",)}:  # Django's own, which tests/site runs
        assert cli.make_parser().parse_args(words).run
    source = "".join(
        path.read_text(encoding="utf-8")
        for top in ("qa_site", "tests")
        for path in (ROOT / top).rglob("*.py")
    )
    assert all(f'"{name}"' in source for name in re.findall(r"GAUGEBOOK_[A-Z_]+", "".join(PAGES.values())))


def shell(script, data, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = environment(data, PATH=path, no_proxy="127.0.0.1")
    return subprocess.run(["sh", "-ec", script], cwd=folder, env=env, capture_output=True, text=True)


def test_the_readmes_commands_that_need_no_plant(tmp_path):
    printed = shell(blocks("sh", "README")[-1], tmp_path, ROOT).stdout
    assert "TCVN 4683-5:2008" in printed
    assert "failing: 1" in printed


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
def test_a_token_is_got_and_used_as_shown(demo, tmp_path):
    script = blocks("sh", "api")[0].replace("http://127.0.0.1:8000", demo.url)
    assert {lot["status"] for lot in json.loads(shell(script, tmp_path, ROOT).stdout)["results"]} == {
        "submitted"
    }


def test_a_plant_is_backed_up_restored_and_rechecked_as_shown(demo, tmp_path):
    done = shell(blocks("sh", "backup")[0].replace("/srv/new", str(tmp_path / "new")), demo.data, tmp_path)
    assert (done.returncode, done.stdout.endswith("Faults: 0.\n")) == (0, True), done.stdout + done.stderr


def test_the_plan_in_the_manual_unfolds():
    assert {"D2", "size"} < {item.key for item in unfold(blocks("text", "plans")[0])}


def test_the_main_job_runs_as_the_api_page_shows(demo, monkeypatch):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    (script,), names = blocks("python", "api"), {}
    exec(script.replace("http://127.0.0.1:8000", demo.url), names)
    assert demo.api("supervisor")(f"certificates/?inspection={names['lot']['id']}")["count"] == 1


def test_a_certificates_data_is_read_as_shown(shop, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "GB-2026-00001.pdf").write_bytes(pdf_of(certificate := shop.certificate()))
    exec(blocks("python", "certificate-data")[0], names := {})
    assert names["data"]["number"] == certificate.number


def test_a_new_standard_is_one_module_and_its_table(tmp_path):
    package = shutil.copytree(ROOT / "standards", tmp_path / "standards") / "ws101"
    package.mkdir()
    (package / "pins.csv").write_text(*blocks("csv", "architecture"))
    (package / "__init__.py").write_text(*blocks("python", "architecture"))
    script = "import standards; d = standards.resolve('pin 8')['d']; print(d.lower, d.upper, d.source)"
    printed = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert printed.stdout == "8.006 8.015 WS 101, Table 1\n"
