"""Headless Chromium, and the console in it."""

import os
import shutil
from urllib.parse import urlencode

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import WebDriverWait

EDITOR = "document.querySelector('.CodeMirror').CodeMirror"

# Reads the arrows off the drawing itself: the boxes that each line starts and ends at.
ARROWS = """
const nodes = [...document.querySelectorAll(".node")];
const nodeAt = ({ x, y }) => nodes.find((node) => {
  const box = node.querySelector("rect").getBBox();
  return x > box.x - 2 && x < box.x + box.width + 2 && y > box.y - 2 && y < box.y + box.height + 2;
});
const label = (group) => group.querySelector("text").textContent;
return [...document.querySelectorAll(arguments[0])].map((edge) => {
  const line = edge.querySelector("path[marker-end]");
  const [from, to] = [0, line.getTotalLength()].map((at) => nodeAt(line.getPointAtLength(at)));
  return [label(from), label(edge), label(to)];
});
"""


class Console:
    def __init__(self, browser):
        self.browser = browser

    def open(self, server, query=None):
        self.browser.get("about:blank")
        fragment = "" if query is None else "#" + urlencode({"query": query})
        self.browser.get(f"{server.url}/{fragment}")
        self.wait(lambda: self.texts(".CodeMirror"))

    def wait(self, condition):
        return WebDriverWait(self.browser, 60, 0.03).until(lambda _: condition())

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.browser.execute_script(script, selector)

    def type(self, *keys):
        self.browser.switch_to.active_element.send_keys(*keys)

    def query(self):
        return self.browser.execute_script(f"return {EDITOR}.getValue()")

    def write(self, text):
        self.browser.execute_script(f"{EDITOR}.setValue(arguments[0])", text)

    def complete(self, typed):
        """The text after typing this into an empty editor and taking the first offer."""
        self.write("")
        self.type(typed, Keys.CONTROL, Keys.SPACE)
        self.wait(lambda: self.texts(".CodeMirror-hint"))
        self.type(Keys.ENTER)
        return self.query()

    def download(self, title, saved):
        """The bytes of the file `saved`, which the format with this title gives."""
        behaviour = {"behavior": "allow", "downloadPath": str(saved.parent)}
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)
        self.find("#download summary").click()
        self.browser.find_element(By.XPATH, f"//*[@id='formats']/*[.='{title}']").click()
        return self.wait(lambda: saved.exists() and saved.read_bytes())

    def status(self):
        """Waits for the work under way to end."""
        return self.wait(lambda: self.texts("#status[aria-busy=false]"))[0]

    def run(self, server, query):
        self.open(server, query)
        self.find("#run").click()
        return self.status()

    def nodes(self, selector=".node"):
        return sorted(self.texts(f"{selector} text"))

    def arrows(self, selector=".edge"):
        return sorted(map(tuple, self.browser.execute_script(ARROWS, selector)))


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not chromium or not driver:
        pytest.skip("chromium and chromedriver are not on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    flags = """headless disable-gpu disable-quic no-first-run disable-background-networking
        disable-component-update disable-sync no-proxy-server lang=en window-size=1280,900"""
    for flag in flags.split():
        options.add_argument(f"--{flag}")
    options.add_argument(f"--user-data-dir={tmp_path_factory.mktemp('chromium')}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with webdriver.Chrome(service=Service(driver), options=options) as chrome:
        yield chrome


@pytest.fixture
def console(browser):
    """Fails a test in which a script threw or the Content-Security-Policy was broken."""
    yield Console(browser)
    assert [entry for entry in browser.get_log("browser") if entry["source"] != "network"] == []
