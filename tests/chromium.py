"""Finds the system's Chromium. Run as a module, it fails if there is none."""

import os
import shutil

NAMES = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
]


def chromium_path():
    for name in [os.environ.get("CHROMIUM", ""), *NAMES]:
        if found := shutil.which(name):
            return found
    raise RuntimeError("The browser tests need Chromium. Run scripts/setup --dev, or set CHROMIUM to its path.")


if __name__ == "__main__":
    print(chromium_path())
