"""TLS, client certificates and tokens, between the real shim and a real server. Usage: tls_test.py BUILD"""

import os
import shutil
import unittest
from pathlib import Path
from typing import Any

from harness import BUILD, Case, run


class Tls(Case):
    def setUp(self) -> None:
        super().setUp()
        self.ca = self.issue("ca", None, "basicConstraints=critical,CA:true")
        self.other_ca = self.issue("other-ca", None, "basicConstraints=critical,CA:true")

    def issue(self, name: str, authority: Path | None, extensions: str = "subjectAltName=IP:127.0.0.1",
              days: int = 1) -> Path:
        """One file with the key, the certificate, and that of its authority."""
        key, request, result = (self.folder / f"{name}.{kind}" for kind in ("key", "csr", "pem"))
        run("openssl", "req", "-new", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-subj",
            f"/CN={name}", "-keyout", key, "-out", request).check_returncode()
        signer = ["-CA", authority, "-CAkey", authority] if authority else ["-key", key]
        made = run("openssl", "x509", "-req", "-in", request, *signer, "-days", str(days), "-extfile",
                   self.file("extensions", extensions))
        made.check_returncode()
        above = run("openssl", "x509", "-in", authority).stdout if authority else ""
        result.write_text(made.stdout + above + key.read_text())
        return result

    def start(self, certificate: Path, *flags: Any) -> None:
        self.start_server("--tls-cert", certificate, "--tls-key", certificate, *flags)

    def expect_picture(self, **variables: Any) -> None:
        result = run(*self.command("check", 1), **variables)
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def expect_refusal(self, cause: str, **variables: Any) -> None:
        """From a program, in the shim's one line, and from `telegl status`."""
        program, status = run(*self.command("check", 1), **variables), self.status(**variables)
        lines = [line for line in program.stderr.splitlines() if line.startswith("telegl: ")]
        self.assertEqual((program.returncode, status.returncode, len(lines)), (2, 1, 1), program.stderr)
        self.assertIn(cause, lines[0])
        self.assertIn(cause, status.stderr)

    def test_a_program_draws_over_tls_from_its_exit_handlers(self) -> None:
        self.start(self.issue("server", self.ca))
        for _ in range(5):
            result = run(BUILD / "tests/bin/connection_probe", "exit", TELEGL_SERVER=self.address,
                         TELEGL_CA_FILE=self.ca, TELEGL_COMPRESSION="always")
            self.assertEqual((result.returncode, result.stdout, result.stderr),
                             (0, "yes\ndrew at exit\ndrew last\n", ""))

    def test_a_token_over_tls_draws_and_each_fault_in_it_is_named(self) -> None:
        tokens = self.file("tokens", "ada first\nada second\n")
        self.start(self.issue("server", self.ca), "--token-file", tokens)
        for compression in ("auto", "always"):
            self.expect_picture(TELEGL_CA_FILE=self.ca, TELEGL_TOKEN=" first\r\n", TELEGL_COMPRESSION=compression)
        self.expect_refusal("the token is missing", TELEGL_CA_FILE=self.ca)
        self.expect_refusal("the token is wrong", TELEGL_CA_FILE=self.ca, TELEGL_TOKEN="third")
        self.expect_refusal("without its name", TELEGL_CA_FILE=self.ca, TELEGL_TOKEN="ada first")

        running = self.start_client("check", 1, TELEGL_CA_FILE=str(self.ca), TELEGL_TOKEN="first")
        tokens.write_text("ada second\n")
        self.reload()
        self.assertIn("the token has been withdrawn", running.communicate()[1])
        self.expect_refusal("the token has been withdrawn", TELEGL_CA_FILE=self.ca, TELEGL_TOKEN="first")

    def test_each_fault_in_the_servers_certificate_is_named_and_a_reload_mends_it(self) -> None:
        current = self.folder / "current.pem"
        shutil.copy(self.issue("expired", self.ca, days=-1), current)
        self.start(current)
        self.expect_refusal("its certificate has expired, on 20", TELEGL_CA_FILE=self.ca)
        for cause, certificate in {
            "is not trusted": self.issue("foreign", self.other_ca),
            "is not trusted: self-signed": self.issue("self-signed", None),
            "is not trusted: invalid CA": self.issue("forged", self.issue("leaf", self.ca)),
            "purpose": self.issue("client", self.ca, "subjectAltName=IP:127.0.0.1\nextendedKeyUsage=clientAuth"),
            "is not for the name 127.0.0.1": self.issue("named", self.ca, "subjectAltName=DNS:render.test"),
        }.items():
            shutil.copy(certificate, current)
            self.reload()
            self.expect_refusal(cause, TELEGL_CA_FILE=self.ca)
        self.expect_picture(TELEGL_CA_FILE=self.ca, TELEGL_TLS_NAME="render.test")

        intermediate = self.issue("intermediate", self.ca, "basicConstraints=critical,CA:true")
        current.write_bytes(b"\xef\xbb\xbf" + self.issue("good", intermediate).read_bytes().replace(b"\n", b"\r\n"))
        self.reload()
        running = self.start_client("check", 1, TELEGL_CA_FILE=str(self.ca))
        current.write_text("half written")
        self.reload()
        self.assertEqual(self.events()[-1]["level"], "error")
        self.expect_picture(TELEGL_CA_FILE=self.ca)
        self.assertEqual((running.communicate()[1], running.returncode), ("", 0))

    def test_the_systems_authorities_serve_when_none_is_named(self) -> None:
        self.start(self.issue("server", self.ca))
        self.expect_refusal("its certificate is not trusted", TELEGL_TLS=1)
        self.expect_picture(TELEGL_TLS=1, SSL_CERT_FILE=self.ca)

    def test_a_client_certificate_names_the_tenant_and_each_fault_in_it_is_named(self) -> None:
        trusted = Path(shutil.copy(self.ca, self.folder / "trusted.pem"))
        self.start(self.issue("server", self.ca), "--tls-client-ca", trusted)
        self.expect_refusal("the client certificate is missing", TELEGL_CA_FILE=self.ca)
        for cause, certificate in {"has expired": self.issue("late", self.ca, days=-1),
                                   "is not trusted": self.issue("eve", self.other_ca)}.items():
            self.expect_refusal(f"the client certificate {cause}", TELEGL_CA_FILE=self.ca, TELEGL_CERT_FILE=certificate)

        ada = self.issue("ada", self.issue("intermediate", self.ca, "basicConstraints=critical,CA:true"))
        variables = {"TELEGL_CA_FILE": str(self.ca), "TELEGL_CERT_FILE": str(ada)}
        running = self.start_client("check", 1, **variables)
        self.assertRegex(self.status(**variables).stdout, "tenant +ada\n")
        self.expect_refusal("is not the key of", TELEGL_KEY_FILE=self.ca, **variables)
        shutil.copy(self.other_ca, trusted)
        self.reload()
        self.assertIn("the client certificate is not trusted", running.communicate()[1])

    def test_ends_that_disagree_about_tls_say_so(self) -> None:
        self.start_server()
        self.expect_refusal("it does not use TLS", TELEGL_CA_FILE=self.ca)
        self.expect_refusal("cannot read", TELEGL_CA_FILE=self.folder / "absent")
        self.start(self.issue("server", self.ca))
        self.expect_refusal("TELEGL_CA_FILE")

    def test_beyond_loopback_both_ends_insist_on_protection(self) -> None:
        """In a network namespace that has nothing but loopback, and one more address on that."""
        isolated = ["unshare", "--net", *(["--map-root-user"] if os.geteuid() else [])]
        if run(*isolated, "true").returncode:
            self.skipTest("this system makes no network namespaces")
        certificate = self.issue("server", self.ca, "subjectAltName=IP:192.0.2.1")
        tls = f"--tls-cert '{certificate}' --tls-key '{certificate}'"
        tokens = f"--token-file '{self.file('tokens', 'ada secret')}'"

        def attempt(flags: str, **variables: Any) -> str:
            script = f"""ip link set lo up && ip address add 192.0.2.1 dev lo || exit
                '{BUILD}/bin/telegl-server' --listen 192.0.2.1:7411 {flags} 2>'{self.folder}/log' &
                until grep -qs 'is ready\\|error' '{self.folder}/log'; do sleep 0.02; done
                grep error '{self.folder}/log' || '{BUILD}/bin/telegl' status --server 192.0.2.1:7411 2>&1
                kill $!; wait; rm '{self.folder}/log'"""
            return run(*isolated, "sh", "-c", script, TELEGL_TOKEN="secret", **variables).stdout

        self.assertIn("it needs authentication", attempt(tls))
        self.assertIn("it needs TLS", attempt(tokens))
        self.assertIn("--insecure-admin", attempt(f"{tls} {tokens} --admin-listen 192.0.2.1:7412"))
        self.assertIn("client sessions", attempt(f"{tls} {tokens}", TELEGL_CA_FILE=self.ca))
        self.assertIn("in the clear", attempt(f"{tokens} --insecure"))
        self.assertIn("client sessions", attempt(f"{tokens} --insecure", TELEGL_INSECURE=1))


unittest.main()
