from tests.browser.conftest import chromium, chromium_path, new_page, page  # noqa: F401
