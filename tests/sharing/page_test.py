"""The admin page in headless Chromium. It leaves BUILD/tests/admin-page.png. Usage: page_test.py BUILD"""

import shutil
import unittest

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

from harness import BUILD, Case, eventually

MARKUP = "<img src=x onerror=alert(1)>"


class Page(Case):
    def setUp(self) -> None:
        super().setUp()
        options = webdriver.ChromeOptions()
        for flag in ("--headless=new", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--no-proxy-server",
                     "--window-size=1280,960", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        self.addCleanup(self.browser.quit)

    def texts(self, selector: str) -> list[str]:
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])]"
            ".filter(element => element.checkVisibility()).map(element => element.innerText)", selector)

    def click(self, selector: str) -> None:
        self.browser.find_element("css selector", selector).click()

    def type(self, field: str, text: str) -> None:
        self.browser.find_element("id", field).send_keys(text)

    def test_an_operator_signs_in_sees_the_clients_and_ends_one(self) -> None:
        self.start_server("--token-file", self.file("tokens", "studio s\nlab l\n<b>bold</b> b\n"),
                          "--admin-token-file", self.file("admins", "root admin-secret"))
        names = ["flipbook", "arm-simulator", "plot-viewer"]
        clients = [self.start_client("show", petals, name, TELEGL_TOKEN=token)
                   for petals, name, token in zip((5, 8, 3), names, "sll")]
        self.browser.get(f"http://{self.admin}/")
        eventually(lambda: self.texts("#count") == ["3"])
        self.assertEqual((self.texts("article"), self.texts("#clients-note")), ([], ["Sign in to see them."]))

        self.type("token", "guess\n")
        eventually(lambda: self.texts("#trouble") == ["Not signed in: the admin token is wrong."])
        self.browser.get_log("browser")
        self.type("token", " admin-secret \n")
        eventually(lambda: self.texts("h3") == names)
        corners = """return [...document.images].filter(image => image.complete && image.naturalWidth).map(image => {
            const canvas = new OffscreenCanvas(1, 1).getContext("2d");
            canvas.drawImage(image, 0, 0);
            return [...canvas.getImageData(0, 0, 1, 1).data];
        })"""
        eventually(lambda: self.browser.execute_script(corners) == [[255, 0, 0, 255]] * 3)
        self.assertEqual(self.texts("#errors td:nth-child(4)"), ["GL_INVALID_VALUE"] * 2)
        eventually(lambda: self.texts("[data-field=calls]") == ["0"] * 3)
        self.browser.save_screenshot(str(BUILD / "tests/admin-page.png"))

        self.start_client("show", 7, MARKUP, TELEGL_TOKEN="b")
        eventually(lambda: self.texts("h3") == [*names, MARKUP])
        self.assertEqual(self.texts("[data-field=tenant]")[3], "<b>bold</b>")
        self.assertIn(f"#4 {MARKUP}", self.texts("#errors td"))
        self.browser.set_window_size(400, 800)
        self.assertTrue(self.browser.execute_script("return document.body.scrollWidth <= innerWidth"))

        self.type("filter", "ARM")
        self.assertEqual(self.texts("h3"), ["arm-simulator"])
        for choice, count in (("keep", 4), ("end", 3)):
            self.click("article:not([hidden]) button")
            self.click(f"dialog [value={choice}]")
            eventually(lambda: self.metric("telegl_sessions") == count)
        eventually(lambda: self.texts("#clients-note") == ["No client matches."])
        self.assertIn("the operator has ended", clients[1].communicate()[1])
        self.assertEqual([entry for entry in self.browser.get_log("browser") if entry["source"] != "network"], [])

        self.click("#sign-out")
        eventually(lambda: self.texts("#clients-note") == ["Sign in to see them."])
        self.server.kill()
        eventually(lambda: "does not answer" in "".join(self.texts("#trouble")))


unittest.main()
