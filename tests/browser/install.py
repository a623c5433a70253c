"""Finds the browsers for the tests, or installs them: `python -m tests.browser.install`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

NAMES = (
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "msedge"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
ADVICE = """The browser tests need Chromium or Chrome. Do one of these:
  sudo apt-get install chromium
  .venv/bin/python -m playwright install chromium
  set QUAKEMAG_CHROMIUM to the path of the browser's program"""


def find_chromium(playwright):
    names = [os.environ["QUAKEMAG_CHROMIUM"]] if os.environ.get("QUAKEMAG_CHROMIUM") else NAMES
    found = next(filter(None, map(shutil.which, names)), None)
    own = playwright.chromium.executable_path
    return found or (own if Path(own).exists() else None)


def find_firefox():
    return shutil.which("firefox-esr") or shutil.which("firefox")


def apt_install(*packages):
    """Install Debian packages, where that needs no password."""
    if shutil.which("apt-get") and os.geteuid() == 0:
        environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        for arguments in (["update"], ["install", "--yes", "--no-install-recommends", *packages]):
            subprocess.run(["apt-get", "-qq", *arguments], env=environment, check=False)


def main():
    with sync_playwright() as playwright:
        if not find_chromium(playwright):
            apt_install("chromium", "fonts-noto-core", "fonts-noto-cjk")
        if not find_chromium(playwright):
            subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=False)
        if not find_chromium(playwright):
            sys.exit(ADVICE)
        if not find_firefox():
            apt_install("firefox-esr")
        print("Browser:", find_chromium(playwright))


if __name__ == "__main__":
    main()
