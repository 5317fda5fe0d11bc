"""Makes report.png, the picture in docs/reports.md, from the report of cases/nsm-15m-static.yaml.

Run it with /usr/bin/python3 after ./quickstart test, which installs Chromium.
"""

import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "tests" / "e2e"))

from browser import Browser  # noqa: E402
from harness import run_case  # noqa: E402

AFTER_RUPTURE = """{
    const slider = document.querySelector("#viewer input");
    slider.value = Math.round((slider.valueAsNumber + Number(slider.max)) / 2);
    slider.dispatchEvent(new Event("input"));
    document.querySelector("#viewer .note").remove();
    document.querySelector("#viewer").style.padding = "16px";
}"""

with tempfile.TemporaryDirectory() as folder:
    result = run_case("nsm-15m-static", folder, "--report")
    browser = Browser(Path(folder) / "profile")
    browser.open(result.path.with_suffix(".html"))
    browser.evaluate(AFTER_RUPTURE)
    (HERE / "report.png").write_bytes(browser.screenshot("#viewer", scale=1.25))
    browser.close()
