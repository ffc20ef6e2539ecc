"""The HTML pages, in headless Chromium with the network switched off."""

import base64
import os
import re
import shutil
import subprocess

import openpyxl
import pytest
from helpers import JOBS, ROOT, cli, job, program, solve
from selenium import webdriver
from selenium.webdriver.common.by import By

import ltbfe

TITLE = "<script>window.hacked = 1</script> & </title>"
PAINTED = """const canvas = document.querySelector("canvas"), {width, height} = canvas;
const copy = new OffscreenCanvas(width, height).getContext("2d");
copy.drawImage(canvas, 0, 0);
return copy.getImageData(0, 0, width, height).data.filter((v, i) => i % 4 == 0 && v < 250).length / (width * height);"""
PICTURE = 'return document.querySelector("canvas").toDataURL()'


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = program("chromium")
    flags = "headless disable-gpu disable-quic no-first-run disable-sync"
    flags += " disable-background-networking disable-component-update"
    for flag in [*flags.split(), "window-size=1100,900", "host-resolver-rules=MAP * ~NOTFOUND"]:
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(program("chromedriver"))) as driver:
        driver.set_network_conditions(offline=True, latency=0, throughput=0)
        yield driver


def test_the_calculation_report(browser, tmp_path):
    done = cli(
        "report", JOBS / "design.toml", "--set", f"title={TITLE}", "--set", "model.modes=2", "--to", tmp_path / "a.html"
    )
    assert done.returncode == 0, done.stderr
    browser.get((tmp_path / "a.html").as_uri())
    assert browser.title == browser.find_element(By.TAG_NAME, "h1").text == TITLE
    assert browser.execute_script("return window.hacked") is None
    text = browser.find_element(By.TAG_NAME, "body").text
    for words in (
        "beam theory",
        "Section constants",
        "do not cover",
        "χLT × Wy × fy / γM",
        "half the size",
        "Assumptions",
        "ltbfe 0.",
    ):
        assert words in text
    assert browser.execute_script("return [...document.images].map(image => image.naturalWidth > 500)") == [True, True]
    assert 0.03 < browser.execute_script(PAINTED) < 0.6
    before, canvas = browser.execute_script(PICTURE), browser.find_element(By.TAG_NAME, "canvas")
    browser.execute_script("arguments[0].scrollIntoView()", canvas)
    webdriver.ActionChains(browser).drag_and_drop_by_offset(canvas, 80, 20).perform()
    assert browser.execute_script(PICTURE) != before
    assert 0.03 < browser.execute_script(PAINTED) < 0.6
    browser.find_elements(By.TAG_NAME, "option")[1].click()
    assert browser.find_element(By.TAG_NAME, "figcaption").text.startswith("Mode 2")
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert browser.get_log("browser") == []


def test_a_sweeps_report_sorts_by_number(browser, tmp_path):
    folder = shutil.copytree(ROOT / "tests/stored/format1/sweep", tmp_path / "sweep")
    assert cli("report", folder, "--to", tmp_path / "a.html").returncode == 0
    browser.get((tmp_path / "a.html").as_uri())
    headings = browser.find_elements(By.CSS_SELECTOR, "thead th")
    column = [heading.text for heading in headings].index("mcr_kNm")
    for descending in (False, True):
        headings[column].click()
        values = [
            float(cell.text) for cell in browser.find_elements(By.CSS_SELECTOR, f".sortable td:nth-child({column + 1})")
        ]
        assert len(values) == 4
        assert values == sorted(values, reverse=descending)
    assert browser.execute_script("return document.images[0].naturalWidth") > 500
    assert browser.get_log("browser") == []


def test_the_notebook_view_draws(browser, tmp_path):
    (tmp_path / "a.html").write_text('<meta charset="utf-8">' + solve(title=TITLE)._repr_html_(), encoding="utf-8")
    browser.get((tmp_path / "a.html").as_uri())
    browser.switch_to.frame(0)
    assert browser.execute_script(PAINTED) > 0.03
    browser.switch_to.default_content()


def printed(browser, page, paper):
    """The text of each sheet. Nothing may reach past the margins."""
    browser.get(page.as_uri())
    sheet = browser.execute_cdp_cmd("Page.printToPDF", dict(zip(("paperWidth", "paperHeight"), paper, strict=True)))
    page.with_suffix(".pdf").write_bytes(base64.b64decode(sheet["data"]))
    done = subprocess.run(
        [program("pdftotext"), "-layout", page.with_suffix(".pdf"), "-"], capture_output=True, text=True
    )
    return done.stdout.split("\f")[:-1]


@pytest.mark.parametrize("load, word, paper", [(1.74, "PASSES", (8.5, 11)), (2.5, "FAILS", (8.27, 11.69))])
def test_the_verdict_is_on_page_one_in_the_jobs_units(browser, tmp_path, load, word, paper):
    cli("report", JOBS / "aisc.toml", "--set", f"loads.0.value={load}", "--to", tmp_path / "a.html")
    first, *others = printed(browser, tmp_path / "a.html", paper)
    for words in (word, "Example floor", "kip·ft", "Not checked", "pyaisc360", f"Page 1 of {1 + len(others)}"):
        assert words in first
    assert "Eq. F2-2" in "".join(others)


def test_a_schedules_verdicts_come_worst_first_in_its_report_and_workbook(browser, client, tmp_path):
    rows = ["Mark,Section,Span (m),UDL (kN/m),Grade,Code", "B1,IPE500,5,10,S355,EC3", "=B2,IPE300,7,20,S355,EC3"]
    (tmp_path / "a.csv").write_text("\n".join([*rows, "B3,IPE301,5,10,S355,EC3", "B4,IPE400,6,20,S355,AISC"]))
    table = ltbfe.sweep(tmp_path / "a.csv", out=tmp_path / "out", client=client)
    lines = list(openpyxl.load_workbook(tmp_path / "out/results.xlsx").active.iter_rows(min_row=2, max_row=5))
    expected = [("=B2", "FAILS"), ("B3", "not solved"), ("B4", "passes"), ("B1", "passes")]
    assert [(line[1].value, line[6].value) for line in lines] == expected
    assert (lines[0][1].data_type, lines[0][5].value) == ("s", pytest.approx(table["design.utilisation"][1]))
    cli("report", tmp_path / "out", "--to", tmp_path / "a.html")
    assert re.search(r"(?s)=B2.*FAILS.*B3.*B4.*B1", printed(browser, tmp_path / "a.html", (8.27, 11.69))[0])


def test_any_result_is_plotted_against_a_key_or_mapped_over_two(client, tmp_path):
    ltbfe.sweep(job(sweep={"length": [6, 8], "section": ["IPE300", "IPE400"]}), out=tmp_path, client=client)
    flags = "report", tmp_path, "--to", tmp_path / "a.html", "--plot", "length,section", "--result"
    assert cli(*flags, "section.It_mm4").returncode == 0
    assert "It_mm4 against length and section" in (tmp_path / "a.html").read_text()
    assert "no column of numbers" in cli(*flags, "kind").stderr
