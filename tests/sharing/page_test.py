"""The admin page in headless Chromium. It leaves screenshots in BUILD/tests. Usage: page_test.py BUILD"""

import shutil
import signal
import unittest
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

from harness import BUILD, PROGRAM, Case, eventually, run

MARKUP = "<img src=x onerror=alert(1)>"


class Page(Case):
    @classmethod
    def setUpClass(cls) -> None:
        options = webdriver.ChromeOptions()
        for flag in ("--headless=new", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--no-proxy-server",
                     "--window-size=1280,960", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self) -> None:
        super().setUp()
        self.set_screen(1280, 890)
        self.addCleanup(self.browser.get, "about:blank")
        self.admins = ("--admin-token-file", self.file("admins", "root admin-secret"))

    def set_screen(self, width: int, height: int) -> None:
        """A window cannot be as narrow as a phone."""
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                     {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})

    def sign_in(self) -> None:
        self.browser.get(f"http://{self.admin}/")
        eventually(lambda: self.texts("#sign-in"))
        self.type("token", "admin-secret\n")
        eventually(lambda: self.texts("#sign-out"))

    def box(self, selector: str) -> Any:
        return self.browser.execute_script(
            "return document.querySelector(arguments[0]).getBoundingClientRect().toJSON()", selector)

    def texts(self, selector: str) -> list[str]:
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])]"
            ".filter(element => element.checkVisibility()).map(element => element.innerText)", selector)

    def click(self, selector: str) -> None:
        self.browser.find_element("css selector", selector).click()

    def type(self, field: str, text: str) -> None:
        self.browser.find_element("id", field).send_keys(text)

    def test_an_operator_signs_in_sees_the_clients_and_ends_one(self) -> None:
        self.start_server("--token-file", self.file("tokens", "studio s\nlab l\n<b>bold</b> b\n"), *self.admins)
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
        self.set_screen(400, 800)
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

    def test_a_dialog_left_open_across_a_restart_ends_nobody(self) -> None:
        self.start_server(*self.admins)
        self.start_client("check", 1, "earlier")
        self.sign_in()
        self.click("article button")
        self.restart_server(*self.admins)
        self.start_client("check", 1, "later")
        eventually(lambda: self.texts("h3") == ["later"])
        self.assertEqual(self.texts("dialog"), [])
        self.assertEqual(self.texts("#outcome"), ["earlier (#1) has ended, since the server has restarted."])

        # A page that is out of sight does not refresh, and so learns of the restart only when it acts.
        self.click("article button")
        self.browser.execute_script("Object.defineProperty(document, 'hidden', {value: true})")
        self.restart_server(*self.admins)
        self.start_client("check", 1, "latest")
        self.click("dialog [value=end]")
        eventually(lambda: self.texts("h3") == ["latest"])
        self.assertEqual(self.texts("#outcome"), ["Not ended: that client session was of another run of the server."])
        self.assertEqual(self.metric("telegl_sessions"), 1)

    def test_an_end_that_times_out_is_in_doubt_until_the_server_answers_again(self) -> None:
        self.start_server(*self.admins)
        self.start_client("check", 1, "viewer")
        self.sign_in()
        self.click("article button")
        self.browser.execute_script(
            "const timeout = AbortSignal.timeout; AbortSignal.timeout = () => timeout.call(AbortSignal, 2000)")
        self.server.send_signal(signal.SIGSTOP)
        self.click("dialog [value=end]")
        eventually(lambda: self.texts("#outcome") == ["No answer came, so viewer (#1) may or may not have ended."])
        self.server.send_signal(signal.SIGCONT)
        eventually(lambda: self.texts("#outcome") == ["viewer (#1) has ended."])
        self.assertEqual(self.metric("telegl_sessions"), 0)

    def test_clients_are_sorted_and_a_long_call_and_a_drain_show(self) -> None:
        self.start_server("--threads", "1", *self.admins)
        self.start_client("noisy", 3, "job-10")
        self.start_client("show", 4, "job-9")
        self.start_client("heavy", 15, "stuck")
        self.sign_in()
        self.assertEqual(self.texts("#state"), ["Ready"])
        eventually(lambda: "".join(self.texts("[data-field=state]")).startswith("In one call for "))
        eventually(lambda: self.texts("[data-field=busy]")[2] == "100%")
        self.assertIn("stuck (in one call for ", self.status().stdout)
        for order, names in (("newest", "stuck job-9 job-10"), ("program", "job-9 job-10 stuck"),
                             ("memory", "stuck job-9 job-10"), ("errors", "job-10 job-9 stuck")):
            self.click(f"#order [value={order}]")
            self.assertEqual(self.texts("h3"), names.split())
        self.click("#order [value=busy]")
        self.assertEqual(self.texts("h3")[0], "stuck")

        self.server.send_signal(signal.SIGTERM)
        eventually(lambda: self.texts("#state") == ["Draining"])
        self.assertIn("takes no new clients", self.texts("#readiness")[0])
        self.browser.save_screenshot(str(BUILD / "tests/admin-page-draining.png"))

    def test_with_no_clients_it_shows_commands_that_connect_one(self) -> None:
        self.start_server("--listen", f"unix:{self.folder}/it's $here", *self.admins,
                          "--token-file", self.file("tokens", "studio tenant-secret"))
        self.sign_in()
        commands = self.texts("#commands")[0].splitlines()
        self.browser.save_screenshot(str(BUILD / "tests/admin-page-empty.png"))
        self.assertEqual(commands[0], f"TELEGL_TOKEN=SECRET telegl run --server {self.address} -- PROGRAM")
        self.assertEqual(len(commands), 2)
        for command in commands:
            typed = command.replace("SECRET", "tenant-secret").replace("PROGRAM", '"$0" check 1')
            result = run("/bin/sh", "-c", typed, PROGRAM, PATH=BUILD / "bin")
            self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(self.metric('telegl_sessions_started_total{tenant="studio"}'), 2)

        everywhere = {"address": "0.0.0.0:7411", "tls": True, "needs_token": False, "needs_certificate": True}
        self.assertEqual(self.browser.execute_script("return connectCommand(arguments[0])", everywhere),
                         "TELEGL_CA_FILE=CA.pem TELEGL_CERT_FILE=CLIENT.pem TELEGL_KEY_FILE=CLIENT.key "
                         "telegl run --server 127.0.0.1:7411 -- PROGRAM")

    def test_on_a_phone_nothing_is_cut_off_or_out_of_view(self) -> None:
        self.start_server(*self.admins)
        self.start_client("show", 5, "W" * 100)
        self.start_client("noisy", 2, "short")
        self.set_screen(360, 740)
        self.sign_in()
        long, short = (self.box(f"article:nth-child({place}) button") for place in (1, 2))
        self.assertEqual([long[side] for side in ("left", "width", "height")],
                         [short[side] for side in ("left", "width", "height")])
        call, reason = (self.box(f"#errors td:nth-child({column})") for column in (3, 5))
        self.assertEqual(reason["left"], call["left"])
        self.assertAlmostEqual(reason["top"], call["bottom"], delta=4)
        self.click("article button")
        widest = "return Math.max(...[...document.querySelectorAll('*')].filter(element => element.checkVisibility()" \
                 " && !element.closest('h3')).map(element => element.getBoundingClientRect().right))"
        self.assertLessEqual(self.browser.execute_script(widest), 360)
        self.click("dialog [value=keep]")

        self.browser.execute_script("scrollTo(0, document.body.scrollHeight)")
        self.server.kill()
        eventually(lambda: self.texts("#state") == ["No answer"])
        self.assertLess(self.box("header")["bottom"], 0)
        self.assertEqual(self.box("#trouble")["top"], 0)
        self.browser.save_screenshot(str(BUILD / "tests/admin-page-phone.png"))


unittest.main()
