"""Headless Chromium, for the tests of the live page."""

import contextlib
import os
import shutil

import pytest

import harness

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
         "--disable-dev-shm-usage", "--hide-scrollbars"]
PHONE, DESKTOP = (360, 740), (1200, 800)


@contextlib.contextmanager
def chromium():
    """Skips the test where there is no browser."""
    webdriver = pytest.importorskip("selenium.webdriver", reason="selenium is not installed")
    program = shutil.which("chromium") or shutil.which("google-chrome")
    if not program or not shutil.which("chromedriver"):
        pytest.skip("chromium and chromedriver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    service = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    driver = webdriver.Chrome(service=service, options=options)
    try:
        yield Page(driver)
    finally:
        driver.quit()


class Page:
    def __init__(self, driver):
        self.driver = driver

    def open(self, gateway, query=""):
        self.driver.get(f"http://127.0.0.1:{gateway.ports['http']}/{query}")

    def emulate(self, screen, scheme="light"):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": screen[0], "height": screen[1], "deviceScaleFactor": 1, "mobile": False})
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {
            "features": [{"name": "prefers-color-scheme", "value": scheme}]})

    def evaluate(self, expression, *arguments):
        return self.driver.execute_script(f"return {expression}", *arguments)

    def each(self, selector, expression):
        """The expression's value for each element `e` that matches."""
        return self.evaluate(
            f"[...document.querySelectorAll(arguments[0])].map(e => {expression})", selector)

    def texts(self, selector):
        return [text.replace("\xa0", " ") for text in self.each(selector, "e.textContent")]

    def text(self, selector):
        return " ".join(self.texts(selector))

    def wait_text(self, selector, wanted):
        harness.wait_for(lambda: wanted in self.text(selector), f"{wanted!r} in {selector}")

    def complaints(self):
        """What the console has had since the last call: exceptions, and breaches of the policy."""
        return [entry["message"] for entry in self.driver.get_log("browser")]
